//! The delete command of the kitty graphics protocol.

use super::kitty_command::Command;
use crate::emulator::terminal::Terminal;
use crate::screen::images::{Floating, KittyIds, Refusal};

impl Terminal {
    /// A capital letter also frees each image that is left without a placement.
    pub(super) fn delete(&mut self, command: &Command) -> Result<(), Refusal> {
        let letter = command.letter('d', 'a');
        let mode = letter.to_ascii_lowercase();
        if !"acinpqrxyz".contains(mode) {
            return Err(Refusal::new("EINVAL", "unknown kind of delete"));
        }
        let named = self.kitty_image(command).map(|image| image.id);
        let range = u64::from(command.get('x'))..=command.get('y').into();
        let names_image = |id: u64| match mode {
            'i' | 'n' => named == Some(id),
            'r' => range.contains(&id),
            _ => false,
        };
        let names = |ids: KittyIds| {
            names_image(ids.image)
                && (mode == 'r' || [0, ids.placement].contains(&command.get('p')))
        };

        let (row, col) = match mode {
            'c' => (self.cursor.row as i32, self.cursor.col as i32),
            _ => (
                command.get('y').wrapping_sub(1).cast_signed(),
                command.get('x').wrapping_sub(1).cast_signed(),
            ),
        };
        let alternate = self.modes.alternate_screen;
        let hits = |image: &Floating| {
            let (in_row, in_col) = (image.rows.contains(&row), image.cols().contains(&col));
            let at_depth = image.placement.z == command.z();
            match mode {
                'i' | 'n' | 'r' => names(image.ids),
                _ if image.on_alternate != alternate => false,
                'c' | 'p' => in_row && in_col,
                'q' => in_row && in_col && at_depth,
                'x' => in_col,
                'y' => in_row,
                'z' => at_depth,
                _ => true,
            }
        };

        let mut touched: Vec<_> = self
            .images
            .stored
            .iter()
            .map(|image| image.id)
            .filter(|&id| names_image(id))
            .collect();
        let gallery = self.images.gallery_mut();
        touched.extend(
            gallery
                .floating
                .extract_if(.., |image| hits(image))
                .map(|image| image.ids.image),
        );
        gallery.virtuals.retain(|&(ids, _)| !names(ids));
        let placed = gallery
            .floating
            .iter()
            .map(|image| image.ids)
            .chain(gallery.virtuals.iter().map(|&(ids, _)| ids));
        let placed: Vec<_> = placed.map(|ids| ids.image).collect();
        // An image without an id can never be placed again.
        let frees = |id: u64| {
            (letter != mode || id > u64::from(u32::MAX))
                && touched.contains(&id)
                && !placed.contains(&id)
        };
        self.images.stored.retain(|image| !frees(image.id));
        Ok(())
    }
}
