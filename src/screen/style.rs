//! Colours and attributes.

use std::fmt;

/// A colour as the app named it. Bold does not brighten it, and reverse does not swap it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Color {
    /// The terminal's own foreground or background.
    #[default]
    Default,
    /// An entry of the 256-colour palette: SGR 31 is 1, SGR 91 is 9.
    Indexed(u8),
    /// A true colour: red, green, blue.
    Rgb(u8, u8, u8),
}

const INDEXED_TAG: u32 = 1 << 8;
const RGB_TAG: u32 = 1 << 24;

/// The bits of a packed colour.
pub(super) const COLOR_MASK: u32 = (RGB_TAG << 1) - 1;

impl Color {
    const fn pack(self) -> u32 {
        match self {
            Self::Default => 0,
            Self::Indexed(index) => INDEXED_TAG | index as u32,
            Self::Rgb(r, g, b) => RGB_TAG | (r as u32) << 16 | (g as u32) << 8 | b as u32,
        }
    }

    const fn unpack(bits: u32) -> Self {
        if bits & RGB_TAG != 0 {
            Self::Rgb((bits >> 16) as u8, (bits >> 8) as u8, bits as u8)
        } else if bits & INDEXED_TAG != 0 {
            Self::Indexed(bits as u8)
        } else {
            Self::Default
        }
    }
}

bitflags::bitflags! {
    /// The on-or-off parts of a [`Style`].
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Attrs: u16 {
        /// SGR 1.
        const BOLD = 1;
        /// SGR 2.
        const DIM = 1 << 1;
        /// SGR 3.
        const ITALIC = 1 << 2;
        /// SGR 4 and 21: an underline of any [`UnderlineKind`].
        const UNDERLINE = 1 << 3;
        /// SGR 5 and 6.
        const BLINK = 1 << 4;
        /// SGR 7.
        const REVERSE = 1 << 5;
        /// SGR 8. The cell keeps its text.
        const HIDDEN = 1 << 6;
        /// SGR 9.
        const STRIKE = 1 << 7;
        /// SGR 53.
        const OVERLINE = 1 << 8;
    }
}

/// How an underline is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnderlineKind {
    /// SGR 4.
    Single,
    /// SGR 21 and 4:2.
    Double,
    /// SGR 4:3.
    Curly,
    /// SGR 4:4.
    Dotted,
    /// SGR 4:5.
    Dashed,
}

const BG_SHIFT: u32 = 25;
const ATTRS_SHIFT: u32 = 50;
const KIND_SHIFT: u32 = 59;
const FG_BITS: u64 = COLOR_MASK as u64;
const BG_BITS: u64 = FG_BITS << BG_SHIFT;
const KIND_BITS: u64 = 0b111 << KIND_SHIFT;

/// How a cell is painted. The default is plain text in the terminal's own colours.
///
/// ```
/// use tui_harness::{Attrs, Color, Emulator};
///
/// let mut terminal = Emulator::new(10, 1)?;
/// terminal.feed(b"\x1b[1;31merror");
/// let style = terminal.screen().cell(0, 0).unwrap().style();
/// assert_eq!(style.fg(), Color::Indexed(1));
/// assert_eq!(style.attrs(), Attrs::BOLD);
/// # Ok::<(), tui_harness::TermTestError>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Style {
    /// From the low end: foreground, background, attributes, underline kind.
    pub(super) paint: u64,
    pub(super) underline_color: u32,
}

impl Style {
    /// The colour of the text.
    pub const fn fg(&self) -> Color {
        Color::unpack((self.paint & FG_BITS) as u32)
    }

    /// The colour behind the text.
    pub const fn bg(&self) -> Color {
        Color::unpack(((self.paint & BG_BITS) >> BG_SHIFT) as u32)
    }

    /// Bold, italic and the like.
    pub const fn attrs(&self) -> Attrs {
        Attrs::from_bits_truncate((self.paint >> ATTRS_SHIFT) as u16)
    }

    /// The kind of underline, if there is one.
    pub const fn underline(&self) -> Option<UnderlineKind> {
        if !self.attrs().contains(Attrs::UNDERLINE) {
            return None;
        }
        Some(match self.paint >> KIND_SHIFT {
            0 => UnderlineKind::Single,
            1 => UnderlineKind::Double,
            2 => UnderlineKind::Curly,
            3 => UnderlineKind::Dotted,
            _ => UnderlineKind::Dashed,
        })
    }

    /// The colour of the underline (SGR 58). By default it has the colour of the text.
    pub const fn underline_color(&self) -> Color {
        Color::unpack(self.underline_color)
    }

    pub(crate) const PLAIN: Self = Self {
        paint: 0,
        underline_color: 0,
    };

    pub(crate) fn set_fg(&mut self, color: Color) {
        self.paint = self.paint & !FG_BITS | color.pack() as u64;
    }

    /// Returns whether that is a change.
    pub(crate) fn set_bg(&mut self, color: Color) -> bool {
        let old = self.paint;
        self.paint = old & !BG_BITS | (color.pack() as u64) << BG_SHIFT;
        self.paint != old
    }

    pub(crate) fn set_underline_color(&mut self, color: Color) {
        self.underline_color = color.pack();
    }

    pub(crate) fn insert(&mut self, attrs: Attrs) {
        self.paint |= (attrs.bits() as u64) << ATTRS_SHIFT;
    }

    pub(crate) fn remove(&mut self, attrs: Attrs) {
        self.paint &= !((attrs.bits() as u64) << ATTRS_SHIFT);
        if attrs.bits() & Attrs::UNDERLINE.bits() != 0 {
            self.paint &= !KIND_BITS;
        }
    }

    pub(crate) fn set_underline(&mut self, kind: UnderlineKind) {
        self.insert(Attrs::UNDERLINE);
        self.paint = self.paint & !KIND_BITS | (kind as u64) << KIND_SHIFT;
    }

    /// The two colours and nothing else, which is what erasing leaves in a cell.
    pub(crate) const fn colors_only(&self) -> Self {
        Self {
            paint: self.paint & (FG_BITS | BG_BITS),
            underline_color: 0,
        }
    }

    /// What can be seen of this style on a cell with no ink.
    pub(super) const fn on_blank(&self) -> Self {
        const MARKING: Attrs = Attrs::REVERSE
            .union(Attrs::UNDERLINE)
            .union(Attrs::STRIKE)
            .union(Attrs::OVERLINE);
        const MARKING_BITS: u64 = (MARKING.bits() as u64) << ATTRS_SHIFT;
        if self.paint & MARKING_BITS != 0 {
            return *self;
        }
        Self {
            paint: self.paint & BG_BITS,
            underline_color: 0,
        }
    }
}

impl fmt::Debug for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Style")
            .field("fg", &self.fg())
            .field("bg", &self.bg())
            .field("attrs", &self.attrs())
            .field("underline", &self.underline())
            .field("underline_color", &self.underline_color())
            .finish()
    }
}
