//! Test terminal programs in a real pseudo-terminal.

#![cfg_attr(docsrs, feature(doc_cfg))]
#![deny(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations, unnameable_types)]

mod emulator;
mod error;
mod events;
mod geometry;
mod modes;
mod render;
mod screen;
mod status;
mod trace;

pub use emulator::*;
pub use error::{Result, TermTestError};
pub use events::*;
pub use geometry::Rect;
pub use modes::{CursorShape, KittyFlags, Modes, MouseEncoding, MouseTracking};
pub use render::*;
pub use screen::*;
pub use status::ExitStatus;
