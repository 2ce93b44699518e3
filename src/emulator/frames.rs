//! The screens that synchronized updates have finished.

use crate::screen::{Row, ScreenState};

/// The most frames kept between two takings.
const MAX_FRAMES: usize = 1000;

/// About the most memory that those frames hold, in bytes.
const MAX_FRAME_BYTES: usize = 64 << 20;

/// The frames since they were last taken.
#[derive(Clone, Default)]
pub(crate) struct Frames {
    /// The screen at the end of each update, in order.
    pub(crate) screens: Vec<ScreenState>,
    /// How many more came after a limit was reached.
    pub(crate) dropped: usize,
    /// Whether recording was ever started.
    pub(crate) recording: bool,
    /// Whether the app has ever opened an update.
    pub(crate) ever_synchronized: bool,
    bytes: usize,
    /// How many rows had entered the scrollback by the last frame.
    scrolled: u64,
}

impl Frames {
    pub(super) fn start(&mut self) {
        self.recording = true;
    }

    pub(super) fn take(&mut self) -> Self {
        let next = Self {
            recording: self.recording,
            ever_synchronized: self.ever_synchronized,
            ..Self::default()
        };
        std::mem::replace(self, next)
    }

    /// Keeps a frame. `scrolled` counts all rows that have ever entered the scrollback.
    pub(super) fn push(&mut self, screen: ScreenState, scrolled: u64) {
        if self.screens.len() >= MAX_FRAMES || self.bytes >= MAX_FRAME_BYTES {
            self.dropped += 1;
            return;
        }
        let previous = self.screens.last().filter(|s| s.size() == screen.size());
        for row in 0..screen.size().1 {
            if !previous.is_some_and(|previous| std::ptr::eq(previous.row(row), screen.row(row))) {
                self.bytes += screen.row(row).memory();
            }
        }
        let len = screen.scrollback_len();
        let new = (scrolled - self.scrolled).min(len as u64) as usize;
        let rows = (len - new..len).map(|line| screen.scrollback_row(line));
        self.bytes += rows.map(Row::memory).sum::<usize>();
        self.scrolled = scrolled;
        self.screens.push(screen);
    }
}
