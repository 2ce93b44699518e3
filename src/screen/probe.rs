//! Learns what a closure looks for, so that a failed wait can say so.
//!
//! A condition is an opaque `Fn(&ScreenState) -> bool`. The last look of a wait runs it under
//! [`watch`], and the queries that it calls report themselves with [`note`].

use std::cell::RefCell;

/// The most notes kept from one look.
const MAX_NOTES: usize = 8;

/// One question that a condition asked of the screen and that did not go its way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Note {
    /// What was wanted, to follow "waiting for": `text "Saved"`.
    pub(crate) wanted: String,
    /// What was there instead, as whole lines for the report.
    pub(crate) found: Option<String>,
}

thread_local! {
    static NOTES: RefCell<Option<Vec<Note>>> = const { RefCell::new(None) };
}

/// Records a note if a condition is being watched. `make` runs only then, itself unwatched.
pub(crate) fn note(make: impl FnOnce() -> Note) {
    let Some(mut notes) = NOTES.take() else {
        return;
    };
    if notes.len() < MAX_NOTES {
        let note = make();
        if !notes.contains(&note) {
            notes.push(note);
        }
    }
    NOTES.set(Some(notes));
}

/// Runs `look` and returns the notes that it left.
pub(crate) fn watch<T>(look: impl FnOnce() -> T) -> (T, Vec<Note>) {
    let outer = NOTES.replace(Some(Vec::new()));
    let result = look();
    (result, NOTES.replace(outer).unwrap_or_default())
}
