//! Puts a Sixel or iTerm2 image into the cells.

use std::sync::Arc;

use crate::emulator::terminal::Terminal;
use crate::screen::images::{Placement, Tile};
use crate::screen::{Extra, Slot};

/// Where an image goes.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    /// At the cursor, which goes down to the image's last row and scrolls the screen if need be.
    Cursor,
    /// At this `(row, col)`, cut at the bottom of the screen. The cursor stays.
    Fixed(usize, usize),
}

impl Terminal {
    /// `hides_text` says whether the image is opaque somewhere in its cell at `(row, col)`.
    pub(super) fn lay_tiles(
        &mut self,
        placement: Placement,
        anchor: Anchor,
        hides_text: impl Fn(&Placement, u16, u16) -> bool,
    ) {
        let placement = Arc::new(placement);
        let serial = self.images.add_tiled(Arc::clone(&placement));
        let (cols, rows) = (placement.cells.0 as usize, placement.cells.1 as usize);
        for index in 0..rows {
            let (row, left) = match anchor {
                Anchor::Fixed(top, _) if top + index >= self.height => break,
                Anchor::Fixed(top, left) => (top + index, left),
                Anchor::Cursor => {
                    if index > 0 {
                        let (before, scrolls) =
                            (self.cursor.row, self.cursor.row == self.margins.bottom);
                        self.ind();
                        if self.cursor.row == before && !scrolls {
                            break;
                        }
                    }
                    // Rows that are bound to scroll away are not worth their tiles.
                    if index >= self.height && index + self.height < rows {
                        continue;
                    }
                    (self.cursor.row, self.cursor.col)
                }
            };
            let line = self.grid.row_mut(row);
            for (offset, col) in (0..).zip(left..(left + cols).min(self.width)) {
                let tile = Tile {
                    serial,
                    row: index as u16,
                    col: offset,
                };
                if hides_text(&placement, tile.row, tile.col) {
                    line.fill(
                        col..col + 1,
                        Slot::blank(line.slot(col).style().colors_only()),
                    );
                }
                let kept = line
                    .extra(col)
                    .map(|extra| Extra::clone(extra))
                    .unwrap_or_default();
                line.set_extra(
                    col,
                    Some(Arc::new(Extra {
                        tile: Some(tile),
                        ..kept
                    })),
                );
            }
        }
    }

    /// Moves the cursor past `cols` columns of an image, to the next row if there is no room.
    pub(super) fn pass_image(&mut self, cols: u32) {
        if self.cursor.col + cols as usize > self.margins.right {
            self.cr();
            self.ind();
        } else {
            self.cuf(cols as usize);
        }
    }
}
