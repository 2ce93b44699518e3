//! One cell of a screen.

use std::fmt;

use super::slot::{Extra, Slot};
use super::style::Style;

/// One cell of a [`ScreenState`](super::ScreenState).
///
/// Two cells are equal when they look the same: the foreground colour of a plain blank, for one,
/// does not count.
///
/// ```
/// let mut terminal = tui_harness::Emulator::new(10, 1)?;
/// terminal.feed("a漢".as_bytes());
/// let screen = terminal.screen();
/// let cells = [0, 1, 2, 3].map(|col| screen.cell(0, col).unwrap());
/// assert_eq!(cells.map(|cell| cell.text()), ["a", "漢", "", " "]);
/// assert_eq!(cells.map(|cell| cell.width()), [1, 2, 0, 1]);
/// # Ok::<(), tui_harness::TermTestError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub(super) slot: &'a Slot,
    pub(super) extra: Option<&'a Extra>,
}

impl<'a> Cell<'a> {
    /// The character with its combining marks: `" "` for a blank, and `""` for the second cell of
    /// a wide character.
    pub fn text(&self) -> &'a str {
        match self.extra {
            Some(Extra {
                cluster: Some(cluster),
                ..
            }) => cluster,
            _ => self.slot.text(),
        }
    }

    /// The columns that the text covers: 1, or 2 and then 0 for the cells of a wide character.
    pub fn width(&self) -> u16 {
        if self.slot.is_tail() {
            0
        } else if self.slot.is_wide() {
            2
        } else {
            1
        }
    }

    /// The colours and attributes. Both cells of a wide character have them.
    pub fn style(&self) -> Style {
        self.slot.style()
    }

    /// The target of the OSC 8 link that the cell is part of.
    pub fn link(&self) -> Option<&'a str> {
        self.extra?.link.as_deref()
    }

    /// The style, less what cannot be seen on a blank.
    pub(crate) fn visible_style(&self) -> Style {
        let inked = match self.slot.glyph[0] {
            0 | b' ' => self.slot.is_tail() || self.extra.is_some_and(|e| e.cluster.is_some()),
            _ => true,
        };
        if inked {
            self.style()
        } else {
            self.style().on_blank()
        }
    }
}

impl PartialEq for Cell<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
            && self.width() == other.width()
            && self.visible_style() == other.visible_style()
            && self.link() == other.link()
    }
}

impl Eq for Cell<'_> {}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cell")
            .field("text", &self.text())
            .field("width", &self.width())
            .field("style", &self.style())
            .field("link", &self.link())
            .finish()
    }
}
