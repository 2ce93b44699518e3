//! Checks on the images of a screen.

use super::bitmap::Bitmap;
use super::image::Image;
use crate::error::{Result, TermTestError};
use crate::geometry::Rect;
use crate::screen::ScreenState;

impl ScreenState {
    /// Checks that there is an image, and that every image lies within `region`.
    pub fn ensure_images_within(&self, region: Rect) -> Result<()> {
        let spills = |image: &&Image| {
            image.spans().iter().any(|(row, cols)| {
                !region.contains(*row, cols.start) || !region.contains(*row, cols.end - 1)
            })
        };
        match self.images().iter().find(spills) {
            Some(image) => Err(self.mismatch(format!(
                "an image spills out of the region {region}: {image}"
            ))),
            None if self.images().is_empty() => Err(self.mismatch(format!(
                "no image is on the screen, so none is within {region}"
            ))),
            None => Ok(()),
        }
    }

    /// Checks that no image shows in `region`. It fails too if an image was refused, which a
    /// terminal with other limits might show there.
    pub fn ensure_no_image_in(&self, region: Rect) -> Result<()> {
        match self
            .images()
            .iter()
            .find(|image| image.within(region).is_some())
        {
            Some(image) => {
                Err(self.mismatch(format!("an image shows in the region {region}: {image}")))
            }
            None if !self.refused_images().is_empty() => {
                Err(self.mismatch(format!("a refused image may belong in {region}")))
            }
            None => Ok(()),
        }
    }

    /// Checks that an image has the size of the PNG file `png`, and its pixels within `tolerance`.
    ///
    /// The tolerance is the mean difference of red, green and blue over all pixels, from 0 (equal)
    /// to 255, with transparency counted. About 2 allows for Sixel's rounding, 10 for dithering.
    pub fn ensure_image_matches(&self, png: &[u8], tolerance: f64) -> Result<()> {
        if !(0.0..=255.0).contains(&tolerance) {
            return Err(TermTestError::invalid_use(format!(
                "the tolerance must be from 0 to 255, not {tolerance}"
            )));
        }
        let wanted = Bitmap::from_png(png).map_err(|refusal| {
            TermTestError::invalid_use(format!(
                "cannot read the expected picture: {}",
                refusal.reason
            ))
        })?;
        let same_size = self
            .images()
            .iter()
            .filter(|image| image.pixel_size() == wanted.size);
        let (width, height) = wanted.size;
        match same_size
            .map(|image| difference(image, &wanted))
            .min_by(f64::total_cmp)
        {
            Some(least) if least <= tolerance => Ok(()),
            Some(least) => Err(self.mismatch(format!(
                "the closest image differs by {least:.2}, more than {tolerance}"
            ))),
            None => Err(self.mismatch(format!(
                "no image on the screen has the expected {width}x{height} px"
            ))),
        }
    }

    fn mismatch(&self, headline: String) -> TermTestError {
        TermTestError::Mismatch {
            report: format!("{headline}\n{}", crate::render::framed(self)),
        }
    }
}

fn difference(image: &Image, wanted: &Bitmap) -> f64 {
    let (width, height) = wanted.size;
    let mut total = 0_u64;
    for y in 0..height {
        for (a, b) in image
            .line(y)
            .chunks_exact(4)
            .zip(wanted.run(0, y, width).chunks_exact(4))
        {
            // Each colour is weighed by its alpha, so that what cannot be seen does not count.
            let (alpha_a, alpha_b) = (u64::from(a[3]), u64::from(b[3]));
            for channel in 0..3 {
                let colour =
                    (u64::from(a[channel]) * alpha_a).abs_diff(u64::from(b[channel]) * alpha_b);
                total += colour.max(alpha_a.abs_diff(alpha_b) * 255);
            }
        }
    }
    total as f64 / (255.0 * 3.0 * f64::from(width) * f64::from(height))
}
