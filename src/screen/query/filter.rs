//! What a locator asks of the style of each cell.

use std::fmt;

use super::words::{attr_words, color_word, quoted};
use crate::screen::{Attrs, Cell, Color};

/// The attributes that show on a blank.
pub(crate) const MARKING: Attrs = Attrs::REVERSE
    .union(Attrs::UNDERLINE)
    .union(Attrs::STRIKE)
    .union(Attrs::OVERLINE);

/// One demand on a cell.
#[derive(Clone, Debug)]
pub(super) enum Filter {
    Fg(Color),
    Bg(Color),
    Attrs(Attrs),
    Link(String),
}

/// How a cell stands to the filters, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Fails,
    /// A blank on which the demand cannot be seen, such as the space between two red words.
    Silent,
    Passes,
}

impl Filter {
    fn judge(&self, cell: Cell<'_>) -> Verdict {
        let style = cell.visible_style();
        let bare = cell.text() == " " && !style.attrs().intersects(MARKING);
        let holds = match self {
            Self::Bg(Color::Default) if bare && style.bg() == Color::Default => {
                return Verdict::Silent;
            }
            Self::Fg(_) if bare => return Verdict::Silent,
            Self::Attrs(attrs) if bare && !attrs.intersects(MARKING) => return Verdict::Silent,
            Self::Fg(color) => style.fg() == *color,
            Self::Bg(color) => style.bg() == *color,
            Self::Attrs(attrs) => style.attrs().contains(*attrs),
            Self::Link(url) => cell.link() == Some(url),
        };
        if holds {
            Verdict::Passes
        } else {
            Verdict::Fails
        }
    }
}

/// The worst verdict of any filter. With no filter, only blanks are silent.
pub(super) fn judge(filters: &[Filter], cell: Cell<'_>) -> Verdict {
    match filters.iter().map(|filter| filter.judge(cell)).min() {
        Some(verdict) => verdict,
        None if cell.text() == " " => Verdict::Silent,
        None => Verdict::Passes,
    }
}

/// Whether no cell fails the filters, and at least one shows that they hold.
pub(super) fn accept<'a>(filters: &[Filter], cells: impl Iterator<Item = Cell<'a>>) -> bool {
    if filters.is_empty() {
        return true;
    }
    let mut shown = false;
    for cell in cells {
        match judge(filters, cell) {
            Verdict::Fails => return false,
            Verdict::Silent => {}
            Verdict::Passes => shown = true,
        }
    }
    shown
}

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fg(color) => write!(f, "fg={}", color_word(*color)),
            Self::Bg(color) => write!(f, "bg={}", color_word(*color)),
            Self::Attrs(attrs) if attrs.is_empty() => f.write_str("any attributes"),
            Self::Attrs(attrs) => f.write_str(&attr_words(*attrs).collect::<Vec<_>>().join(" ")),
            Self::Link(url) => write!(f, "link={}", quoted(url)),
        }
    }
}
