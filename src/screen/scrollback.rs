//! The rows that have left the top of the screen.

use std::collections::VecDeque;
use std::sync::Arc;

use super::row::{Row, RowEnd};

/// Rows in one chunk.
const CHUNK: usize = 32;

type Chunk = Arc<Vec<Arc<Row>>>;

/// A queue of rows that is cloned in constant time. A push after a clone copies the pointers of
/// one chunk, and the list of chunks only when that one is full.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scrollback {
    full: Arc<VecDeque<Chunk>>,
    newest: Chunk,
    /// How many of the oldest stored rows are past the limit and wait for their chunk to go.
    expired: usize,
    len: usize,
}

impl Scrollback {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// A row by age: 0 is the oldest.
    pub(crate) fn row(&self, index: usize) -> &Arc<Row> {
        let index = index + self.expired;
        let chunk = self.full.get(index / CHUNK).unwrap_or(&self.newest);
        &chunk[index % CHUNK]
    }

    /// Adds the newest row. Rows past `limit` that no screen holds go to `spare`, for their memory.
    pub(crate) fn push(&mut self, row: Arc<Row>, limit: usize, spare: &mut Vec<Row>) {
        let newest = Arc::make_mut(&mut self.newest);
        newest.push(row);
        if newest.len() == CHUNK {
            let next = Arc::new(Vec::with_capacity(CHUNK));
            Arc::make_mut(&mut self.full).push_back(std::mem::replace(&mut self.newest, next));
        }
        if self.len < limit {
            self.len += 1;
            return;
        }
        self.expired += 1;
        if self.expired == CHUNK {
            self.expired = 0;
            let oldest = Arc::make_mut(&mut self.full).pop_front();
            for row in oldest.and_then(Arc::into_inner).unwrap_or_default() {
                if spare.len() < CHUNK {
                    spare.extend(Row::reclaim(row));
                }
            }
        }
    }

    /// Ends the line of the newest row, because the row in which it went on is gone.
    pub(crate) fn end_line(&mut self) {
        if self.len == 0 || !self.row(self.len - 1).wrapped() {
            return;
        }
        let chunk = match Arc::make_mut(&mut self.full).back_mut() {
            Some(chunk) if self.newest.is_empty() => chunk,
            _ => &mut self.newest,
        };
        if let Some(row) = Arc::make_mut(chunk).last_mut() {
            let mut ended = Row::clone(row);
            ended.end = RowEnd::Newline;
            *row = Arc::new(ended);
        }
    }
}
