use tui_harness::{Rect, Result};

use crate::{gradient_png, kitty, play, red_sixel};

#[track_caller]
fn assert_fails(result: Result<()>, part: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(part), "{message}");
}

#[test]
fn regions_are_checked() -> Result<()> {
    let screen = play(&red_sixel());
    screen.ensure_images_within(Rect::new(0, 0, 3, 3))?;
    screen.ensure_no_image_in(Rect::new(0, 3, 9, 6))?;
    assert_fails(
        screen.ensure_images_within(Rect::new(0, 0, 2, 3)),
        "spills out of the region 2x3",
    );
    assert_fails(
        screen.ensure_no_image_in(Rect::new(2, 2, 1, 1)),
        "image: sixel 30x42 px",
    );
    Ok(())
}

#[test]
fn no_check_passes_for_lack_of_an_image() {
    let all = Rect::new(0, 0, 12, 6);
    assert_fails(play("").ensure_images_within(all), "no image");
    assert_fails(
        play("").ensure_image_matches(&gradient_png(1, 1), 255.0),
        "no image",
    );
    assert_fails(
        play("\x1bPq!99999~\x1b\\").ensure_no_image_in(all),
        "refused image: sixel",
    );
}

#[test]
fn pixels_are_compared_within_a_tolerance() -> Result<()> {
    let screen = play(&red_sixel());
    screen.ensure_image_matches(&screen.images()[0].to_png(), 0.0)?;
    screen.ensure_image_matches(&gradient_png(30, 42), 130.0)?;
    assert_fails(
        screen.ensure_image_matches(&gradient_png(30, 42), 10.0),
        "differs by 12",
    );
    assert_fails(
        screen.ensure_image_matches(b"no png", 10.0),
        "cannot read the expected picture",
    );
    assert_fails(
        screen.ensure_image_matches(&gradient_png(30, 42), f64::NAN),
        "tolerance",
    );
    Ok(())
}

#[test]
fn snapshots_list_images_and_respect_masks_and_regions() {
    let screen = play(&format!(
        "{}\x1b[1;6H{}\x1b[?25l",
        red_sixel(),
        kitty("a=T")
    ));
    let tail = |text: String| text.split_once('┘').unwrap().1.to_owned();
    assert_eq!(
        tail(screen.styled().to_string()),
        " 12x6\nimage: sixel 30x42 px, 3x3 at row 0, col 0, pixels 44fe3d6d\nimage: kitty 20x40 px, 2x2 at row 0, col 5, pixels 81aa7f51"
    );
    let masked = screen.masked(Rect::new(0, 0, 6, 6));
    assert_eq!(
        tail(masked.to_string()),
        " 12x6\nimage: kitty 20x40 px, 1x2 at row 0, col 6, 2 of 4 cells"
    );
    let part = screen.region(Rect::new(2, 1, 9, 2));
    assert_eq!(
        tail(part.to_string()),
        " 9x2\nimage: sixel 30x42 px, 2x1 at row 0, col 0, 2 of 9 cells"
    );
}

#[test]
fn screens_that_differ_in_pixels_are_unequal() {
    let blue = red_sixel().replace("100;0;0", "0;0;100");
    assert_eq!(play(&red_sixel()), play(&red_sixel()));
    assert!(
        play(&red_sixel())
            .diff(&play(&blue))
            .to_string()
            .contains("the images differ")
    );
}

#[test]
fn the_svg_holds_the_picture() {
    let screen = play(&red_sixel());
    let svg = screen.to_svg();
    assert!(
        svg.contains(r#"<image x="0.0" y="0.0" width="27.0" height="37.8""#),
        "{svg}"
    );
    assert!(svg.contains(&crate::base64(&screen.images()[0].to_png())));
}
