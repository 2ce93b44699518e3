//! Why a locator matches what it does.

use super::found::Match;
use super::locator::{Locator, Source};
use super::nearest::nearest_text;
use super::words::{counted, style_words};
use crate::screen::ScreenState;

/// The most matches that are listed, and the most styles named for each.
const MAX_LISTED: usize = 10;
const MAX_STYLES: usize = 3;

impl Locator {
    /// Lines for a failure report: the matches, or else the part of the query that removed the last
    /// candidates, and what they were.
    pub(crate) fn explain(&self, screen: &ScreenState) -> String {
        if let Err(error) = self.check() {
            return error.to_string();
        }
        let found = self.matches(screen);
        if !found.is_empty() {
            let count = counted(found.len(), "match", "matches");
            return format!("{count} of {self}:{}", list(&found, screen));
        }
        // Parts are taken off from the last to apply, until there are candidates again.
        let mut looser = self.clone();
        while let Some(part) = looser.loosen() {
            let candidates = looser.matches(screen);
            if !candidates.is_empty() {
                let count = counted(candidates.len(), "match", "matches");
                let list = list(&candidates, screen);
                return format!("{count} of {looser}, but none {part}:{list}");
            }
        }
        looser.explain_absence(screen)
    }

    /// Removes the part that applies last, and says what it asked for.
    fn loosen(&mut self) -> Option<String> {
        if let Some(index) = self.nth.take() {
            return Some(format!("is nth({index}), which counts from 0"));
        }
        if let Some(filter) = self.filters.pop() {
            return Some(format!("has {filter}"));
        }
        self.region.take().map(|rect| format!("is within {rect}"))
    }

    fn explain_absence(mut self, screen: &ScreenState) -> String {
        let absent = format!("no match of {self}");
        let hint = match &self.source {
            Source::Text(text) => nearest_text(screen, text),
            Source::Area(_) => {
                let (width, height) = screen.size();
                Some(format!("the screen is only {width}x{height}"))
            }
            _ => {
                self.scrollback = true;
                let scrolled_off = self.matches(screen).pop();
                scrolled_off.map(|found| format!("it has scrolled off: {found}"))
            }
        };
        match hint {
            Some(hint) => format!("{absent}\n{hint}"),
            None => absent,
        }
    }
}

/// One indented line for each match, each after a line end.
fn list(matches: &[Match], screen: &ScreenState) -> String {
    let mut text = String::new();
    for found in matches.iter().take(MAX_LISTED) {
        text += &format!("\n  {found} ({})", styles(found, screen));
    }
    if matches.len() > MAX_LISTED {
        text += &format!("\n  and {} more", matches.len() - MAX_LISTED);
    }
    text
}

/// The different styles that the match's text has, or that its blanks have if it has no text.
fn styles(found: &Match, screen: &ScreenState) -> String {
    let blank = found.text().trim().is_empty();
    let mut seen = Vec::new();
    for cell in found.cells(screen) {
        let look = (cell.visible_style(), cell.link());
        let shows = blank || cell.text() != " ";
        if shows && seen.len() <= MAX_STYLES && !seen.contains(&look) {
            seen.push(look);
        }
    }
    let mut words: Vec<_> = seen
        .iter()
        .map(|(s, link)| style_words(*s, *link))
        .collect();
    if let Some(extra) = words.get_mut(MAX_STYLES) {
        *extra = "…".to_owned();
    }
    words.join("; ")
}
