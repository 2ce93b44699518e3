//! What a snapshot holds.

use crate::error::{Result, TermTestError};
use crate::geometry::Rect;
use crate::screen::{Locator, ScreenState};

/// The options of [`assert_screen_snapshot!`](crate::assert_screen_snapshot): styles, a region
/// and masks. The default is the whole screen as plain text.
///
/// ```
/// use tui_harness::{Rect, Snapshot};
///
/// let header_without_clock = Snapshot::new()
///     .styled()
///     .region(Rect::new(0, 0, 80, 3))
///     .mask(Rect::new(0, 72, 8, 1));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Snapshot {
    styled: bool,
    region: Option<Rect>,
    masks: Vec<Locator>,
}

impl Snapshot {
    /// The whole screen as plain text.
    pub fn new() -> Self {
        Self::default()
    }

    /// Includes colours and attributes.
    pub fn styled(mut self) -> Self {
        self.styled = true;
        self
    }

    /// Keeps only this part of the screen, which must lie within it.
    pub fn region(mut self, region: Rect) -> Self {
        self.region = Some(region);
        self
    }

    /// Hides a rectangle, a text or whatever else a [`Locator`] matches, keeping its width.
    /// Positions are those of the whole screen. What is hidden need not stand still.
    pub fn mask(mut self, mask: impl Into<Locator>) -> Self {
        self.masks.push(mask.into());
        self
    }

    pub(super) fn check(&self, (width, height): (u16, u16)) -> Result<()> {
        let fits = |start: u16, length: u16, side: u16| {
            length > 0 && start < side && length <= side - start
        };
        match self.region {
            Some(region)
                if !fits(region.col, region.width, width)
                    || !fits(region.row, region.height, height) =>
            {
                Err(TermTestError::invalid_use(format!(
                    "the snapshot's region, {region}, is empty or not within the {width}x{height} screen"
                )))
            }
            _ => self.masks.iter().try_for_each(Locator::check),
        }
    }

    /// The picture that must stand still.
    pub(super) fn frame(&self, screen: &ScreenState) -> ScreenState {
        let masked = self
            .masks
            .iter()
            .fold(screen.clone(), |screen, mask| screen.masked(mask.clone()));
        self.region
            .map_or_else(|| masked.clone(), |region| masked.region(region))
    }

    pub(super) fn text(&self, picture: &ScreenState) -> String {
        if self.styled {
            picture.styled().to_string()
        } else {
            picture.to_string()
        }
    }
}
