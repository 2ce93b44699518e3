use crate::{base64, gradient_png, iterm2, listed, play};

#[test]
fn sizes_are_in_cells_pixels_or_percent() {
    for (arguments, cells) in [
        ("", "2x2"),
        ("width=4", "4x4"),
        ("height=60px", "3x3"),
        ("width=50%;height=1", "6x1"),
        ("width=4;height=auto;preserveAspectRatio=0", "4x2"),
    ] {
        assert_eq!(
            listed(&iterm2(&format!("inline=1;{arguments}"))),
            [format!("iterm2 20x40 px, {cells} at row 0, col 0")]
        );
    }
}

#[test]
fn the_cursor_ends_after_the_image_unless_told_not_to() {
    assert_eq!(play(&iterm2("inline=1")).cursor_position(), (1, 2));
    assert_eq!(
        play(&iterm2("inline=1;doNotMoveCursor=1")).cursor_position(),
        (0, 0)
    );
}

#[test]
fn a_file_can_come_in_parts() {
    let png = gradient_png(20, 40);
    let parts: String = png
        .chunks(90)
        .map(|part| format!("\x1b]1337;FilePart={}\x07", base64(part)))
        .collect();
    play(&format!(
        "\x1b]1337;MultipartFile=inline=1\x07{parts}\x1b]1337;FileEnd\x07"
    ))
    .ensure_image_matches(&png, 0.0)
    .unwrap();
}

#[test]
fn a_download_is_not_shown_and_another_format_is_refused() {
    assert!(listed(&iterm2("name=eA==")).is_empty());
    let screen = play(&format!(
        "\x1b]1337;File=inline=1:{}\x07",
        base64(b"GIF89a and so on")
    ));
    assert!(screen.refused_images()[0].starts_with("iterm2: it is not a whole PNG"));
}
