use crate::{base64, gradient, gradient_png, kitty, listed, play, replies};

const AT_ORIGIN: &str = "kitty 20x40 px, 2x2 at row 0, col 0";

fn command(keys: &str) -> String {
    format!("\x1b_G{keys}\x1b\\")
}

#[test]
fn every_format_gives_the_same_pixels() {
    let (rgb, png) = (gradient(20, 40), gradient_png(20, 40));
    let rgba: Vec<_> = rgb
        .chunks(3)
        .flat_map(|pixel| [pixel[0], pixel[1], pixel[2], 255])
        .collect();
    let zlib = |bytes| miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6);
    for (keys, bytes) in [
        ("f=24,s=20,v=40", rgb.clone()),
        ("s=20,v=40", rgba),
        ("f=100", png.clone()),
        ("f=24,s=20,v=40,o=z", zlib(&rgb)),
        ("f=100,o=z", zlib(&png)),
    ] {
        let chunks: String = bytes
            .chunks(100)
            .map(|chunk| command(&format!("m=1;{}", base64(chunk))))
            .collect();
        let in_chunks = command(&format!("a=T,{keys},m=1")) + &chunks + &command("m=0");
        for output in [
            command(&format!("a=T,{keys};{}", base64(&bytes))),
            in_chunks,
        ] {
            play(&output).ensure_image_matches(&png, 0.0).unwrap();
        }
    }
}

#[test]
fn replies_follow_the_protocol() {
    for (output, reply) in [
        (kitty("a=q,i=31"), "i=31;OK"),
        (kitty("a=T,i=5,p=7"), "i=5,p=7;OK"),
        (kitty("I=9"), "i=1,I=9;OK"),
        (kitty("i=1,I=9"), "i=1,I=9;EINVAL"),
        (command("a=p,i=4"), "i=4;ENOENT"),
        (command("i=2,q=1,s=9,v=9;AAAA"), "i=2;ENODATA"),
        (command("i=2,f=100;AAAA"), "i=2;EBADPNG"),
        (command("a=T,i=3,t=f,f=100;L3RtcC94"), "i=3;EBADF"),
        (command("a=q,i=3,t=s,s=1,v=1;L3g="), "i=3;EBADF"),
        (command("a=f,i=3"), "i=3;EINVAL"),
    ] {
        assert!(
            replies(&output).starts_with(&format!("\x1b_G{reply}")),
            "{reply}: {:?}",
            replies(&output)
        );
    }
    for silent in [
        kitty("a=T"),
        kitty("i=1,q=1"),
        command("a=p,i=4,q=2"),
        command("a=d,d=i,i=4"),
    ] {
        assert_eq!(replies(&silent), "");
    }
    assert!(replies(&(kitty("a=q,i=1,q=1") + &command("a=p,i=1"))).contains("ENOENT"));
}

#[test]
fn placements_have_their_size_and_move_the_cursor() {
    for (keys, shown, cursor) in [
        ("a=T", AT_ORIGIN, (1, 2)),
        ("a=T,C=1", AT_ORIGIN, (0, 0)),
        ("a=T,c=5,r=1", "kitty 20x40 px, 5x1 at row 0, col 0", (0, 5)),
        ("a=T,c=4", "kitty 20x40 px, 4x4 at row 0, col 0", (3, 4)),
        ("a=T,X=1", "kitty 20x40 px, 3x2 at row 0, col 0", (1, 3)),
        ("a=T,x=10,h=5", "kitty 10x5 px, 1x1 at row 0, col 0", (0, 1)),
    ] {
        assert_eq!(
            (listed(&kitty(keys)), play(&kitty(keys)).cursor_position()),
            (vec![shown.to_owned()], cursor)
        );
    }
    assert_eq!(
        play(&kitty("a=T,x=10")).images()[0].pixel(0, 0),
        Some([127, 0, 128, 255])
    );
}

#[test]
fn a_placement_id_moves_its_image_and_a_new_image_replaces_all() {
    let twice = kitty("a=T,i=1,p=1") + &command("a=p,i=1,p=1");
    assert_eq!(listed(&twice), ["kitty 20x40 px, 2x2 at row 1, col 2"]);
    assert_eq!(listed(&(twice.clone() + &command("a=p,i=1"))).len(), 2);
    assert!(listed(&(twice + &kitty("i=1"))).is_empty());
}

#[test]
fn an_image_floats_over_text_and_scrolls() {
    let after = |more: &str| listed(&(kitty("a=T") + more));
    for untouched in [
        "\x1b[Hxx\x1b[K\x1b[J",
        "\x1b[?1049h\x1b[?1049l",
        "\x1b[2;6r\x1b[S",
    ] {
        assert_eq!(after(untouched), [AT_ORIGIN]);
    }
    assert_eq!(
        after("\x1b[S"),
        ["kitty 20x40 px, 2x1 at row 0, col 0, 2 of 4 cells"]
    );
    assert_eq!(
        after("\x1b[1;3r\x1b[2T"),
        ["kitty 20x40 px, 2x1 at row 2, col 0, 2 of 4 cells"]
    );
    for gone in ["\x1b[2J", "\x1b[2S", "\x1b[?1049h", "\x1bc"] {
        assert!(after(gone).is_empty(), "{gone:?}");
    }
}

#[test]
fn each_kind_of_delete_takes_what_it_names() {
    let two = kitty("a=T,i=1,p=3,C=1") + "\x1b[4;7H" + &kitty("a=T,I=8,z=5,C=1");
    let remaining = |keys: &str| {
        let screen = play(&(two.clone() + &command(&format!("a=d,{keys}"))));
        screen
            .images()
            .iter()
            .map(|image| image.position().0)
            .collect::<Vec<_>>()
    };
    for keys in [
        "d=n,I=8",
        "d=c",
        "d=p,x=8,y=5",
        "d=q,x=7,y=4,z=5",
        "d=x,x=7",
        "d=y,y=4",
        "d=z,z=5",
        "d=r,x=2,y=9",
    ] {
        assert_eq!(remaining(keys), [0], "{keys}");
    }
    assert_eq!(remaining("d=i,i=1,p=3"), [3]);
    assert_eq!(remaining("d=i,i=1,p=4"), [0, 3]);
    assert!(remaining("").is_empty());
    for (letter, again) in [('i', 1), ('I', 0)] {
        let output =
            kitty("a=T,i=1") + &command(&format!("a=d,d={letter},i=1")) + &command("a=p,i=1");
        assert_eq!(listed(&output).len(), again);
    }
}

#[test]
fn placeholders_show_a_virtual_placement() {
    let draw = |id: u32| {
        let (high, low) = (["\u{305}", "\u{30d}"][id as usize >> 24], id & 0xff);
        let row = |mark| format!("\u{10eeee}{mark}\u{305}{high}\u{10eeee}");
        kitty(&format!("a=T,U=1,i={id}"))
            + &format!(
                "\x1b[38;5;{low}m\x1b[2;4H{}\x1b[3;4H{}",
                row('\u{305}'),
                row('\u{30d}')
            )
    };
    assert_eq!(listed(&draw(7)), ["kitty 20x40 px, 2x2 at row 1, col 3"]);
    assert_eq!(
        listed(&(draw(7) + "\x1b[2K")),
        ["kitty 20x40 px, 2x1 at row 1, col 3, 2 of 4 cells"]
    );
    assert_eq!(listed(&(draw(7) + &command("a=d"))).len(), 1);
    assert!(listed(&(draw(7) + &command("a=d,d=i,i=7"))).is_empty());
    assert_eq!(
        play(&draw(7)).styled().to_string(),
        play(&draw(1 << 24 | 99)).styled().to_string()
    );
}

#[test]
fn images_stack_by_depth_and_then_by_id() {
    let at =
        |row: u16, keys: &str| format!("\x1b[{}H", row + 1) + &kitty(&format!("a=T,C=1{keys}"));
    let screen = play(&[at(0, ",i=9"), at(1, ",i=2"), at(2, ""), at(3, ",i=12,z=-1")].concat());
    let rows: Vec<_> = screen
        .images()
        .iter()
        .map(|image| image.position().0)
        .collect();
    assert_eq!(rows, [3, 2, 1, 0]);
}
