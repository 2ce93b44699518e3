//! The two harnesses, and the core that they share.
//!
//! Every call is written once, as an `async fn` of `Core`. The faces differ only in how
//! `Core::pause` waits: one blocks, so its futures are ready when first polled; one yields.

mod artifacts;
#[cfg(feature = "async-tokio")]
mod async_face;
mod builder;
mod calls;
mod command;
mod core;
mod delivery;
mod environment;
mod idle;
mod input;
mod line;
mod pacing;
mod pause;
mod process;
mod pump;
mod report;
#[cfg(feature = "insta")]
pub(crate) mod snapshot;
mod state;
mod sync_face;
mod waits;

#[cfg(feature = "async-tokio")]
pub use async_face::AsyncTuiTestHarness;
pub use builder::HarnessBuilder;
pub use idle::SettledBy;
pub use sync_face::TuiTestHarness;
