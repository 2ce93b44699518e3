//! The bytes that wait to go to the app, and the queries that got none.

use std::sync::Arc;

/// The most reply bytes that wait to be taken. A reply that does not fit is dropped whole.
const MAX_QUEUED: usize = 1 << 20;

/// The most different unanswered queries that are remembered.
const MAX_UNANSWERED: usize = 16;

#[derive(Clone, Default)]
pub(super) struct Replies {
    queued: Vec<u8>,
    unanswered: Arc<Vec<String>>,
}

impl Replies {
    /// Queues `reply` if it fits.
    pub(super) fn push(&mut self, reply: &[u8]) -> bool {
        let fits = self.queued.len() + reply.len() <= MAX_QUEUED;
        if fits {
            self.queued.extend_from_slice(reply);
        }
        fits
    }

    pub(super) fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.queued)
    }

    /// Remembers a query that got no reply. The latest are kept: an app waits on its last one.
    pub(super) fn note_unanswered(&mut self, description: String) {
        if !self.unanswered.contains(&description) {
            let list = Arc::make_mut(&mut self.unanswered);
            if list.len() == MAX_UNANSWERED {
                list.remove(0);
            }
            list.push(description);
        }
    }

    pub(super) fn unanswered(&self) -> &[String] {
        &self.unanswered
    }
}
