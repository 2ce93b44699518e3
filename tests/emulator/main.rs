//! The emulator, with no process behind it.

mod xterm_screens;
