//! The bounded log of a run, and its exports.
