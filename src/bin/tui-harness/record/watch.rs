//! When each cell changed, which tells what the person was waiting for.

use std::time::{Duration, Instant};

use tui_harness::ScreenState;

/// A change that comes this long after an input is not just its echo.
const LATE: Duration = Duration::from_millis(300);
/// A cell that changes this often with no input belongs to a clock or an animation.
const RESTLESS_CHANGES: u32 = 3;
/// More cells than the echo of one key changes.
const NEWS_CELLS: usize = 4;

#[derive(Clone, Copy)]
struct History {
    changed_at: Instant,
    /// How often it changed since the last input.
    changes: u32,
}

pub struct Watch {
    screen: ScreenState,
    /// Row by row.
    cells: Vec<History>,
    last_input: Instant,
    last_look: Instant,
    last_change: Instant,
    /// How many cells changed late since the last input.
    late_cells: usize,
}

impl Watch {
    pub fn new(screen: ScreenState) -> Self {
        let (now, (width, height)) = (Instant::now(), screen.size());
        let fresh = History {
            changed_at: now,
            changes: 0,
        };
        Self {
            screen,
            cells: vec![fresh; usize::from(width) * usize::from(height)],
            last_input: now,
            last_look: now,
            last_change: now,
            late_cells: 0,
        }
    }

    pub fn screen(&self) -> &ScreenState {
        &self.screen
    }

    pub fn see(&mut self, screen: ScreenState) {
        if screen.size() != self.screen.size() {
            *self = Self::new(screen);
            return;
        }
        let (diff, now) = (self.screen.diff(&screen), Instant::now());
        // The last look must have been late too, or it is the recorder that was held up.
        let late = self.delay_of(self.last_look) > LATE;
        self.last_look = now;
        for &(row, col) in diff.cells() {
            let index = self.index(row, col);
            let changes = self.cells[index].changes.saturating_add(1);
            self.cells[index] = History {
                changed_at: now,
                changes,
            };
            self.last_change = now;
            self.late_cells += usize::from(late && changes == 1);
        }
        self.screen = screen;
    }

    /// Counts changes from now on.
    pub fn note_input(&mut self) {
        self.cells.iter_mut().for_each(|cell| cell.changes = 0);
        (self.last_input, self.late_cells) = (Instant::now(), 0);
    }

    /// Whether the app has shown something of its own accord since the last input.
    pub fn has_news(&self) -> bool {
        self.late_cells >= NEWS_CELLS
    }

    /// Whether nothing has changed for a while.
    pub fn is_still(&self) -> bool {
        self.last_change.elapsed() > LATE
    }

    pub fn changed_at(&self, row: u16, col: u16) -> Instant {
        self.cells[self.index(row, col)].changed_at
    }

    pub fn has_changed(&self, row: u16, col: u16) -> bool {
        self.cells[self.index(row, col)].changes > 0
    }

    pub fn keeps_changing(&self, row: u16, col: u16) -> bool {
        self.cells[self.index(row, col)].changes >= RESTLESS_CHANGES
    }

    /// How long after the last input `moment` came.
    pub fn delay_of(&self, moment: Instant) -> Duration {
        moment.saturating_duration_since(self.last_input)
    }

    /// How long after the last input the picture last changed.
    pub fn delay(&self) -> Duration {
        self.delay_of(self.last_change)
    }

    fn index(&self, row: u16, col: u16) -> usize {
        usize::from(row) * usize::from(self.screen.size().0) + usize::from(col)
    }
}
