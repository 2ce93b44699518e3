//! How the app ended.

use std::fmt;

/// How the app ended: with an exit code, or killed by a signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExitStatus(pub(crate) Ending);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Code(i32),
    #[cfg_attr(windows, allow(dead_code))]
    Signal(i32),
}

impl ExitStatus {
    /// Whether the app exited with code 0.
    pub fn success(&self) -> bool {
        self.0 == Ending::Code(0)
    }

    /// The exit code, or `None` if a signal killed the app.
    pub fn code(&self) -> Option<i32> {
        match self.0 {
            Ending::Code(code) => Some(code),
            Ending::Signal(_) => None,
        }
    }

    /// The number of the signal that killed the app, if one did.
    pub fn signal(&self) -> Option<i32> {
        match self.0 {
            Ending::Code(_) => None,
            Ending::Signal(number) => Some(number),
        }
    }
}

impl fmt::Display for ExitStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Ending::Code(code) => write!(f, "exited with code {code}"),
            Ending::Signal(number) => {
                write!(f, "was killed by {}", crate::signal::describe(number))
            }
        }
    }
}
