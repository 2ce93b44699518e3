//! A query that can be put to any screen.

use std::fmt;

use super::filter::Filter;
use super::haystack::overlap;
use super::words::quoted;
use crate::error::{Result, TermTestError};
use crate::geometry::Rect;
use crate::screen::{Attrs, Color};

/// A description of something on the screen. It holds no position, so one locator serves for every
/// screen: find it, wait for it, click it or mask it.
///
/// Start from [`text`](Self::text), `regex`, [`any`](Self::any) or a [`Rect`], and narrow it. The
/// order of the calls does not matter: the region applies first, then the styles, then
/// [`nth`](Self::nth). Wherever a locator is wanted, a string or a `Rect` will do.
///
/// ```
/// use tui_harness::{Attrs, Emulator, Locator};
///
/// let mut terminal = Emulator::new(20, 2)?;
/// terminal.feed(b"Save as\r\n\x1b[7mSave\x1b[m Quit");
/// let screen = terminal.screen();
/// assert_eq!(screen.find("Save").len(), 2);
///
/// let selected = Locator::text("Save").with_attrs(Attrs::REVERSE);
/// assert_eq!(screen.find(&selected)[0].position(), Some((1, 0)));
/// # Ok::<(), tui_harness::TermTestError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a locator does nothing until it is given to a call such as `find` or `click`"]
pub struct Locator {
    pub(super) source: Source,
    pub(super) region: Option<Rect>,
    pub(super) filters: Vec<Filter>,
    pub(super) nth: Option<usize>,
    pub(super) scrollback: bool,
}

/// Where the candidates come from.
#[derive(Clone, Debug)]
pub(super) enum Source {
    Text(String),
    #[cfg(feature = "regex")]
    Regex(regex::Regex),
    Any,
    Area(Rect),
}

impl Locator {
    /// This exact text, as [`ScreenState::contains`](crate::ScreenState::contains) finds it.
    ///
    /// Empty text matches nothing, and a wait for it is an error.
    pub fn text(text: impl Into<String>) -> Self {
        Self::new(Source::Text(text.into()))
    }

    /// Text that matches a pattern of the [`regex`](https://docs.rs/regex) crate.
    ///
    /// Each line is searched by itself, with its soft wraps joined and without its trailing blanks.
    /// A match grows to whole characters, and an empty one does not count.
    ///
    /// # Errors
    ///
    /// [`TermTestError::InvalidUse`] if the pattern is not valid.
    #[cfg(feature = "regex")]
    pub fn regex(pattern: &str) -> Result<Self> {
        let regex = regex::Regex::new(pattern).map_err(|error| {
            TermTestError::invalid_use(format!("invalid regex {}: {error}", quoted(pattern)))
        })?;
        Ok(Self::new(Source::Regex(regex)))
    }

    /// Whatever has the style or link that the calls after this one ask for. Each unbroken stretch
    /// of a line is a match; with no such call, each line that has text is one.
    ///
    /// ```
    /// use tui_harness::{Color, Emulator, Locator};
    ///
    /// let mut terminal = Emulator::new(30, 1)?;
    /// terminal.feed(b"build: \x1b[31mno such file\x1b[m (2)");
    /// let errors = terminal.screen().find(Locator::any().with_fg(Color::Indexed(1)));
    /// assert_eq!(errors[0].text(), "no such file");
    /// # Ok::<(), tui_harness::TermTestError>(())
    /// ```
    pub fn any() -> Self {
        Self::new(Source::Any)
    }

    /// Keeps matches whose text has this colour. Blanks between words do not count.
    pub fn with_fg(self, color: Color) -> Self {
        self.filtered(Filter::Fg(color))
    }

    /// Keeps matches whose every cell has this background.
    pub fn with_bg(self, color: Color) -> Self {
        self.filtered(Filter::Bg(color))
    }

    /// Keeps matches that have all of these attributes, and maybe others.
    pub fn with_attrs(self, attrs: Attrs) -> Self {
        self.filtered(Filter::Attrs(attrs))
    }

    /// Keeps matches whose every cell is an OSC 8 link to exactly this target.
    pub fn with_link(self, url: impl Into<String>) -> Self {
        self.filtered(Filter::Link(url.into()))
    }

    /// Searches only this part of the screen, as if there were nothing around it. A second call
    /// narrows it further.
    pub fn within(mut self, rect: Rect) -> Self {
        self.region = Some(self.region.map_or(rect, |region| overlap(region, rect)));
        self
    }

    /// Keeps only one match, counted from 0 in reading order.
    pub fn nth(mut self, index: usize) -> Self {
        self.nth = Some(index);
        self
    }

    /// Searches the scrollback too, oldest line first. A region leaves the scrollback out.
    pub fn with_scrollback(mut self) -> Self {
        self.scrollback = true;
        self
    }

    fn new(source: Source) -> Self {
        Self {
            source,
            region: None,
            filters: Vec::new(),
            nth: None,
            scrollback: false,
        }
    }

    fn filtered(mut self, filter: Filter) -> Self {
        self.filters.push(filter);
        self
    }

    /// Refuses a locator that no screen can match, so that waiting for it to go cannot pass idly.
    pub(crate) fn check(&self) -> Result<()> {
        let is_empty = |rect: &Rect| rect.width == 0 || rect.height == 0;
        let reason = match &self.source {
            Source::Text(text) if text.is_empty() => "its text is empty",
            Source::Area(rect) if is_empty(rect) => "its rectangle has no cells",
            _ if self.region.as_ref().is_some_and(is_empty) => "its region has no cells",
            _ => return Ok(()),
        };
        Err(TermTestError::invalid_use(format!(
            "the locator for {self} can never match: {reason}"
        )))
    }
}

/// `text "Save" within 20x1 at row 3, col 0 with reverse`.
impl fmt::Display for Locator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.source {
            Source::Text(text) => write!(f, "text {}", quoted(text))?,
            #[cfg(feature = "regex")]
            Source::Regex(regex) => {
                write!(f, "regex /{}/", super::words::escaped(regex.as_str()))?;
            }
            Source::Any => f.write_str("any text")?,
            Source::Area(rect) => write!(f, "the cells {rect}")?,
        }
        match self.region {
            Some(rect) => write!(f, " within {rect}")?,
            None if self.scrollback => f.write_str(" on the screen or in the scrollback")?,
            None => {}
        }
        if !self.filters.is_empty() {
            f.write_str(" with")?;
        }
        for filter in &self.filters {
            write!(f, " {filter}")?;
        }
        match self.nth {
            Some(index) => write!(f, ", nth({index})"),
            None => Ok(()),
        }
    }
}

impl From<&str> for Locator {
    fn from(text: &str) -> Self {
        Self::text(text)
    }
}

impl From<String> for Locator {
    fn from(text: String) -> Self {
        Self::text(text)
    }
}

impl From<&String> for Locator {
    fn from(text: &String) -> Self {
        Self::text(text)
    }
}

impl From<&Locator> for Locator {
    fn from(locator: &Locator) -> Self {
        locator.clone()
    }
}

/// All the cells of the rectangle that are on the screen, blank or not, as one match.
impl From<Rect> for Locator {
    fn from(rect: Rect) -> Self {
        Self::new(Source::Area(rect))
    }
}
