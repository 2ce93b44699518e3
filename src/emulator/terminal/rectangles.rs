//! The VT420's operations on rectangles.

use std::ops::Range;

use super::Terminal;
use super::erase::Protection;
use crate::emulator::options::Query;
use crate::emulator::parser::Csi;
use crate::emulator::width;
use crate::screen::{Attrs, Style, UnderlineKind};

/// The attributes that DECCARA and DECRARA know, by their SGR code.
const MARKS: [(u16, Attrs); 5] = [
    (1, Attrs::BOLD),
    (4, Attrs::UNDERLINE),
    (5, Attrs::BLINK),
    (7, Attrs::REVERSE),
    (8, Attrs::HIDDEN),
];

/// What each attribute adds to a cell's part in a checksum.
const CHECKSUM_WEIGHTS: [(Attrs, u16); 4] = [
    (Attrs::UNDERLINE, 0x10),
    (Attrs::REVERSE, 0x20),
    (Attrs::BLINK, 0x40),
    (Attrs::BOLD, 0x80),
];

/// Rows and columns, neither of them empty.
type Area = (Range<usize>, Range<usize>);

impl Terminal {
    pub(super) fn decfra(&mut self, csi: &Csi) {
        let c = char::from_u32(csi.get(0).into());
        if let Some(c) = c.filter(|&c| width::of_code_point(c) == 1) {
            self.fill_area(self.area(csi, 1), c);
        }
    }

    pub(super) fn decera(&mut self, csi: &Csi) {
        self.fill_area(self.area(csi, 0), ' ');
    }

    /// Erases the text and leaves the styles.
    pub(super) fn decsera(&mut self, csi: &Csi) {
        let Some((rows, cols)) = self.area(csi, 0) else {
            return;
        };
        let spare = self.protection == Protection::Dec;
        for row in rows {
            let row = self.grid.row_mut(row);
            for col in cols.clone() {
                let slot = row.slot(col);
                if !(spare && slot.is_protected()) {
                    row.write(col, slot.spaced(), false);
                }
            }
        }
    }

    pub(super) fn deccra(&mut self, csi: &Csi) {
        let Some((rows, cols)) = self.area(csi, 0) else {
            return;
        };
        let limits = self.addressable();
        let top = limits.top + csi.count(5) - 1;
        let left = limits.left + csi.count(6) - 1;
        if left > limits.right {
            return;
        }
        let width = cols.len().min(limits.right + 1 - left);
        let part = |row| self.grid.row(row).slice(cols.start..cols.start + width);
        let parts: Vec<_> = rows.map(part).collect();
        for (row, part) in (top..=limits.bottom).zip(parts) {
            self.grid.row_mut(row).paste(left..left + width, &part);
        }
    }

    pub(super) fn deccara(&mut self, csi: &Csi) {
        self.restyle_area(csi, |style, code| {
            for (known, attr) in MARKS {
                let reset = if known == 1 { 22 } else { 20 + known };
                if code == known {
                    style.insert(attr);
                } else if code == reset || (code == 0 && attr != Attrs::HIDDEN) {
                    style.remove(attr);
                }
            }
        });
    }

    pub(super) fn decrara(&mut self, csi: &Csi) {
        self.restyle_area(csi, |style, code| {
            for (_, attr) in MARKS.into_iter().filter(|(known, _)| code == *known) {
                if style.attrs().contains(attr) {
                    style.remove(attr);
                } else {
                    style.insert(attr);
                }
            }
        });
    }

    pub(super) fn decrqcra(&mut self, csi: &Csi) {
        let (rows, cols) = self.area(csi, 2).unwrap_or_default();
        let mut sum = 0u16;
        let mut first = true;
        for row in rows.map(|row| self.grid.row(row)) {
            for slot in cols.clone().map(|col| row.slot(col)) {
                // Cells in which nothing is printed count only at the start.
                if !std::mem::take(&mut first) && !slot.is_printed() {
                    continue;
                }
                let code = slot.text().chars().next().map_or(0, |c| c as u16);
                let attrs = slot.style().attrs();
                let marks = CHECKSUM_WEIGHTS
                    .iter()
                    .filter(|(attr, _)| attrs.contains(*attr));
                sum = marks.fold(sum.wrapping_add(code), |sum, (_, add)| {
                    sum.wrapping_add(*add)
                });
            }
        }
        let reply = format!("\x1bP{}!~{:04X}\x1b\\", csi.get(0), sum.wrapping_neg());
        self.answer(Query::Checksum, csi, &reply);
    }

    /// Prints `c` with the pen in every cell. A pen with no colour leaves the cells theirs.
    fn fill_area(&mut self, area: Option<Area>, c: char) {
        let (rows, cols) = area.unwrap_or_default();
        let keeps_colors = self.blank().is_empty();
        let mut slot = self.pen.with_char(c);
        for row in rows {
            let row = self.grid.row_mut(row);
            if !keeps_colors {
                row.fill(cols.clone(), slot);
                continue;
            }
            for col in cols.clone() {
                let (mut style, old) = (self.pen.style(), row.slot(col).style());
                style.set_fg(old.fg());
                style.set_bg(old.bg());
                slot.set_style(style);
                row.write(col, slot, false);
            }
        }
    }

    /// Applies each parameter after the corners to a rectangle, or to the text that runs between them.
    fn restyle_area(&mut self, csi: &Csi, apply: impl Fn(&mut Style, u16)) {
        let (rows, cols) = self.area(csi, 0).unwrap_or_default();
        let whole = self.addressable().cols();
        let exact = self.switches.exact_extent;
        for row in rows.clone() {
            let start = if exact || row == rows.start {
                cols.start
            } else {
                whole.start
            };
            let end = if exact || row + 1 == rows.end {
                cols.end
            } else {
                whole.end
            };
            self.grid.row_mut(row).restyle(start..end, |style| {
                let double = style.underline() == Some(UnderlineKind::Double);
                let codes = (4..csi.len()).filter_map(|index| csi.given(index));
                codes.for_each(|code| apply(style, code));
                // A double underline is not one of the attributes that these controls know.
                if double {
                    style.set_underline(UnderlineKind::Double);
                }
            });
        }
    }

    /// The rectangle whose top, left, bottom and right are the parameters from `first` on.
    fn area(&self, csi: &Csi, first: usize) -> Option<Area> {
        let limits = self.addressable();
        let span = |index: usize, low: usize, high: usize| {
            let start = low + csi.count(index) - 1;
            let last = match usize::from(csi.get(index + 2)) {
                0 => high,
                last => high.min(low + last - 1),
            };
            (start <= last).then_some(start..last + 1)
        };
        Some((
            span(first, limits.top, limits.bottom)?,
            span(first + 1, limits.left, limits.right)?,
        ))
    }
}
