//! The images on a screen.
//!
//! A Sixel or iTerm2 image lives in the cells that it covers, as tiles, so it scrolls and is erased
//! with them. A kitty image floats over the cells, or is called up by placeholder characters.

mod bitmap;
mod checks;
mod gallery;
mod image;
mod placeholder;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub(crate) use bitmap::{Bitmap, MAX_PIXELS, MAX_SIDE, Refusal};
pub(crate) use gallery::{Floating, Gallery, KittyIds, Placement, Tile};
pub use image::{Image, ImageProtocol};

use super::ScreenState;
use crate::geometry::Rect;

/// What a picture knows of images.
#[derive(Clone, Default)]
pub(crate) struct Graphics {
    /// `None` until the app has sent an image.
    gallery: Option<Arc<Gallery>>,
    visible: OnceLock<Arc<[Image]>>,
}

impl Graphics {
    pub(crate) fn new(gallery: Option<Arc<Gallery>>) -> Self {
        Self {
            gallery,
            visible: OnceLock::new(),
        }
    }
}

impl ScreenState {
    /// The images that can be seen, from the lowest to the topmost.
    ///
    /// ```
    /// let mut terminal = tui_harness::Emulator::new(20, 5)?;
    /// terminal.feed(b"\x1b[2;3H\x1bPq#1;2;100;0;0!15~\x1b\\"); // a red Sixel bar
    /// let screen = terminal.screen();
    /// let bar = &screen.images()[0];
    /// assert_eq!((bar.position(), bar.pixel_size()), ((1, 2), (15, 6)));
    /// assert_eq!(bar.pixel(0, 0), Some([255, 0, 0, 255]));
    /// # tui_harness::Result::<()>::Ok(())
    /// ```
    pub fn images(&self) -> &[Image] {
        let Graphics { gallery, visible } = self.graphics();
        gallery.as_ref().map_or(&[], |gallery| {
            visible.get_or_init(|| gallery.visible(self).into())
        })
    }

    /// Why each of the last 16 refused images was not shown: too large, malformed or unsupported.
    pub fn refused_images(&self) -> &[String] {
        self.graphics()
            .gallery
            .as_ref()
            .map_or(&[], |gallery| &gallery.refusals)
    }

    /// The images, less the given columns of the given rows.
    pub(super) fn graphics_without(&self, spans: &[(u16, Range<u16>)]) -> Graphics {
        self.graphics_of(|image| image.without(spans))
    }

    pub(super) fn graphics_within(&self, rect: Rect) -> Graphics {
        self.graphics_of(|image| image.within(rect))
    }

    fn graphics_of(&self, part: impl Fn(&Image) -> Option<Image>) -> Graphics {
        let graphics = Graphics::new(self.graphics().gallery.clone());
        if graphics.gallery.is_some() {
            graphics
                .visible
                .get_or_init(|| self.images().iter().filter_map(part).collect());
        }
        graphics
    }

    /// The same picture with kitty's placeholder characters blank. Their marks and colours hold an
    /// image's id, which apps choose at random.
    pub(crate) fn without_placeholders(&self) -> Self {
        if self.graphics().gallery.is_none() {
            return self.clone();
        }
        let rows = 0..self.size().1;
        let cells = rows.flat_map(|row| {
            placeholder::in_row(self.row(row)).map(move |(col, _)| (row, col..col + 1))
        });
        let mut blanked = self.overwritten(cells, ' ');
        blanked.set_graphics(self.graphics_without(&[]));
        blanked
    }
}
