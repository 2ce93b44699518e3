//! Test terminal programs in a real pseudo-terminal.

#![cfg_attr(docsrs, feature(doc_cfg))]
#![deny(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations, unnameable_types)]

mod capture;
mod emulator;
mod error;
mod events;
mod geometry;
mod harness;
mod modes;
mod pty;
mod render;
mod screen;
mod signal;
mod status;
mod trace;
mod tty;
pub mod wait;

pub use capture::Capture;
pub use emulator::*;
pub use error::{Result, TermTestError};
pub use events::*;
pub use geometry::Rect;
#[cfg(feature = "async-tokio")]
pub use harness::AsyncTuiTestHarness;
#[cfg(feature = "insta")]
pub use harness::snapshot::Snapshot;
pub use harness::{HarnessBuilder, SettledBy, TuiTestHarness};
pub use modes::{CursorShape, KittyFlags, Modes, MouseEncoding, MouseTracking};
pub use portable_pty::CommandBuilder;
pub use screen::*;
pub use signal::Signal;
pub use status::ExitStatus;
pub use tty::{ControlChar, TtyFlag, TtyMode, TtyState};

/// What the macros expand to. Not part of the API.
#[cfg(feature = "insta")]
#[doc(hidden)]
pub mod __private {
    pub use insta;

    pub use crate::harness::snapshot::Site;
}
