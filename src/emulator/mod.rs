//! Bytes in; a grid and reply bytes out. No I/O and no clock.
