//! Box drawing and block characters as paths. A font's glyphs would leave gaps between cells.

use super::{HEIGHT, WIDTH};

const NONE: u16 = 0;
const HEAVY: u16 = 2;
const DOUBLE: u16 = 3;

/// The arms of U+2500 to U+257F. The digits are left, up, right and down; 1 is a light line.
#[rustfmt::skip]
const ARMS: [u16; 128] = [
    0x1010, 0x2020, 0x0101, 0x0202, 0x1010, 0x2020, 0x0101, 0x0202, // ─ ━ │ ┃ ┄ ┅ ┆ ┇
    0x1010, 0x2020, 0x0101, 0x0202, 0x0011, 0x0021, 0x0012, 0x0022, // ┈ ┉ ┊ ┋ ┌ ┍ ┎ ┏
    0x1001, 0x2001, 0x1002, 0x2002, 0x0110, 0x0120, 0x0210, 0x0220, // ┐ ┑ ┒ ┓ └ ┕ ┖ ┗
    0x1100, 0x2100, 0x1200, 0x2200, 0x0111, 0x0121, 0x0211, 0x0112, // ┘ ┙ ┚ ┛ ├ ┝ ┞ ┟
    0x0212, 0x0221, 0x0122, 0x0222, 0x1101, 0x2101, 0x1201, 0x1102, // ┠ ┡ ┢ ┣ ┤ ┥ ┦ ┧
    0x1202, 0x2201, 0x2102, 0x2202, 0x1011, 0x2011, 0x1021, 0x2021, // ┨ ┩ ┪ ┫ ┬ ┭ ┮ ┯
    0x1012, 0x2012, 0x1022, 0x2022, 0x1110, 0x2110, 0x1120, 0x2120, // ┰ ┱ ┲ ┳ ┴ ┵ ┶ ┷
    0x1210, 0x2210, 0x1220, 0x2220, 0x1111, 0x2111, 0x1121, 0x2121, // ┸ ┹ ┺ ┻ ┼ ┽ ┾ ┿
    0x1211, 0x1112, 0x1212, 0x2211, 0x1221, 0x2112, 0x1122, 0x2221, // ╀ ╁ ╂ ╃ ╄ ╅ ╆ ╇
    0x2122, 0x2212, 0x1222, 0x2222, 0x1010, 0x2020, 0x0101, 0x0202, // ╈ ╉ ╊ ╋ ╌ ╍ ╎ ╏
    0x3030, 0x0303, 0x0031, 0x0013, 0x0033, 0x3001, 0x1003, 0x3003, // ═ ║ ╒ ╓ ╔ ╕ ╖ ╗
    0x0130, 0x0310, 0x0330, 0x3100, 0x1300, 0x3300, 0x0131, 0x0313, // ╘ ╙ ╚ ╛ ╜ ╝ ╞ ╟
    0x0333, 0x3101, 0x1303, 0x3303, 0x3031, 0x1013, 0x3033, 0x3130, // ╠ ╡ ╢ ╣ ╤ ╥ ╦ ╧
    0x1310, 0x3330, 0x3131, 0x1313, 0x3333, 0x0011, 0x1001, 0x1100, // ╨ ╩ ╪ ╫ ╬ ╭ ╮ ╯
    0x0110, 0x0000, 0x0000, 0x0000, 0x1000, 0x0100, 0x0010, 0x0001, // ╰ ╱ ╲ ╳ ╴ ╵ ╶ ╷
    0x2000, 0x0200, 0x0020, 0x0002, 0x1020, 0x0102, 0x2010, 0x0201, // ╸ ╹ ╺ ╻ ╼ ╽ ╾ ╿
];

/// The quarters that U+2596 to U+259F fill. From the low bit: top left, top right, bottom left,
/// bottom right.
const QUARTERS: [u8; 10] = [4, 8, 1, 13, 9, 7, 11, 2, 6, 14];

/// The pixel that a light line runs through, across and down.
const CENTRE: [f32; 2] = [4.0, 9.0];
const SIZE: [f32; 2] = [WIDTH as f32, HEIGHT as f32];
/// How far each rail of a double line is from the centre.
const RAIL: f32 = 1.0;

/// How a path is painted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ink {
    Fill,
    /// Filled to so many percent.
    Shade(u8),
    Stroke,
}

/// Whether [`draw`] knows the character.
pub(super) fn is_shape(c: char) -> bool {
    matches!(c, '\u{2500}'..='\u{259f}')
}

/// The path of `c` in the cell whose top left pixel is `origin`.
pub(super) fn draw(c: char, origin: [f32; 2]) -> (Ink, String) {
    let mut pen = Pen {
        origin,
        path: String::new(),
    };
    let [width, height] = SIZE;
    let eighths = |from: char| (c as u32).abs_diff(from as u32) as f32 / 8.0;
    let mut ink = Ink::Fill;
    match c {
        '╭'..='╳' => {
            ink = Ink::Stroke;
            pen.curve(c);
        }
        '─'..='╿' => pen.lines(c),
        '▀' => pen.rect([0.0, 0.0], [width, height / 2.0]),
        '▁'..='█' => pen.rect([0.0, height * eighths('█')], SIZE),
        '▉'..='▏' => pen.rect([0.0, 0.0], [width * eighths('▐'), height]),
        '▐' => pen.rect([width / 2.0, 0.0], SIZE),
        '░'..='▓' => {
            ink = Ink::Shade((200.0 * eighths('▐')) as u8);
            pen.rect([0.0, 0.0], SIZE);
        }
        '▔' => pen.rect([0.0, 0.0], [width, height / 8.0]),
        '▕' => pen.rect([width * 7.0 / 8.0, 0.0], SIZE),
        '▖'..='▟' => pen.quarters(QUARTERS[c as usize - '▖' as usize]),
        _ => {}
    }
    (ink, pen.path)
}

/// Draws in one cell. Points are `[x, y]` from its top left.
struct Pen {
    origin: [f32; 2],
    path: String,
}

impl Pen {
    fn rect(&mut self, from: [f32; 2], to: [f32; 2]) {
        let (x, y) = (self.origin[0] + from[0], self.origin[1] + from[1]);
        let (width, height) = (to[0] - from[0], to[1] - from[1]);
        self.path += &format!("M{x} {y}h{width}v{height}h-{width}z");
    }

    /// A rectangle that runs `along` an axis, where 0 is x and 1 is y.
    fn bar(&mut self, axis: usize, along: [f32; 2], across: [f32; 2]) {
        let (x, y) = if axis == 0 {
            (along, across)
        } else {
            (across, along)
        };
        self.rect([x[0], y[0]], [x[1], y[1]]);
    }

    fn quarters(&mut self, bits: u8) {
        let [width, height] = SIZE.map(|side| side / 2.0);
        for quarter in (0..4_u8).filter(|quarter| bits >> quarter & 1 == 1) {
            let (x, y) = (
                f32::from(quarter % 2) * width,
                f32::from(quarter / 2) * height,
            );
            self.rect([x, y], [x + width, y + height]);
        }
    }

    fn lines(&mut self, c: char) {
        let digits = ARMS[c as usize - '─' as usize];
        let arms = [12, 8, 4, 0].map(|shift| digits >> shift & 0xf);
        let dashes: u8 = match c {
            '╌'..='╏' => 2,
            '┄'..='┇' => 3,
            '┈'..='┋' => 4,
            _ => return (0..4).for_each(|arm| self.arm(arms, arm)),
        };
        let axis = usize::from(arms[0] == NONE);
        let step = SIZE[axis] / f32::from(dashes);
        for dash in 0..dashes {
            let start = f32::from(dash) * step;
            self.bar(
                axis,
                [start + 0.5, start + step - 0.5],
                thickness(arms[axis], 1 - axis),
            );
        }
    }

    /// One arm, from the edge of the cell to where it meets the others.
    fn arm(&mut self, arms: [u16; 4], arm: usize) {
        let (axis, weight, opposite) = (arm % 2, arms[arm], arms[(arm + 2) % 4]);
        let sides = [arms[1 - axis], arms[3 - axis]];
        // The extent of the arm when it goes so far past the centre.
        let along = |past: f32| match arm {
            0 | 1 => [0.0, CENTRE[axis] + 1.0 + past],
            _ => [CENTRE[axis] - past, SIZE[axis]],
        };
        if weight == DOUBLE {
            for (side, offset) in [(0, -RAIL), (1, RAIL)] {
                let past = match (sides[side], sides[1 - side]) {
                    (DOUBLE, _) => -RAIL,
                    (_, DOUBLE) => RAIL,
                    _ => 0.0,
                };
                let rail = CENTRE[1 - axis] + offset;
                self.bar(axis, along(past), [rail, rail + 1.0]);
            }
        } else if weight != NONE {
            let past = match sides {
                [DOUBLE, DOUBLE] if opposite == NONE => -RAIL,
                [DOUBLE | HEAVY, _] | [_, DOUBLE | HEAVY] => RAIL,
                _ => 0.0,
            };
            self.bar(axis, along(past), thickness(weight, 1 - axis));
        }
    }

    /// A rounded corner or a diagonal.
    fn curve(&mut self, c: char) {
        let [left, top] = self.origin;
        let (right, bottom) = (left + SIZE[0], top + SIZE[1]);
        let (x, y) = (left + CENTRE[0] + 0.5, top + CENTRE[1] + 0.5);
        let corner = |edge_x: f32, edge_y: f32| {
            let bend = y + 4.5_f32.copysign(edge_y - y);
            format!("M{x} {edge_y}V{bend}Q{x} {y} {edge_x} {y}")
        };
        let rising = format!("M{left} {bottom}L{right} {top}");
        let falling = format!("M{left} {top}L{right} {bottom}");
        self.path = match c {
            '╭' => corner(right, bottom),
            '╮' => corner(left, bottom),
            '╯' => corner(left, top),
            '╰' => corner(right, top),
            '╱' => rising,
            '╲' => falling,
            _ => rising + &falling,
        };
    }
}

/// The extent on `axis` of a light or heavy line that crosses it.
fn thickness(weight: u16, axis: usize) -> [f32; 2] {
    let extra = if weight == HEAVY { 1.0 } else { 0.0 };
    [CENTRE[axis] - extra, CENTRE[axis] + 1.0 + extra]
}
