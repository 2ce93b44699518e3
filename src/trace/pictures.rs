//! The images of the viewer's screens. `viewer/data.js` describes the fields.

use std::collections::VecDeque;

use super::data::list;
use crate::render::json_string;
use crate::screen::ScreenState;
use crate::screen::images::Image;

/// The most pixels in one trace. The newest pictures are kept, and always the last.
const MAX_PIXELS: u64 = 4 << 20;
/// The most images that are drawn on one screen.
const MAX_IMAGES: usize = 256;

#[derive(Default)]
pub(super) struct Pictures {
    kept: VecDeque<Image>,
    pixels: u64,
    dropped: usize,
}

fn pixels(image: &Image) -> u64 {
    u64::from(image.pixel_size().0) * u64::from(image.pixel_size().1)
}

impl Pictures {
    /// The images of `screen`, as a member of its JSON object.
    pub(super) fn add(&mut self, screen: &ScreenState) -> String {
        let images = screen.images().iter().take(MAX_IMAGES).map(|image| {
            let spans = list(
                image
                    .spans()
                    .iter()
                    .map(|(row, cols)| format!("[{row},{},{}]", cols.start, cols.end)),
            );
            let (frame, label) = (
                image.frame(screen.cell_size()),
                json_string(&image.to_string()),
            );
            format!(
                r#"{{"picture":{},"frame":{frame:?},"spans":{spans},"label":{label}}}"#,
                self.index(image)
            )
        });
        format!(r#""images":{}"#, list(images.collect::<Vec<_>>()))
    }

    fn index(&mut self, image: &Image) -> usize {
        let recent = self
            .kept
            .iter()
            .rev()
            .take(MAX_IMAGES)
            .position(|kept| kept.same_picture(image));
        if recent.is_none() {
            self.pixels += pixels(image);
            while self.pixels > MAX_PIXELS
                && let Some(oldest) = self.kept.pop_front()
            {
                self.pixels -= pixels(&oldest);
                self.dropped += 1;
            }
            self.kept.push_back(image.clone());
        }
        self.dropped + self.kept.len() - 1 - recent.unwrap_or(0)
    }

    /// The pictures, as a member of the trace's JSON object.
    pub(super) fn member(&self) -> String {
        let dropped = std::iter::repeat_n("null".to_owned(), self.dropped);
        format!(
            r#""pictures":{}"#,
            list(
                dropped.chain(
                    self.kept
                        .iter()
                        .map(|image| format!("\"{}\"", image.data_url()))
                )
            )
        )
    }
}
