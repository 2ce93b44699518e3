//! Images in the SVG.

use super::{HEIGHT, WIDTH, left, top};
use crate::screen::ScreenState;

/// Draws the images that lie under the text, or those over it, each cut to the cells that show it.
pub(super) fn write(svg: &mut String, screen: &ScreenState, under_text: bool) {
    for (index, image) in screen
        .images()
        .iter()
        .enumerate()
        .filter(|(_, image)| (image.z() < 0) == under_text)
    {
        *svg += &format!("<clipPath id=\"image-{index}\"><path d=\"");
        for (row, cols) in image.spans() {
            let width = left(cols.end - cols.start);
            *svg += &format!(
                "M{} {}h{width}v{HEIGHT}h-{width}z",
                left(cols.start),
                top(*row)
            );
        }
        let [x, y, width, height] = image.frame(screen.cell_size());
        let [x, width] = [x, width].map(|cells| cells * f64::from(WIDTH));
        let [y, height] = [y, height].map(|cells| cells * f64::from(HEIGHT));
        *svg += &format!(
            "\"/></clipPath>\n<image x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
             preserveAspectRatio=\"none\" clip-path=\"url(#image-{index})\" href=\"{}\"/>\n",
            image.data_url()
        );
    }
}
