//! Input events, and the bytes that a terminal sends for them.
