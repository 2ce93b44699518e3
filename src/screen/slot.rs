//! How a cell is stored.

use std::sync::Arc;

use super::style::{COLOR_MASK, Style};

/// The first cell of a wide character.
const WIDE: u32 = 1 << 25;
/// The second cell of a wide character.
const TAIL: u32 = 1 << 26;
/// Selective erase spares the cell.
const PROTECTED: u32 = 1 << 27;

/// The sixteen bytes that every cell has. What few cells have is in an [`Extra`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    /// The first character in UTF-8, padded with zeros. All zeros where nothing was printed.
    pub(super) glyph: [u8; 4],
    /// The underline's colour, and the flags above it.
    meta: u32,
    paint: u64,
}

impl Slot {
    /// A cell of a fresh screen.
    pub(crate) const EMPTY: Self = Self::blank(Style::PLAIN);

    /// A cell in which nothing is printed.
    pub(crate) const fn blank(style: Style) -> Self {
        Self {
            glyph: [0; 4],
            meta: style.underline_color,
            paint: style.paint,
        }
    }

    #[inline]
    pub(crate) fn with_char(mut self, c: char) -> Self {
        self.glyph = [0; 4];
        c.encode_utf8(&mut self.glyph);
        self
    }

    pub(crate) const fn with_protection(mut self, protected: bool) -> Self {
        self.meta = self.meta & !PROTECTED | if protected { PROTECTED } else { 0 };
        self
    }

    /// This character as the two cells of a wide one.
    #[inline]
    pub(crate) const fn widened(self) -> (Self, Self) {
        let (mut head, mut tail) = (self, self);
        head.meta |= WIDE;
        tail.meta |= TAIL;
        tail.glyph = [0; 4];
        (head, tail)
    }

    /// This character in one cell.
    pub(crate) const fn narrowed(mut self) -> Self {
        self.meta &= !(WIDE | TAIL);
        self
    }

    /// A printed space in this cell's style.
    pub(crate) const fn spaced(mut self) -> Self {
        self.glyph = [b' ', 0, 0, 0];
        self.narrowed()
    }

    pub(crate) const fn style(&self) -> Style {
        Style {
            paint: self.paint,
            underline_color: self.meta & COLOR_MASK,
        }
    }

    pub(crate) const fn set_style(&mut self, style: Style) {
        self.paint = style.paint;
        self.meta = self.meta & !COLOR_MASK | style.underline_color;
    }

    #[inline(always)]
    pub(crate) const fn is_wide(&self) -> bool {
        self.meta & WIDE != 0
    }

    #[inline(always)]
    pub(crate) const fn is_tail(&self) -> bool {
        self.meta & TAIL != 0
    }

    pub(crate) const fn is_protected(&self) -> bool {
        self.meta & PROTECTED != 0
    }

    /// Whether something was printed here, if only a space.
    pub(crate) const fn is_printed(&self) -> bool {
        self.glyph[0] != 0 || self.is_tail()
    }

    /// Whether this equals [`Slot::EMPTY`].
    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        self.glyph[0] == 0 && self.meta == 0 && self.paint == 0
    }

    /// The first character; a space where nothing was printed.
    pub(crate) fn text(&self) -> &str {
        let len = match self.glyph[0] {
            0 if self.is_tail() => return "",
            0 => return " ",
            0x01..0x80 => 1,
            0x80..0xe0 => 2,
            0xe0..0xf0 => 3,
            0xf0.. => 4,
        };
        str::from_utf8(&self.glyph[..len]).unwrap_or("\u{fffd}")
    }
}

/// A character on its way into a row.
#[derive(Clone, Copy, Default)]
pub(crate) struct Glyph {
    /// Padded with zeros.
    pub(crate) utf8: [u8; 4],
    pub(crate) wide: bool,
}

impl Glyph {
    pub(crate) fn char(&self) -> char {
        let text = str::from_utf8(&self.utf8).unwrap_or_default();
        text.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

/// What few cells have. It moves, and is erased, together with its cell.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Extra {
    /// The whole text, where that is more than one character.
    pub(crate) cluster: Option<Box<str>>,
    /// The target of an OSC 8 link.
    pub(crate) link: Option<Arc<str>>,
    #[cfg(feature = "images")]
    pub(crate) tile: Option<super::images::Tile>,
}
