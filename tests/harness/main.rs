//! The harness on small shell scripts.

#![cfg(unix)]

#[cfg(feature = "async-tokio")]
mod asynchronous;
mod ending;
mod environment;
mod idle;
mod input;
mod jobs;
mod locators;
mod reports;
#[cfg(feature = "insta")]
mod snapshots;
mod starting;
mod streams;
mod support;
mod tty;
mod waits;
