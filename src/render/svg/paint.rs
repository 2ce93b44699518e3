//! The colours that a style comes to on one screen.

use std::fmt;

use crate::screen::{Attrs, Color, ScreenState, Style};

/// A colour that prints as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rgb([u8; 3]);

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b] = self.0;
        write!(f, "#{r:02x}{g:02x}{b:02x}")
    }
}

/// What a cell is painted with, after reverse and dim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Paint {
    pub(super) fg: Rgb,
    pub(super) bg: Rgb,
    pub(super) underline: Rgb,
}

impl Paint {
    pub(super) fn new(screen: &ScreenState, style: Style) -> Self {
        // Reverse video on the whole screen swaps only the default colours.
        let normal = !screen.modes().reverse_video;
        let (mut fg, mut bg) = (
            screen.rgb(style.fg(), normal),
            screen.rgb(style.bg(), !normal),
        );
        if style.attrs().contains(Attrs::REVERSE) {
            (fg, bg) = (bg, fg);
        }
        if style.attrs().contains(Attrs::DIM) {
            fg = [0, 1, 2].map(|i| ((2 * u16::from(fg[i]) + u16::from(bg[i])) / 3) as u8);
        }
        let underline = match style.underline_color() {
            Color::Default => fg,
            color => screen.rgb(color, true),
        };
        Self {
            fg: Rgb(fg),
            bg: Rgb(bg),
            underline: Rgb(underline),
        }
    }
}
