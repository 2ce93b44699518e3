//! Joining marks and the rest of a grapheme cluster to the character before them.

use std::sync::Arc;

use super::Terminal;
use super::print::Printed;
use crate::emulator::width;
use crate::screen::Extra;

/// The most bytes of text in one cell. Marks past it are dropped.
const MAX_CLUSTER_BYTES: usize = 64;

/// The most marks on one character when code points are measured alone, as in xterm.
const MAX_MARKS: usize = 5;

impl Terminal {
    /// Adds a character of no width to the last one, or else to the one under the cursor.
    pub(super) fn add_mark(&mut self, mark: char) -> bool {
        let (row, mut col) = match self.printed {
            Some(Printed { row, col, .. }) => (row, col),
            None => (self.cursor.row, self.cursor.col),
        };
        let slot = self.grid.row(row).slot(col);
        if self.printed.is_none() && !slot.is_printed() && !self.grid.row(row).erased {
            return false;
        }
        col -= usize::from(slot.is_tail());
        let mut text = self.grid.row(row).cell(col as u16).text().to_owned();
        if text.chars().count() <= MAX_MARKS {
            text.push(mark);
            self.set_cluster(row, col, text);
        }
        true
    }

    /// Adds `c` to the last cluster if it belongs there, and gives that its new width.
    pub(super) fn continue_cluster(&mut self, c: char) -> bool {
        let Some(Printed { row, col, .. }) = self.printed else {
            return false;
        };
        let cell = self.grid.row(row).cell(col as u16);
        let (old_len, old_columns) = (cell.text().len(), usize::from(cell.width()));
        let mut text = String::with_capacity(old_len + c.len_utf8());
        text.push_str(cell.text());
        text.push(c);
        if old_columns == 0 || !width::continues_at(&text, old_len) {
            return false;
        }
        let columns = width::of_cluster(&text).max(1);
        // A cell is at most two columns wide, so the rest of a longer cluster takes the next one.
        // So does a spacing mark that has no room beside its letter.
        let no_room = columns > old_columns && self.cursor.pending_wrap;
        if (columns > 2 || no_room) && width::of_code_point(c) > 0 {
            return false;
        }
        if text.len() > MAX_CLUSTER_BYTES {
            return true;
        }
        let (row, col) = match columns.min(2) {
            columns if columns == old_columns => (row, col),
            columns => self.set_cluster_width(row, col, columns),
        };
        self.set_cluster(row, col, text);
        if let Some(printed) = &mut self.printed {
            printed.open = true;
        }
        true
    }

    /// Prints the last character again in its own style at another width. Returns where it is.
    fn set_cluster_width(&mut self, row: usize, col: usize, columns: usize) -> (usize, usize) {
        let slot = self.grid.row(row).slot(col).narrowed();
        let end = col + 3 - columns;
        let follows = self.cursor.col + usize::from(self.cursor.pending_wrap) == end;
        let can_wrap = self.modes.autowrap && col > self.margins.left;
        let stuck = columns == 2 && self.cursor.pending_wrap && !can_wrap;
        if row != self.cursor.row || !follows || stuck {
            return (row, col);
        }
        let first = slot.text().chars().next().unwrap_or(' ');
        (self.cursor.col, self.cursor.pending_wrap) = (col, false);
        if self.modes.insert {
            self.dch(end - col);
        } else {
            let blank = self.blank();
            self.grid.row_mut(row).fill(col..end, blank);
        }
        let pen = std::mem::replace(&mut self.pen, slot);
        self.put(first, columns);
        self.pen = pen;
        self.printed.map_or((row, col), |at| (at.row, at.col))
    }

    fn set_cluster(&mut self, row: usize, col: usize, text: String) {
        let row = self.grid.row_mut(row);
        if row.slot(col).is_tail() || text.len() > MAX_CLUSTER_BYTES {
            return;
        }
        let mut extra = row
            .extra(col)
            .map_or_else(Extra::default, |e| Extra::clone(e));
        extra.cluster = Some(text.into());
        row.set_extra(col, Some(Arc::new(extra)));
    }
}
