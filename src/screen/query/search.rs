//! Finding text and locators on a screen.

use std::ops::Range;

use super::filter::{Filter, Verdict, accept, judge};
use super::found::{Line, Match, Span};
use super::haystack::{Haystack, Scope, overlap};
use super::locator::{Locator, Source};
use super::nearest::nearest_text;
use super::words::quoted;
use crate::geometry::Rect;
use crate::screen::ScreenState;
use crate::screen::probe::{self, Note};

impl ScreenState {
    /// Whether `text` is on the screen. The scrollback is not searched.
    ///
    /// - Text is found across a soft wrap, but across a real line end only if it has `\n` there.
    /// - Blanks at its end match empty cells, so a prompt is found as `"Name: "`.
    /// - It must cover whole characters: `"cafe"` is not found in `café`.
    ///
    /// ```
    /// let mut terminal = tui_harness::Emulator::new(10, 3)?;
    /// terminal.feed(b"hello wonderful\r\nworld");
    /// let screen = terminal.screen();
    /// assert!(screen.contains("wonderful"));
    /// assert!(screen.contains("ful\nworld"));
    /// assert!(!screen.contains("fulworld"));
    /// # Ok::<(), tui_harness::TermTestError>(())
    /// ```
    pub fn contains(&self, text: &str) -> bool {
        let found = text.is_empty() || !find_text(self, text, Scope::default(), &[], 1).is_empty();
        if !found {
            probe::note(|| Note {
                wanted: format!("text {}", quoted(text)),
                found: nearest_text(self, text),
            });
        }
        found
    }

    /// Every match of a [`Locator`], in reading order. Matches do not overlap.
    ///
    /// ```
    /// let mut terminal = tui_harness::Emulator::new(20, 1)?;
    /// terminal.feed("漢字 OK".as_bytes());
    /// assert_eq!(terminal.screen().find("OK")[0].position(), Some((0, 5)));
    /// # Ok::<(), tui_harness::TermTestError>(())
    /// ```
    pub fn find(&self, locator: impl Into<Locator>) -> Vec<Match> {
        let locator = locator.into();
        probe::note(|| Note {
            wanted: locator.to_string(),
            found: Some(locator.explain(self)),
        });
        locator.matches(self)
    }
}

impl Locator {
    /// As [`ScreenState::find`], but without a note for the failure report.
    pub(crate) fn matches(&self, screen: &ScreenState) -> Vec<Match> {
        let scope = Scope {
            region: self.region,
            scrollback: self.scrollback,
            ..Scope::default()
        };
        let limit = self.nth.map_or(usize::MAX, |index| index.saturating_add(1));
        let filters = self.filters.as_slice();
        let all = match &self.source {
            Source::Text(text) => find_text(screen, text, scope, filters, limit),
            #[cfg(feature = "regex")]
            Source::Regex(regex) => find_regex(screen, regex, scope, filters, limit),
            Source::Any => find_stretches(screen, scope, filters),
            Source::Area(rect) => {
                let rect = self.region.map_or(*rect, |region| overlap(*rect, region));
                let found = area(screen, rect).filter(|m| accept(filters, m.cells(screen)));
                found.into_iter().collect()
            }
        };
        match self.nth {
            Some(index) => all.into_iter().nth(index).into_iter().collect(),
            None => all,
        }
    }
}

/// The first `limit` matches of `text`.
pub(super) fn find_text(
    screen: &ScreenState,
    text: &str,
    mut scope: Scope,
    filters: &[Filter],
    limit: usize,
) -> Vec<Match> {
    let search = |needle: &str, scope: Scope| {
        let haystack = Haystack::new(screen, scope);
        let mut found = Vec::new();
        let (mut from, first_len) = (0, needle.chars().next().map_or(0, char::len_utf8));
        while first_len > 0 && found.len() < limit {
            let Some(offset) = haystack.text()[from..].find(needle) else {
                break;
            };
            let bytes = from + offset..from + offset + needle.len();
            let whole = haystack.is_whole(bytes.clone());
            let hit = whole.then(|| haystack.matched(bytes.clone())).flatten();
            match hit.filter(|hit| accept(filters, hit.cells(screen))) {
                Some(hit) => {
                    found.push(hit);
                    from = bytes.end;
                }
                None => from = bytes.start + first_len,
            }
        }
        found
    };
    if !text.contains('\n') {
        scope.trailing_blanks = text.len() - text.trim_end_matches(' ').len();
        return search(text, scope);
    }
    let lines = text.split('\n').map(|l| l.trim_end_matches([' ', '\r']));
    let needle = lines.collect::<Vec<_>>().join("\n");
    let found = search(&needle, scope);
    if !found.is_empty() {
        return found;
    }
    // Text that was copied from `contents()` has a `\n` at each soft wrap too.
    scope.break_at_wraps = true;
    search(&needle, scope)
}

#[cfg(feature = "regex")]
fn find_regex(
    screen: &ScreenState,
    regex: &regex::Regex,
    scope: Scope,
    filters: &[Filter],
    limit: usize,
) -> Vec<Match> {
    let haystack = Haystack::new(screen, scope);
    let mut found = Vec::new();
    let mut covered = 0;
    for (start, line) in haystack.lines() {
        for hit in regex.find_iter(line).filter(|hit| !hit.is_empty()) {
            // Two hits in one cluster would otherwise both grow to it.
            let bytes = covered.max(start + hit.start())..start + hit.end();
            if bytes.is_empty() {
                continue;
            }
            covered = haystack.widened(bytes.clone()).end;
            let hit = haystack.matched(bytes);
            found.extend(hit.filter(|hit| accept(filters, hit.cells(screen))));
            if found.len() == limit {
                return found;
            }
        }
    }
    found
}

/// The longest stretches of each line that the filters accept, without silent blanks at their ends.
fn find_stretches(screen: &ScreenState, mut scope: Scope, filters: &[Filter]) -> Vec<Match> {
    if !filters.is_empty() {
        scope.trailing_blanks = usize::MAX;
    }
    let haystack = Haystack::new(screen, scope);
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for (start, line) in haystack.lines() {
        let mut open = false;
        for (bytes, cell) in haystack.cells(start..start + line.len()) {
            match (judge(filters, cell), stretches.last_mut()) {
                (Verdict::Fails, _) => open = false,
                (Verdict::Silent, _) => {}
                (Verdict::Passes, Some(stretch)) if open => stretch.end = bytes.end,
                (Verdict::Passes, _) => {
                    stretches.push(bytes);
                    open = true;
                }
            }
        }
    }
    let matched = |bytes| haystack.matched(bytes);
    stretches.into_iter().filter_map(matched).collect()
}

fn area(screen: &ScreenState, rect: Rect) -> Option<Match> {
    let (width, height) = screen.size();
    let rect = overlap(rect, Rect::new(0, 0, width, height));
    let span = |row| Span {
        line: Line::Screen(row),
        cols: rect.col..rect.col + rect.width,
    };
    let spans = (rect.row..rect.row + rect.height).map(span).collect();
    Match::new(screen.cropped(rect).contents(), spans)
}
