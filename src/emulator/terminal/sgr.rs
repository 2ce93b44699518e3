//! Select Graphic Rendition: changing, stacking and reporting the pen's style.

use std::fmt::Write;

use super::Terminal;
use crate::emulator::parser::Csi;
use crate::screen::{Attrs, Color, Style, UnderlineKind};

/// The most styles on XTPUSHSGR's stack, as in xterm.
const MAX_PUSHED: usize = 10;

/// The attributes by their SGR code, in the order in which xterm reports them.
const ATTRIBUTES: [(u16, Attrs); 9] = [
    (1, Attrs::BOLD),
    (4, Attrs::UNDERLINE),
    (5, Attrs::BLINK),
    (7, Attrs::REVERSE),
    (8, Attrs::HIDDEN),
    (2, Attrs::DIM),
    (3, Attrs::ITALIC),
    (9, Attrs::STRIKE),
    (53, Attrs::OVERLINE),
];

/// XTPUSHSGR's codes for the two colours.
const PUSH_FG: u16 = 30;
const PUSH_BG: u16 = 31;

impl Terminal {
    #[inline]
    pub(super) fn sgr(&mut self, csi: &Csi) {
        let mut style = self.pen.style();
        let mut understood = true;
        let mut index = 0;
        while index < csi.len() {
            let mut extra = csi.subparams(index);
            match csi.get(index) {
                code @ (38 | 48 | 58) => {
                    let color;
                    (color, extra) = extended_color(csi, index, extra);
                    match (color, code) {
                        (Some(color), 38) => style.set_fg(color),
                        (Some(color), 48) => self.choose_background(&mut style, color),
                        (Some(color), _) => style.set_underline_color(color),
                        (None, _) => understood = false,
                    }
                }
                code if extra == 0 => understood &= self.apply(&mut style, code),
                4 => understood &= set_underline(&mut style, csi.get(index + 1)),
                _ => understood = false,
            }
            index += 1 + extra;
        }
        self.pen.set_style(style);
        if !understood {
            self.unknown(csi);
        }
    }

    pub(super) fn xtpushsgr(&mut self, csi: &Csi) {
        let bit = |code: &u16| 1u32.checked_shl(u32::from(*code)).unwrap_or(0);
        let parts = match csi.values() {
            [0] => u32::MAX,
            codes => codes.iter().map(bit).fold(0, |parts, bit| parts | bit),
        };
        if self.pushed_styles.len() < MAX_PUSHED {
            let mut style = self.pen.style();
            style.set_bg(self.chosen_background);
            self.pushed_styles.push((style, parts));
        }
    }

    pub(super) fn xtpopsgr(&mut self) {
        let Some((pushed, parts)) = self.pushed_styles.pop() else {
            return;
        };
        let chosen = |code: u16| {
            parts
                .checked_shr(code.into())
                .is_some_and(|bits| bits & 1 != 0)
        };
        let mut style = self.pen.style();
        if parts == u32::MAX {
            let background = style.bg();
            style = pushed;
            style.set_bg(background);
        }
        for (_, attr) in ATTRIBUTES.into_iter().filter(|(code, _)| chosen(*code)) {
            if pushed.attrs().contains(attr) {
                style.insert(attr);
            } else {
                style.remove(attr);
            }
        }
        if chosen(PUSH_FG) {
            style.set_fg(pushed.fg());
        }
        if chosen(PUSH_BG) && pushed.bg() != self.chosen_background {
            self.choose_background(&mut style, pushed.bg());
        }
        self.pen.set_style(style);
    }

    /// Applies a code that stands alone. Returns whether it is known.
    #[inline]
    fn apply(&mut self, style: &mut Style, code: u16) -> bool {
        match code {
            0 => {
                self.choose_background(style, Color::Default);
                *style = Style::PLAIN;
            }
            30..=37 => style.set_fg(Color::Indexed(code as u8 - 30)),
            39 => style.set_fg(Color::Default),
            40..=47 => self.choose_background(style, Color::Indexed(code as u8 - 40)),
            49 => self.choose_background(style, Color::Default),
            59 => style.set_underline_color(Color::Default),
            90..=97 => style.set_fg(Color::Indexed(code as u8 - 82)),
            100..=107 => self.choose_background(style, Color::Indexed(code as u8 - 92)),
            1 => style.insert(Attrs::BOLD),
            2 => style.insert(Attrs::DIM),
            3 => style.insert(Attrs::ITALIC),
            4 => style.set_underline(UnderlineKind::Single),
            5 | 6 => style.insert(Attrs::BLINK),
            7 => {
                style.insert(Attrs::REVERSE);
                self.choose_background(style, self.chosen_background);
            }
            8 => style.insert(Attrs::HIDDEN),
            9 => style.insert(Attrs::STRIKE),
            21 => style.set_underline(UnderlineKind::Double),
            22 => style.remove(Attrs::BOLD.union(Attrs::DIM)),
            23 => style.remove(Attrs::ITALIC),
            24 => style.remove(Attrs::UNDERLINE),
            25 => style.remove(Attrs::BLINK),
            27 => {
                style.remove(Attrs::REVERSE);
                self.choose_background(style, self.chosen_background);
            }
            28 => style.remove(Attrs::HIDDEN),
            29 => style.remove(Attrs::STRIKE),
            53 => style.insert(Attrs::OVERLINE),
            55 => style.remove(Attrs::OVERLINE),
            // The primary font, which is the only one.
            10 => {}
            _ => return false,
        }
        true
    }

    #[inline]
    fn choose_background(&mut self, style: &mut Style, color: Color) {
        self.chosen_background = color;
        if style.set_bg(color) {
            self.jump_scroll.paint();
        }
    }
}

fn set_underline(style: &mut Style, kind: u16) -> bool {
    match kind {
        0 => style.remove(Attrs::UNDERLINE),
        1 => style.set_underline(UnderlineKind::Single),
        2 => style.set_underline(UnderlineKind::Double),
        3 => style.set_underline(UnderlineKind::Curly),
        4 => style.set_underline(UnderlineKind::Dotted),
        5 => style.set_underline(UnderlineKind::Dashed),
        _ => return false,
    }
    true
}

/// The colour after the 38, 48 or 58 at `index`, to which colons join `joined` parameters, and
/// how many parameters it takes.
#[inline]
fn extended_color(csi: &Csi, index: usize, joined: usize) -> (Option<Color>, usize) {
    let kind = csi.get(index + 1);
    let needed = match kind {
        5 => 1,
        2 => 3,
        _ => 0,
    };
    // The colons may also begin after the kind: `38;2:r:g:b`.
    let joined = match (joined, csi.subparams(index + 1)) {
        (0, 0) => 0,
        (0, after_kind) => after_kind + 1,
        _ => joined,
    };
    let taken = if joined == 0 { 1 + needed } else { joined };
    // With colons a colour space may come before the components.
    let first = index + 2 + (kind == 2 && joined > 4) as usize;
    let (a, b, c) = (csi.get(first), csi.get(first + 1), csi.get(first + 2));
    let color = match kind {
        _ if taken <= needed => None,
        5 if a <= 255 => Some(Color::Indexed(a as u8)),
        2 if a | b | c <= 255 => Some(Color::Rgb(a as u8, b as u8, c as u8)),
        _ => None,
    };
    // xterm drops a colour with an empty part between semicolons.
    let complete = joined > 0 || !csi.omits_any(first, needed);
    (if complete { color } else { None }, taken)
}

/// The SGR parameters that give `style`, as DECRQSS reports them.
pub(super) fn describe(style: Style) -> String {
    let mut text = String::from("0");
    for (code, attr) in ATTRIBUTES {
        let _ = match style.underline() {
            _ if !style.attrs().contains(attr) => Ok(()),
            Some(UnderlineKind::Double) if code == 4 => write!(text, ";21"),
            Some(kind) if code == 4 && kind != UnderlineKind::Single => {
                write!(text, ";4:{}", kind as u8 + 1)
            }
            _ => write!(text, ";{code}"),
        };
    }
    for (base, color) in [
        (30, style.fg()),
        (40, style.bg()),
        (50, style.underline_color()),
    ] {
        let _ = match color {
            Color::Default => Ok(()),
            Color::Indexed(index @ 0..8) if base != 50 => write!(text, ";{}", base + index),
            Color::Indexed(index @ 8..16) if base != 50 => write!(text, ";{}", base + 52 + index),
            Color::Indexed(index) => write!(text, ";{}:5:{index}", base + 8),
            Color::Rgb(r, g, b) => write!(text, ";{}:2::{r}:{g}:{b}", base + 8),
        };
    }
    text
}
