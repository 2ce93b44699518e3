use tui_harness::{Emulator, ImageProtocol, TerminalOptions};

use crate::{iterm2, kitty, listed, play, red_sixel, replies};

#[test]
fn pixels_are_decoded_and_measured() {
    let screen = play("\x1bP0;1q#1;2;100;0;50#2;1;240;50;100#1@!2A$#2?O-??@\x1b\\");
    let image = &screen.images()[0];
    assert_eq!(image.pixel_size(), (3, 7));
    let (pink, green, none) = (
        Some([255, 0, 128, 255]),
        Some([0, 255, 0, 255]),
        Some([0; 4]),
    );
    assert_eq!(
        [(0, 0), (1, 0), (2, 1), (1, 4), (2, 6), (3, 0)].map(|(x, y)| image.pixel(x, y)),
        [pink, none, pink, green, green, None]
    );
}

#[test]
fn a_declared_size_is_filled_with_the_background() {
    let screen = play("\x1bPq\"1;1;15;21#0;2;0;0;100#1@\x1b\\");
    assert_eq!(
        screen.images()[0].to_string(),
        "sixel 15x21 px, 2x2 at row 0, col 0"
    );
    assert_eq!(screen.images()[0].pixel(14, 20), Some([0, 0, 255, 255]));
}

#[test]
fn registers_are_private_unless_shared() {
    let colour = |mode| {
        play(&format!("{mode}\x1bPq#20;2;0;100;0\x1b\\\x1bPq#20~\x1b\\")).images()[0].pixel(0, 0)
    };
    assert_eq!(colour(""), Some([0, 0, 0, 255]));
    assert_eq!(colour("\x1b[?1070l"), Some([0, 255, 0, 255]));
}

#[test]
fn the_cursor_moves_as_in_xterm() {
    for (setup, position, cursor) in [
        ("\x1b[2;3H", (1, 2), (3, 2)),
        ("\x1b[6;3H", (3, 2), (5, 2)),
        ("\x1b[?8452h\x1b[2;3H", (1, 2), (3, 5)),
        ("\x1b[?80h\x1b[5;6H", (0, 0), (4, 5)),
    ] {
        let screen = play(&(setup.to_owned() + &red_sixel()));
        assert_eq!(
            (screen.images()[0].position(), screen.cursor_position()),
            (position, cursor),
            "{setup:?}"
        );
    }
}

#[test]
fn the_image_scrolls_and_is_erased_with_its_cells() {
    let after = |more: &str| listed(&(red_sixel() + more));
    assert_eq!(
        after("\x1b[S"),
        ["sixel 30x42 px, 3x2 at row 0, col 0, 6 of 9 cells"]
    );
    assert_eq!(
        after("\x1b[2;2Hx"),
        ["sixel 30x42 px, 3x3 at row 0, col 0, 8 of 9 cells"]
    );
    assert_eq!(
        after("\x1b[H\x1b[K"),
        ["sixel 30x42 px, 3x2 at row 1, col 0, 6 of 9 cells"]
    );
    assert_eq!(after(&format!("\x1b[H{}", red_sixel())), after(""));
    assert_eq!(after("\x1b[?1049h\x1b[?1049l"), after(""));
    for gone in ["\x1b[2J", "\x1b[3S", "\x1b[?1049h", "\x1bc"] {
        assert!(after(gone).is_empty(), "{gone:?}");
    }
}

#[test]
fn only_opaque_cells_hide_text() {
    assert_eq!(play("abc\r\x1bP0;1q!10?~\x1b\\").row_contents(0), "a c");
}

#[test]
fn support_is_advertised_only_where_it_is_offered() {
    assert!(replies("\x1b[c").contains(";4;"));
    assert_eq!(
        replies("\x1b[?1;1S\x1b[?2;1S"),
        "\x1b[?1;0;1024S\x1b[?2;0;120;120S"
    );
    for options in [
        TerminalOptions::new().with_image_protocols(&[]),
        TerminalOptions::new().with_extensions(false),
    ] {
        let mut terminal = Emulator::with_options(12, 6, options).unwrap();
        terminal.feed(
            [
                red_sixel(),
                kitty("a=T,i=1"),
                iterm2("inline=1"),
                "\x1b[c".to_owned(),
            ]
            .concat()
            .as_bytes(),
        );
        let replies = String::from_utf8(terminal.take_replies()).unwrap();
        assert!(
            replies.starts_with("\x1b[?") && !replies.contains(";4;"),
            "{replies:?}"
        );
        assert_eq!(terminal.screen(), play(""));
    }
    assert_eq!(
        play(&red_sixel()).images()[0].protocol(),
        ImageProtocol::Sixel
    );
}
