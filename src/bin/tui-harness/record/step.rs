//! What a recording consists of.

use std::time::Duration;

use tui_harness::{ExitStatus, KeyEvent, Rect, TtyFlag, TtyMode, TtyState};

use super::action::Gesture;

/// One statement of the test.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Type(String),
    /// Text that was typed unseen, by its number from 1. The text itself is never written down.
    Secret(usize),
    Key(KeyEvent),
    Paste(String),
    Click(String),
    Mouse(Gesture),
    Focus(bool),
    Resize(u16, u16),
    WaitForText(String),
    WaitForCount(String, usize),
    WaitForTty(Discipline),
    WaitIdle,
    /// The app stopped, and was brought back.
    Resume,
    Snapshot {
        text: String,
        masks: Vec<Rect>,
    },
    Exit(ExitStatus),
}

/// What the terminal does with typed keys.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Discipline {
    Mode(TtyMode),
    /// Cooked, but with no echo: a password prompt.
    Unseen,
}

impl Discipline {
    pub fn of(tty: &TtyState) -> Self {
        match tty.mode() {
            TtyMode::Cooked if !tty.is_set(TtyFlag::Echo) => Self::Unseen,
            mode => Self::Mode(mode),
        }
    }
}

#[derive(Debug, Default)]
pub struct Recording {
    pub steps: Vec<Step>,
    /// The longest that the app took to show what the test waits for.
    pub longest_wait: Duration,
}
