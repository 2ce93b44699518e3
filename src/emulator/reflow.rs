//! Breaking the lines of the main screen and the scrollback anew for another size.

use std::collections::VecDeque;
use std::sync::Arc;

use super::grid::Grid;
use super::terminal::Cursor;
use crate::screen::{Row, RowEnd, Scrollback};

/// The terminal that the lines are to fit.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) scrollback: usize,
}

/// Refits a screen that is `old_width` wide, and returns where `cursor`'s character went.
pub(super) fn reflow(
    grid: &mut Grid,
    scrollback: &mut Scrollback,
    cursor: Cursor,
    old_width: usize,
    target: Target,
) -> Cursor {
    let screen = grid.rows();
    let last_text = screen.iter().rposition(|row| row.content_len() > 0);
    let used = last_text.unwrap_or(0).max(cursor.row) + 1;
    let old_top = scrollback.len();
    let mut old: Vec<_> = (0..old_top)
        .map(|i| Arc::clone(scrollback.row(i)))
        .collect();
    old.extend_from_slice(&screen[..used]);

    let mut flow = Flow::new(target);
    let mut top = 0;
    let mut start = 0;
    let same_width = target.width == old_width;
    for line in old.split_inclusive(|row| same_width || !row.wrapped()) {
        let offset_of = |row: usize| {
            let index = row.checked_sub(start).filter(|&index| index < line.len())?;
            Some(
                line[..index]
                    .iter()
                    .map(|row| row.line_len())
                    .sum::<usize>(),
            )
        };
        if let Some(offset) = offset_of(old_top) {
            top = flow.count() + offset / target.width;
        }
        let at = offset_of(old_top + cursor.row);
        if same_width {
            if at.is_some() {
                flow.place_cursor(cursor.col, cursor.pending_wrap);
            }
            flow.push(Arc::clone(&line[0]));
        } else {
            flow.push_line(
                line,
                at.map(|at| at + cursor.col + usize::from(cursor.pending_wrap)),
            );
        }
        start += line.len();
    }

    // Room that is gained is filled from the scrollback. Room that is lost comes from the blank
    // rows at the bottom, then from the top as long as the cursor stays on the screen.
    let mut cursor = flow.cursor.unwrap_or_default();
    let (count, blank) = (flow.count(), screen.len() - used);
    let top = top
        .min((count + blank).saturating_sub(target.height))
        .max(count.saturating_sub(target.height))
        .min(cursor.row);
    cursor.row -= top;
    *scrollback = Scrollback::default();
    for row in flow.rows.drain(..top - flow.forgotten) {
        scrollback.push(row, target.scrollback, &mut Vec::new());
    }
    *grid = Grid::from_rows(flow.rows, target.height);
    cursor
}

/// The new rows. It holds only those that can end up on the screen or in the scrollback.
struct Flow {
    target: Target,
    rows: VecDeque<Arc<Row>>,
    /// How many rows before `rows` are too old to keep.
    forgotten: usize,
    /// Its row counts from the first row, forgotten or not.
    cursor: Option<Cursor>,
}

impl Flow {
    fn new(target: Target) -> Self {
        Self {
            target,
            rows: VecDeque::new(),
            forgotten: 0,
            cursor: None,
        }
    }

    fn count(&self) -> usize {
        self.forgotten + self.rows.len()
    }

    /// Puts the cursor in the row that is pushed next.
    fn place_cursor(&mut self, col: usize, pending_wrap: bool) {
        self.cursor = Some(Cursor {
            row: self.count(),
            col: col.min(self.target.width - 1),
            pending_wrap,
        });
    }

    fn push(&mut self, row: Arc<Row>) {
        let height = self.target.height;
        if self
            .cursor
            .is_some_and(|at| self.count() >= at.row + height)
        {
            return;
        }
        self.rows.push_back(row);
        if self.rows.len() > self.target.scrollback + height {
            self.rows.pop_front();
            self.forgotten += 1;
        }
    }

    /// Adds one line, which has the cursor before its cell number `cursor`.
    fn push_line(&mut self, parts: &[Arc<Row>], cursor: Option<usize>) {
        let width = self.target.width;
        if let ([row], None) = (parts, cursor)
            && row.stored() <= width
            && !row.wrapped()
        {
            return self.push(Arc::clone(row));
        }
        let line = join(parts);
        // Spaces that were typed before the cursor wrap like text; other trailing blanks are cut.
        let mut len = line.content_len();
        while cursor.is_some_and(|at| len < at) && line.slot(len).is_printed() {
            len += 1;
        }
        let mut start = 0;
        loop {
            let splits_wide = line.slot(start + width).is_tail();
            let early = splits_wide && width > 1;
            let end = start + width - usize::from(early);
            let next = end + usize::from(splits_wide && !early);
            let last = next >= len;
            if let Some(at) = cursor.filter(|&at| at >= start && (at < next || last)) {
                self.place_cursor(at - start, at == start + width && at == len);
            }
            let mut row = line.slice(start..end);
            if last {
                return self.push(Arc::new(row));
            }
            row.pad(width);
            row.end = if early {
                RowEnd::WrappedEarly
            } else {
                RowEnd::Wrapped
            };
            self.push(Arc::new(row));
            start = next;
        }
    }
}

/// The rows of one line, end to end.
fn join(parts: &[Arc<Row>]) -> Row {
    let mut line = Row::default();
    let mut len = 0;
    for part in parts {
        let part_len = part.line_len();
        line.paste(len..len + part_len, &part.slice(0..part_len));
        len += part_len;
    }
    line
}
