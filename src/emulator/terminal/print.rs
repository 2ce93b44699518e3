//! Putting characters on the screen.

use std::sync::Arc;

use super::Terminal;
use crate::emulator::width;
use crate::screen::{Extra, Glyph, RowEnd};

/// The most bytes of text in one cell. Marks past it are dropped.
const MAX_CLUSTER_BYTES: usize = 64;

/// The most marks on one character when code points are measured alone, as in xterm.
const MAX_MARKS: usize = 5;

/// Where the last character went.
#[derive(Clone, Copy)]
pub(super) struct Printed {
    row: usize,
    col: usize,
    /// Even a common character may continue its cluster.
    open: bool,
}

impl Terminal {
    /// Prints a run of printable ASCII, which is not empty.
    #[inline]
    pub(in crate::emulator) fn print_ascii(&mut self, text: &[u8]) {
        if self.charsets.is_plain() && !self.modes.insert {
            self.put_ascii(text);
        } else {
            for &byte in text {
                let c = self.charsets.map(byte, self.switches.national);
                self.put(c, 1);
            }
        }
        self.repeatable = Some(text[text.len() - 1] as char);
    }

    /// Prints characters that [`width::of_common`] knows, of which `last` is the last.
    #[inline]
    pub(in crate::emulator) fn print_common(&mut self, mut glyphs: &[Glyph], last: char) {
        while let [first, rest @ ..] = glyphs {
            let room = self.room();
            let (mut count, mut columns) = (0, 0);
            while count < glyphs.len() && columns + (glyphs[count].wide as usize) < room {
                columns += 1 + glyphs[count].wide as usize;
                count += 1;
            }
            let may_join = matches!(self.printed, Some(Printed { open: true, .. }));
            if count == 0 || may_join || self.cursor.pending_wrap || self.modes.insert {
                self.print(first.char());
                glyphs = rest;
                continue;
            }
            let (row, col) = (self.cursor.row, self.cursor.col);
            let (now, later) = glyphs.split_at(count);
            self.clear_halves(col, columns);
            self.grid
                .row_mut(row)
                .write_glyphs(col..col + columns, now, self.pen);
            self.advance(columns, 1 + now[count - 1].wide as usize, room);
            self.charsets.single_shift = None;
            self.repeatable = Some(last);
            glyphs = later;
        }
    }

    pub(super) fn rep(&mut self, count: usize) {
        match self.repeatable {
            Some(c) if c.is_ascii() => self.print_ascii(&vec![c as u8; count]),
            Some(c) => (0..count).for_each(|_| self.print(c)),
            None => {}
        }
    }

    /// Prints any character beyond ASCII.
    pub(in crate::emulator) fn print(&mut self, c: char) {
        let c = match c {
            '\u{80}'..='\u{9f}' => return self.repeatable = None,
            '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
            _ => c,
        };
        let clusters = self.modes.grapheme_clusters;
        let common = width::of_common(c);
        let may_join = common == 0 || matches!(self.printed, Some(Printed { open: true, .. }));
        if clusters && may_join && self.continue_cluster(c) {
            return;
        }
        let columns = match c {
            _ if common != 0 => common,
            // ratatui never sends a soft hyphen; programs that do expect xterm's width.
            _ if clusters && c != '\u{ad}' => width::of_cluster(c.encode_utf8(&mut [0; 4])),
            _ => width::of_code_point(c),
        };
        if columns == 0 && (width::is_format(c) || self.add_mark(c)) {
            return;
        }
        self.charsets.single_shift = None;
        self.put(c, columns.clamp(1, 2));
        self.repeatable = Some(c);
        if let Some(printed) = &mut self.printed {
            printed.open = common == 0;
        }
    }

    #[inline]
    fn put_ascii(&mut self, mut text: &[u8]) {
        loop {
            if self.cursor.pending_wrap {
                self.wrap(RowEnd::Wrapped);
            }
            let room = self.room();
            if room == 0 {
                self.printed = None;
                return;
            }
            let count = if text.len() < room { text.len() } else { room };
            let (row, col) = (self.cursor.row, self.cursor.col);
            self.clear_halves(col, count);
            let (now, later) = text.split_at(count);
            self.grid.row_mut(row).write_ascii(col, now, self.pen);
            self.advance(count, 1, room);
            if later.is_empty() {
                return;
            }
            text = later;
        }
    }

    /// Prints one character in new cells.
    #[inline]
    fn put(&mut self, c: char, columns: usize) {
        if self.cursor.pending_wrap {
            self.wrap(RowEnd::Wrapped);
        }
        let mut room = self.room();
        if room < columns {
            if room > 0 && self.modes.autowrap && self.cursor.col > self.margins.left {
                self.wrap(RowEnd::WrappedEarly);
                room = self.room();
            }
            if room < columns {
                return self.overflow(c);
            }
        }
        if self.modes.insert {
            self.ich(columns);
        }
        let (row, col) = (self.cursor.row, self.cursor.col);
        self.clear_halves(col, columns);
        let slot = self.pen.with_char(c);
        self.grid.row_mut(row).write(col, slot, columns == 2);
        self.advance(columns, columns, room);
    }

    /// A wide character that has no room takes the place of a wide one printed just before it.
    fn overflow(&mut self, c: char) {
        let Some(Printed { row, col, .. }) = self.printed.filter(|_| self.repeatable.is_some())
        else {
            self.printed = None;
            return;
        };
        let row = self.grid.row_mut(row);
        if row.slot(col).is_wide() {
            row.write(col, self.pen.with_char(c), true);
            (col..col + 2).for_each(|col| row.set_extra(col, self.link.clone()));
        }
    }

    /// How many cells can be printed before a wrap is due. None, past the end of a double row.
    #[inline]
    fn room(&self) -> usize {
        let (edge, col) = (self.right_edge(), self.cursor.col);
        if edge >= col { edge + 1 - col } else { 0 }
    }

    /// Moves past `count` cells just printed, of which the last character took `last`.
    #[inline]
    fn advance(&mut self, count: usize, last: usize, room: usize) {
        let (row, col) = (self.cursor.row, self.cursor.col);
        if let Some(link) = &self.link {
            let row = self.grid.row_mut(row);
            (col..col + count).for_each(|col| row.set_extra(col, Some(Arc::clone(link))));
        }
        self.printed = Some(Printed {
            row,
            col: col + count - last,
            open: false,
        });
        self.cursor.pending_wrap = count == room;
        self.cursor.col = col + count - (count == room) as usize;
    }

    fn wrap(&mut self, end: RowEnd) {
        self.cursor.pending_wrap = false;
        if !self.modes.autowrap {
            return;
        }
        let row = self.cursor.row;
        let moves_on = row == self.margins.bottom || row + 1 < self.height;
        if moves_on && self.has_full_width() {
            let len = self.right_edge() + 1;
            let row = self.grid.row_mut(row);
            row.pad(len);
            row.end = end;
        }
        self.ind();
        self.cursor.col = self.margins.left;
    }

    /// Adds a character of no width to the last one, or else to the one under the cursor.
    fn add_mark(&mut self, mark: char) -> bool {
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
    fn continue_cluster(&mut self, c: char) -> bool {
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
