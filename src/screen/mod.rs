//! An immutable picture of the terminal.

pub(crate) mod probe;
pub(crate) mod query;

pub use query::*;
