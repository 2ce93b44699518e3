//! Putting characters on the screen.

use std::sync::Arc;

use super::Terminal;
use crate::emulator::width;
use crate::screen::{Glyph, RowEnd};

/// Where the last character went.
#[derive(Clone, Copy)]
pub(super) struct Printed {
    pub(super) row: usize,
    pub(super) col: usize,
    /// Even a common character may continue its cluster.
    pub(super) open: bool,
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

    /// Prints characters that [`width::of_common`] knows. They take `total` columns and end in `last`.
    #[inline]
    pub(in crate::emulator) fn print_common(
        &mut self,
        mut glyphs: &[Glyph],
        mut total: usize,
        last: Option<char>,
    ) {
        while let [first, rest @ ..] = glyphs {
            let room = self.room();
            let may_join = matches!(self.printed, Some(Printed { open: true, .. }));
            if room < 2 || may_join || self.cursor.pending_wrap || self.modes.insert {
                self.print(first.char());
                (glyphs, total) = (rest, total - 1 - first.wide as usize);
                continue;
            }
            let (mut count, mut columns) = (glyphs.len(), total);
            while columns > room {
                count -= 1;
                columns -= 1 + glyphs[count].wide as usize;
            }
            let (row, col) = (self.cursor.row, self.cursor.col);
            let (now, later) = glyphs.split_at(count);
            self.clear_halves(col, columns);
            self.grid
                .row_mut(row)
                .write_glyphs(col..col + columns, now, self.pen);
            self.advance(columns, 1 + now[count - 1].wide as usize, room);
            self.charsets.single_shift = None;
            self.repeatable = last;
            (glyphs, total) = (later, total - columns);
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
        let common = width::of_common(c as u32);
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
    pub(super) fn put(&mut self, c: char, columns: usize) {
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
}
