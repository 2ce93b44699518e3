use crate::{base64, iterm2, kitty, play, red_sixel, terminal};

#[test]
fn an_image_past_the_limits_is_refused_and_listed() {
    let bomb = base64(&miniz_oxide::deflate::compress_to_vec_zlib(
        &[0; 1 << 16],
        6,
    ));
    for (output, reason) in [
        (
            "\x1bPq\"1;1;99999;99999~\x1b\\".to_owned(),
            "sixel: 99999x99999 is past the limit",
        ),
        (
            "\x1bPq!99999999999999~\x1b\\".to_owned(),
            "sixel: 4294967295x6 is past the limit",
        ),
        (
            "\x1b_Ga=T,s=4294967295,v=4294967295;AAAA\x1b\\".to_owned(),
            "kitty: 4294967295x4294967295 is past",
        ),
        (
            format!("\x1b_Ga=T,s=1,v=1,o=z;{bomb}\x1b\\"),
            "kitty: its data is not zlib, or too much",
        ),
        (
            kitty("a=T,r=4000000000"),
            "kitty: 0x4000000000 cells is past",
        ),
        (iterm2("inline=1;height=4000000000"), "iterm2: "),
    ] {
        let screen = play(&(output + "after"));
        assert_eq!(
            (screen.images().len(), screen.contents().as_str()),
            (0, "after")
        );
        assert!(
            screen.refused_images()[0].starts_with(reason),
            "{:?}",
            screen.refused_images()
        );
    }
}

#[test]
fn images_in_view_fill_the_memory_and_those_out_of_view_make_room() {
    let mut terminal = tui_harness::Emulator::new(20, 3).unwrap();
    // 64 MB each.
    let huge = "\x1bP0;1q\"1;1;4000;4000\x1b\\";
    terminal.feed(format!("\x1b[?47h{huge}\x1b[?47l{huge}{huge}").as_bytes());
    assert!(terminal.screen().refused_images()[0].contains("128 MiB"));
    terminal.feed(format!("\x1b[2J{huge}").as_bytes());
    assert_eq!(
        (
            terminal.screen().images().len(),
            terminal.screen().refused_images().len()
        ),
        (1, 1)
    );
}

#[test]
fn the_oldest_kitty_images_that_are_not_placed_are_forgotten() {
    let mut terminal = terminal(&kitty("a=T,i=1,q=1"));
    for id in 2..1100 {
        terminal.feed(format!("\x1b_Gi={id},q=1,f=24,s=1,v=1;AAAA\x1b\\").as_bytes());
    }
    assert_eq!(
        (
            terminal.screen().images().len(),
            terminal.take_replies().len()
        ),
        (1, 0)
    );
    terminal.feed(b"\x1b_Ga=p,i=2\x1b\\");
    assert!(terminal.take_replies().starts_with(b"\x1b_Gi=2;ENOENT"));
}

#[test]
fn cutting_the_stream_and_resizing_change_nothing_else() {
    let output = [red_sixel(), kitty("a=T,i=1"), iterm2("inline=1")].concat();
    let mut cut = terminal("");
    for byte in output.bytes() {
        cut.feed(&[byte]);
    }
    assert_eq!(
        (cut.screen(), cut.screen().images().len()),
        (play(&output), 3)
    );
    for (width, height) in [(1, 1), (3, 9), (40, 2)] {
        cut.resize(width, height).unwrap();
        let inside = |image: &tui_harness::Image| {
            image.area().col + image.area().width <= width
                && image.area().row + image.area().height <= height
        };
        assert!(cut.screen().images().iter().all(inside));
    }
}
