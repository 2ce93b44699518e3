//! The image protocols. `no_images.rs` stands in for this module without the feature.

mod iterm2;
mod kitty;
mod kitty_command;
mod kitty_delete;
mod payload;
mod sixel;
mod sixel_data;
mod store;
mod tiles;

use std::ops::Range;

pub(super) use store::Images;

use super::options::Query;
use super::parser::Csi;
use super::terminal::Terminal;
use crate::screen::images::{ImageProtocol, MAX_SIDE};

/// The most bytes kept of a string that carries an image.
pub(super) const MAX_IMAGE_STRING: usize = 96 << 20;

impl Terminal {
    fn offers(&self, protocol: ImageProtocol) -> bool {
        self.options.image_protocols().contains(&protocol)
    }

    /// Whether DA1 names Sixel.
    pub(super) fn offers_sixel(&self) -> bool {
        self.offers(ImageProtocol::Sixel)
    }

    /// XTSMGRAPHICS. The values can be read, and a reset leaves them as they are; none can be set.
    pub(super) fn graphics_attribute(&mut self, csi: &Csi) {
        let (width, height) = self.cell_pixels();
        let screen =
            [self.width as u32 * width, self.height as u32 * height].map(|side| side.min(MAX_SIDE));
        let status = match (csi.get(0), csi.get(1)) {
            _ if !self.offers_sixel() => "3".to_owned(),
            (1, 1 | 2 | 4) => format!("0;{}", sixel_data::REGISTERS),
            (2, 1 | 2) => format!("0;{};{}", screen[0], screen[1]),
            (2, 4) => "0;4096;4096".to_owned(),
            (1 | 2, 3) | (3, _) => "3".to_owned(),
            (1 | 2, _) => "2".to_owned(),
            _ => "1".to_owned(),
        };
        self.answer(
            Query::Graphics,
            csi,
            &format!("\x1b[?{};{status}S", csi.get(0)),
        );
    }

    /// The private mode with this number, if it belongs to an image protocol.
    pub(super) fn image_mode(&mut self, mode: u16) -> Option<&mut bool> {
        let offered = self.offers_sixel();
        let sixel = &mut self.images.sixel;
        match mode {
            80 if offered => Some(&mut sixel.at_origin),
            1070 if offered => Some(&mut sixel.private_registers),
            8452 if offered => Some(&mut sixel.cursor_to_the_right),
            _ => None,
        }
    }

    /// Whole `rows` of the screen that is shown have moved down by `by`, or up if it is negative.
    /// A kitty image moves along if it lies within them, and is cut at their edges.
    #[inline(always)]
    pub(super) fn images_scrolled(&mut self, rows: Range<usize>, by: isize) {
        if self.images.gallery.is_some() {
            // One that hangs over the bottom of the screen scrolls into view.
            let end = if rows.end == self.height {
                i32::MAX
            } else {
                rows.end as i32
            };
            self.move_floating(
                self.modes.alternate_screen,
                rows.start as i32..end,
                by as i32,
            );
        }
    }

    /// The screen that is shown has been erased as a whole.
    pub(super) fn images_cleared(&mut self) {
        let alternate = self.modes.alternate_screen;
        if self
            .images
            .floating()
            .iter()
            .any(|image| image.on_alternate == alternate)
        {
            self.images
                .gallery_mut()
                .floating
                .retain(|image| image.on_alternate != alternate);
        }
    }

    /// The size has changed, and the main screen's cursor has moved down by `by` rows.
    pub(super) fn images_resized(&mut self, by: isize) {
        self.move_floating(false, 0..i32::MAX, by as i32);
    }

    fn move_floating(&mut self, on_alternate: bool, rows: Range<i32>, by: i32) {
        if self.images.floating().is_empty() {
            return;
        }
        let height = self.height as i32;
        self.images.gallery_mut().floating.retain_mut(|image| {
            if image.on_alternate != on_alternate
                || image.rows.start < rows.start
                || image.rows.end > rows.end
            {
                return true;
            }
            image.origin.0 += by;
            image.rows =
                (image.rows.start + by).max(rows.start)..(image.rows.end + by).min(rows.end);
            !image.rows.is_empty() && image.rows.start < height
        });
    }

    fn cell_pixels(&self) -> (u32, u32) {
        (
            self.options.cell_size.0.into(),
            self.options.cell_size.1.into(),
        )
    }
}

/// `value * numerator / denominator`, rounded, and at least 1.
fn scaled(value: u32, numerator: u32, denominator: u32) -> u32 {
    let exact = (u64::from(value) * u64::from(numerator) + u64::from(denominator / 2))
        / u64::from(denominator);
    exact.clamp(1, u32::MAX.into()) as u32
}

/// The position and size of `picture` when it is as large as fits in the middle of `frame`.
fn fitted(picture: (u32, u32), frame: (u32, u32)) -> ((u32, u32), (u32, u32)) {
    let size = (
        scaled(picture.0, frame.1, picture.1).min(frame.0),
        scaled(picture.1, frame.0, picture.0).min(frame.1),
    );
    (((frame.0 - size.0) / 2, (frame.1 - size.1) / 2), size)
}
