//! Every image that the terminal has placed, and which of them can be seen.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::bitmap::Bitmap;
use super::image::{Image, ImageProtocol};
use super::placeholder;
use crate::screen::{Row, ScreenState};

/// Pixels, and how they are laid over cells. Pairs are `(x, y)` or `(width, height)`.
#[derive(PartialEq)]
pub(crate) struct Placement {
    pub(crate) protocol: ImageProtocol,
    pub(crate) bitmap: Arc<Bitmap>,
    /// The part of the bitmap that is shown.
    pub(crate) source_at: (u32, u32),
    pub(crate) source_size: (u32, u32),
    /// Where that is drawn, in pixels from the top left of the first cell.
    pub(crate) drawn_at: (u32, u32),
    pub(crate) drawn_size: (u32, u32),
    pub(crate) cells: (u32, u32),
    pub(crate) z: i32,
}

/// One cell's piece of a Sixel or iTerm2 image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tile {
    pub(crate) serial: u64,
    pub(crate) row: u16,
    pub(crate) col: u16,
}

/// Names a kitty placement.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct KittyIds {
    /// An image sent without an id has one above all 32-bit ones.
    pub(crate) image: u64,
    /// 0 if the app gave none.
    pub(crate) placement: u32,
}

/// A kitty placement at a position.
#[derive(Clone)]
pub(crate) struct Floating {
    pub(crate) ids: KittyIds,
    pub(crate) placement: Arc<Placement>,
    pub(crate) on_alternate: bool,
    /// The `(row, col)` of its first cell.
    pub(crate) origin: (i32, i32),
    /// The rows of the screen that scrolling has left of it.
    pub(crate) rows: Range<i32>,
}

impl Floating {
    pub(crate) fn cols(&self) -> Range<i32> {
        self.origin.1..self.origin.1 + self.placement.cells.0 as i32
    }
}

#[derive(Clone, Default)]
pub(crate) struct Gallery {
    /// What the tiles refer to, by serial number.
    pub(crate) tiled: BTreeMap<u64, Arc<Placement>>,
    pub(crate) floating: Vec<Floating>,
    /// What placeholder characters refer to.
    pub(crate) virtuals: Vec<(KittyIds, Arc<Placement>)>,
    pub(crate) refusals: Vec<String>,
}

/// A piece of an image in a cell. `key` tells the placements of a gallery apart.
pub(crate) struct Piece<'a> {
    key: (bool, u64),
    pub(crate) placement: &'a Arc<Placement>,
    /// The cell's column on the screen, and its `(row, col)` in the image.
    col: u16,
    place: (u16, u16),
}

impl Gallery {
    /// The tiles and placeholders of a row that show something.
    pub(crate) fn pieces<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = Piece<'a>> {
        let tiles = (0..).zip(row.extras()).filter_map(|(col, extra)| {
            let tile = extra.as_ref()?.tile?;
            let placement = self.tiled.get(&tile.serial)?;
            Some(Piece {
                key: (false, tile.serial),
                placement,
                col,
                place: (tile.row, tile.col),
            })
        });
        let placeholders = placeholder::in_row(row).filter_map(|(col, cell)| {
            let wanted = |ids: &KittyIds| {
                ids.image == u64::from(cell.image) && [0, ids.placement].contains(&cell.placement)
            };
            let index = self.virtuals.iter().position(|(ids, _)| wanted(ids))?;
            let placement = &self.virtuals[index].1;
            let inside =
                u32::from(cell.col) < placement.cells.0 && u32::from(cell.row) < placement.cells.1;
            inside.then_some(Piece {
                key: (true, index as u64),
                placement,
                col,
                place: (cell.row, cell.col),
            })
        });
        tiles.chain(placeholders)
    }

    pub(super) fn visible(&self, screen: &ScreenState) -> Vec<Image> {
        let (width, height) = screen.size();
        // Pieces of one placement that have moved apart are separate images.
        let mut groups = BTreeMap::new();
        for row in 0..height {
            for Piece {
                key,
                placement,
                col,
                place,
            } in self.pieces(screen.row(row))
            {
                let origin = (
                    i32::from(row) - i32::from(place.0),
                    i32::from(col) - i32::from(place.1),
                );
                let (_, spans): &mut (_, Vec<(u16, Range<u16>)>) = groups
                    .entry((key, origin))
                    .or_insert((placement, Vec::new()));
                match spans.last_mut() {
                    Some((last_row, cols)) if *last_row == row && cols.end == col => cols.end += 1,
                    _ => spans.push((row, col..col + 1)),
                }
            }
        }
        let in_cells = groups
            .into_iter()
            .map(|((_, origin), (placement, spans))| (placement, origin, spans));
        let clip = |range: &Range<i32>, end: u16| {
            range.start.clamp(0, end.into()) as u16..range.end.clamp(0, end.into()) as u16
        };
        let mut shown: Vec<_> = self
            .floating
            .iter()
            .filter(|image| image.on_alternate == screen.modes().alternate_screen)
            .collect();
        // At one depth the lower id lies below. An image that was sent without one has id 0.
        shown.sort_by_key(|image| u32::try_from(image.ids.image).unwrap_or(0));
        let floating = shown.into_iter().map(|image| {
            let spans = clip(&image.rows, height).map(|row| (row, clip(&image.cols(), width)));
            (&image.placement, image.origin, spans.collect())
        });
        let all = in_cells.chain(floating);
        let mut images: Vec<_> = all
            .filter_map(|(placement, origin, spans)| Image::new(placement, origin, spans))
            .collect();
        images.sort_by_key(Image::z);
        images
    }
}
