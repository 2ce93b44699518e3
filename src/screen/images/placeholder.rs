//! Reads the cells of kitty's Unicode placeholders.

use crate::screen::{Color, Row};

const PLACEHOLDER: char = '\u{10eeee}';

/// The combining marks that stand for 0, 1, 2 and so on, as the protocol lists them: runs of
/// consecutive code points, each with its length.
#[rustfmt::skip]
const DIGITS: [(u32, u32); 86] = [
    (0x305, 1), (0x30d, 2), (0x310, 1), (0x312, 1), (0x33d, 3), (0x346, 1), (0x34a, 3),
    (0x350, 3), (0x357, 1), (0x35b, 1), (0x363, 13), (0x483, 5), (0x592, 4), (0x597, 3),
    (0x59c, 6), (0x5a8, 2), (0x5ab, 2), (0x5af, 1), (0x5c4, 1), (0x610, 8), (0x657, 5),
    (0x65d, 2), (0x6d6, 7), (0x6df, 4), (0x6e4, 1), (0x6e7, 2), (0x6eb, 2), (0x730, 1),
    (0x732, 2), (0x735, 2), (0x73a, 1), (0x73d, 1), (0x73f, 3), (0x743, 1), (0x745, 1),
    (0x747, 1), (0x749, 2), (0x7eb, 7), (0x7f3, 1), (0x816, 4), (0x81b, 9), (0x825, 3),
    (0x829, 5), (0x951, 1), (0x953, 2), (0xf82, 2), (0xf86, 2), (0x135d, 3), (0x17dd, 1),
    (0x193a, 1), (0x1a17, 1), (0x1a75, 8), (0x1b6b, 1), (0x1b6d, 7), (0x1cd0, 3), (0x1cda, 2),
    (0x1ce0, 1), (0x1dc0, 2), (0x1dc3, 7), (0x1dcb, 2), (0x1dd1, 22), (0x1dfe, 1), (0x20d0, 2),
    (0x20d4, 4), (0x20db, 2), (0x20e1, 1), (0x20e7, 1), (0x20e9, 1), (0x20f0, 1), (0x2cef, 3),
    (0x2de0, 32), (0xa66f, 1), (0xa67c, 2), (0xa6f0, 2), (0xa8e0, 18), (0xaab0, 1), (0xaab2, 2),
    (0xaab7, 2), (0xaabe, 2), (0xaac1, 1), (0xfe20, 7), (0x10a0f, 1), (0x10a38, 1), (0x1d185, 5),
    (0x1d1aa, 4), (0x1d242, 3),
];

/// What one placeholder asks for.
#[derive(Clone, Copy)]
pub(super) struct Placeholder {
    pub(super) image: u32,
    /// 0 for any.
    pub(super) placement: u32,
    pub(super) row: u16,
    pub(super) col: u16,
}

fn digit(mark: char) -> Option<u16> {
    let mut before = 0;
    for (first, length) in DIGITS {
        let offset = u32::from(mark).checked_sub(first)?;
        if offset < length {
            return Some((before + offset) as u16);
        }
        before += length;
    }
    None
}

fn id(color: Color) -> u32 {
    match color {
        Color::Default => 0,
        Color::Indexed(index) => index.into(),
        Color::Rgb(red, green, blue) => u32::from_be_bytes([0, red, green, blue]),
    }
}

/// Each placeholder with its column. What one leaves out it takes from its left neighbour, if the
/// two agree in all else.
pub(super) fn in_row(row: &Row) -> impl Iterator<Item = (u16, Placeholder)> {
    let count = if row.text().contains(PLACEHOLDER) {
        row.stored() as u16
    } else {
        0
    };
    let mut previous: Option<Placeholder> = None;
    (0..count).filter_map(move |index| {
        let (cell, left) = (row.cell(index), previous.take());
        let mut marks = cell.text().strip_prefix(PLACEHOLDER)?.chars().map(digit);
        let [row, col, high] = [(); 3].map(|()| marks.next().flatten());
        let (low, placement) = (id(cell.style().fg()), id(cell.style().underline_color()));
        let left = left.filter(|left| {
            (left.image & 0xff_ffff, left.placement) == (low, placement)
                && row.is_none_or(|row| row == left.row)
                && col.is_none_or(|col| col == left.col + 1)
        });
        previous = Some(Placeholder {
            image: high
                .map(|high| u32::from(high) << 24 | low)
                .or(left.map(|left| left.image))
                .unwrap_or(low),
            placement,
            row: row.or(left.map(|left| left.row)).unwrap_or(0),
            col: col.or(left.map(|left| left.col + 1)).unwrap_or(0),
        });
        previous.map(|placeholder| (index, placeholder))
    })
}
