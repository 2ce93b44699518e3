//! Gets the stored snapshot from insta, which alone knows its name and place.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, OnceLock};

use insta::internals::TextSnapshotContents;
use insta::{Comparator, Settings, TextSnapshotKind};

/// One use of `assert_screen_snapshot!`.
#[doc(hidden)]
#[derive(Debug)]
pub struct Site<F> {
    name: Option<&'static str>,
    /// The name that insta made of it, with its counter and suffix.
    full_name: Option<String>,
    inline: Option<&'static str>,
    /// insta's assertion on a name and a text, expanded in the test's own source.
    assertion: F,
}

/// The text of a stored snapshot.
pub(super) struct Stored(TextSnapshotContents);

impl Stored {
    pub(super) fn matches(&self, text: &str) -> bool {
        self.0.matches_latest(&TextSnapshotContents::new(
            text.to_owned(),
            TextSnapshotKind::File,
        ))
    }

    pub(super) fn text(&self) -> String {
        self.0.to_string()
    }
}

pub(super) enum Peek {
    /// insta has passed the text, or stored it as new.
    Passed,
    /// insta has failed it, for lack of a stored one.
    Failed(Box<dyn Any + Send>),
    /// insta has yet to judge.
    Stored(Option<Stored>),
}

/// What insta showed the [`Spy`].
struct Sighting {
    name: Option<String>,
    stored: Option<TextSnapshotContents>,
    matched: bool,
}

/// A comparator that passes everything, and notes what the real one would have said.
struct Spy {
    real: Box<dyn Comparator>,
    sighting: Arc<OnceLock<Sighting>>,
}

impl Spy {
    fn note(&self, stored: &insta::Snapshot, new: &insta::Snapshot, matched: bool) -> bool {
        let name = new.snapshot_name().map(str::to_owned);
        self.sighting.get_or_init(|| Sighting {
            name,
            stored: stored.as_text().cloned(),
            matched,
        });
        true
    }
}

impl Comparator for Spy {
    fn matches(&self, stored: &insta::Snapshot, new: &insta::Snapshot) -> bool {
        self.note(stored, new, self.real.matches(stored, new))
    }

    fn matches_fully(&self, stored: &insta::Snapshot, new: &insta::Snapshot) -> bool {
        self.note(stored, new, self.real.matches_fully(stored, new))
    }

    fn dyn_clone(&self) -> Box<dyn Comparator> {
        Box::new(Self {
            real: self.real.dyn_clone(),
            sighting: Arc::clone(&self.sighting),
        })
    }
}

impl<F: Fn(Option<&str>, &str)> Site<F> {
    pub fn new(name: Option<&'static str>, inline: Option<&'static str>, assertion: F) -> Self {
        Self {
            name,
            full_name: None,
            inline,
            assertion,
        }
    }

    pub(super) fn label(&self) -> String {
        self.name
            .map_or("snapshot".to_owned(), |name| format!("snapshot {name:?}"))
    }

    pub(super) fn assert(&self, text: &str) {
        let mut settings = Settings::clone_current();
        if self.full_name.is_some() {
            settings.remove_snapshot_suffix();
        }
        settings.bind(|| (self.assertion)(self.full_name.as_deref().or(self.name), text));
    }

    /// Finds the stored snapshot without failing on a difference.
    pub(super) fn peek(&mut self, text: &str) -> Peek {
        if let Some(literal) = self.inline {
            let literal = literal.strip_prefix('\n').unwrap_or(literal);
            let stored = TextSnapshotContents::new(literal.to_owned(), TextSnapshotKind::Inline);
            return Peek::Stored((!literal.trim().is_empty()).then_some(Stored(stored)));
        }
        let mut settings = Settings::clone_current();
        let sighting = Arc::new(OnceLock::new());
        let spy = Spy {
            real: settings.comparator().dyn_clone(),
            sighting: Arc::clone(&sighting),
        };
        settings.set_comparator(Box::new(spy));
        if let Err(panic) =
            panic::catch_unwind(AssertUnwindSafe(|| settings.bind(|| self.assert(text))))
        {
            return Peek::Failed(panic);
        }
        let Some(Sighting {
            name,
            stored,
            matched: false,
        }) = sighting.get()
        else {
            return Peek::Passed;
        };
        // An automatic name counts up with each use, so the second assertion spells it out.
        self.full_name.clone_from(name);
        Peek::Stored(stored.clone().map(Stored))
    }
}
