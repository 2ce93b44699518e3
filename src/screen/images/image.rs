//! One image that can be seen.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use base64::Engine;

use super::gallery::Placement;
use crate::geometry::Rect;

/// A way to send pictures to a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImageProtocol {
    /// DEC's Sixel.
    Sixel,
    /// The kitty graphics protocol.
    Kitty,
    /// iTerm2's inline images.
    Iterm2,
}

/// `sixel`, `kitty` or `iterm2`.
impl fmt::Display for ImageProtocol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sixel => "sixel",
            Self::Kitty => "kitty",
            Self::Iterm2 => "iterm2",
        })
    }
}

type Span = (u16, Range<u16>);

/// An image on the screen, or what scrolling and erasing have left of it.
#[derive(Clone, PartialEq)]
pub struct Image {
    placement: Arc<Placement>,
    /// The `(row, col)` of the whole image's first cell, which may be off the screen.
    origin: (i32, i32),
    /// The cells in which it shows, in reading order. There is at least one.
    spans: Vec<Span>,
}

impl Eq for Image {}

impl Image {
    /// The `(row, col)` of the top left of [`area`](Self::area).
    pub fn position(&self) -> (u16, u16) {
        let area = self.area();
        (area.row, area.col)
    }

    /// The smallest rectangle around the cells in which the image shows.
    pub fn area(&self) -> Rect {
        let (top, bottom) = (self.spans[0].0, self.spans[self.spans.len() - 1].0);
        let edges = |(left, right): (u16, u16), (_, cols): &Span| {
            (left.min(cols.start), right.max(cols.end))
        };
        let (left, right) = self.spans.iter().fold((u16::MAX, 0), edges);
        Rect::new(top, left, right - left, bottom + 1 - top)
    }

    /// Whether the image shows in the cell at `(row, col)`.
    pub fn covers(&self, row: u16, col: u16) -> bool {
        self.spans
            .iter()
            .any(|(at, cols)| *at == row && cols.contains(&col))
    }

    /// The `(width, height)` of the picture that the app sent, before any scaling to cells.
    pub fn pixel_size(&self) -> (u32, u32) {
        self.placement.source_size
    }

    /// The red, green, blue and alpha of a pixel of that picture, whether or not its cell still
    /// shows it. `None` outside [`pixel_size`](Self::pixel_size).
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        let (width, height) = self.pixel_size();
        (x < width && y < height).then(|| {
            self.line(y)[x as usize * 4..][..4]
                .try_into()
                .unwrap_or_default()
        })
    }

    /// How the app sent it.
    pub fn protocol(&self) -> ImageProtocol {
        self.placement.protocol
    }

    /// The picture as a PNG file, to look at or to keep for
    /// [`ensure_image_matches`](crate::ScreenState::ensure_image_matches).
    pub fn to_png(&self) -> Vec<u8> {
        let (width, height) = self.pixel_size();
        let pixels = (0..height)
            .map(|y| self.line(y))
            .collect::<Vec<_>>()
            .concat();
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        let written = encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&pixels));
        debug_assert!(
            written.is_ok(),
            "the size fits the pixels, and a vector takes them all"
        );
        file
    }

    /// `None` if it shows in no cell.
    pub(super) fn new(
        placement: &Arc<Placement>,
        origin: (i32, i32),
        mut spans: Vec<Span>,
    ) -> Option<Self> {
        spans.retain(|(_, cols)| !cols.is_empty());
        (!spans.is_empty()).then(|| Self {
            placement: Arc::clone(placement),
            origin,
            spans,
        })
    }

    pub(super) fn line(&self, y: u32) -> &[u8] {
        let Placement {
            bitmap,
            source_at,
            source_size,
            ..
        } = &*self.placement;
        bitmap.run(source_at.0, source_at.1 + y, source_size.0)
    }

    /// Below zero, the image is under the text.
    pub(crate) fn z(&self) -> i32 {
        self.placement.z
    }

    pub(crate) fn spans(&self) -> &[Span] {
        &self.spans
    }

    /// The left, top, width and height of the whole picture, in cells of `cell_size`.
    pub(crate) fn frame(&self, cell_size: (u16, u16)) -> [f64; 4] {
        let Placement {
            drawn_at,
            drawn_size,
            ..
        } = *self.placement;
        let (width, height) = (f64::from(cell_size.0), f64::from(cell_size.1));
        [
            f64::from(self.origin.1) + f64::from(drawn_at.0) / width,
            f64::from(self.origin.0) + f64::from(drawn_at.1) / height,
            f64::from(drawn_size.0) / width,
            f64::from(drawn_size.1) / height,
        ]
    }

    pub(crate) fn data_url(&self) -> String {
        "data:image/png;base64,".to_owned()
            + &base64::prelude::BASE64_STANDARD.encode(self.to_png())
    }

    /// Whether the two show the same pixels, wherever they are.
    pub(crate) fn same_picture(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.placement, &other.placement) || self.placement == other.placement
    }

    pub(crate) fn digest(&self) -> u32 {
        self.placement.bitmap.digest()
    }

    pub(super) fn without(&self, holes: &[Span]) -> Option<Self> {
        let mut spans = Vec::new();
        for (row, cols) in &self.spans {
            let mut cuts: Vec<_> = holes
                .iter()
                .filter(|(at, cut)| at == row && !cut.is_empty())
                .map(|(_, cut)| cut)
                .collect();
            cuts.sort_by_key(|cut| cut.start);
            let mut start = cols.start;
            for cut in cuts {
                spans.push((*row, start..cut.start.min(cols.end)));
                start = start.max(cut.end);
            }
            spans.push((*row, start..cols.end));
        }
        Self::new(&self.placement, self.origin, spans)
    }

    /// The part in `rect`, with positions that count from there.
    pub(super) fn within(&self, rect: Rect) -> Option<Self> {
        let shift = |col: u16| col.saturating_sub(rect.col).min(rect.width);
        let rows = self
            .spans
            .iter()
            .filter(|(row, _)| *row >= rect.row && row - rect.row < rect.height);
        let spans = rows.map(|(row, cols)| (row - rect.row, shift(cols.start)..shift(cols.end)));
        let origin = (
            self.origin.0 - i32::from(rect.row),
            self.origin.1 - i32::from(rect.col),
        );
        Self::new(&self.placement, origin, spans.collect())
    }
}

/// `sixel 40x40 px, 4x2 at row 1, col 3`, as in snapshots. If only some of its cells show it,
/// `, 6 of 8 cells` follows.
impl fmt::Display for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ((width, height), area) = (self.pixel_size(), self.area());
        write!(f, "{} {width}x{height} px, ", self.protocol())?;
        write!(
            f,
            "{}x{} at row {}, col {}",
            area.width, area.height, area.row, area.col
        )?;
        let shown: u32 = self.spans.iter().map(|(_, cols)| cols.len() as u32).sum();
        let all = self.placement.cells.0 * self.placement.cells.1;
        if shown < all {
            write!(f, ", {shown} of {all} cells")
        } else {
            Ok(())
        }
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({self})")
    }
}
