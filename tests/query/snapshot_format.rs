//! Users have committed these texts. If one of these tests fails, mend the code and not the test.

use crate::{play, random_output};

#[test]
fn a_plain_snapshot_is_the_text_in_a_box() {
    assert_eq!(
        play((8, 4), "\r\n  漢e\u{301}\r\n│ \"a\\ │").to_string(),
        "\
┌────────┐
│        │
│  漢e\u{301}   │
││ \"a\\ │ │
│        │
└────────┘ 8x4",
    );
}

#[test]
fn a_plain_snapshot_has_no_colour_and_no_cursor() {
    let red = play((4, 1), "\x1b[31mX");
    let green = play((4, 1), "\x1b[32mX\r");
    assert_eq!(red.to_string(), green.to_string());
    assert_ne!(red.styled().to_string(), green.styled().to_string());
}

#[test]
fn a_styled_snapshot_spells_every_style() {
    let output = [
        "\x1b[30ma\x1b[31mb\x1b[32mc\x1b[33md\x1b[34me\x1b[35mf\x1b[36mg\x1b[37mh",
        "\x1b[91;48;5;208mi\x1b[0;38;2;1;2;255mj",
        "\x1b[1;2;3;4;5;7;8;9;53mk",
        "\x1b[21ml\x1b[4:3mm\x1b[4:4mn\x1b[4:5;58;5;1mo",
        "\x1b]8;;https://example.com/\"\x07p\\\x1b]8;;\x07\x1b[6 q\x1b[?5h",
    ];
    assert_eq!(
        play((8, 5), &output.join("\x1b[m\r\n"))
            .styled()
            .to_string(),
        r#"┌────────┐
│abcdefgh│
│ij      │
│k       │
│lmno    │
│p\      │
└────────┘ 8x5
cursor: row 4, col 2, bar
screen: reverse
row 0, col 0 "a": fg=black
row 0, col 1 "b": fg=red
row 0, col 2 "c": fg=green
row 0, col 3 "d": fg=yellow
row 0, col 4 "e": fg=blue
row 0, col 5 "f": fg=magenta
row 0, col 6 "g": fg=cyan
row 0, col 7 "h": fg=white
row 1, col 0 "i": fg=bright-red bg=208
row 1, col 1 "j": fg=#0102ff
row 2, col 0 "k": bold dim italic underline blink reverse hidden strike overline
row 3, col 0 "l": underline=double
row 3, col 1 "m": underline=curly
row 3, col 2 "n": underline=dotted
row 3, col 3 "o": underline=dashed underline-color=red
row 4, col 0-1 "p\\": link="https://example.com/\"""#,
    );
}

#[test]
fn blanks_join_the_words_whose_style_would_not_show_on_them() {
    let output = [
        "\x1b[?25l\x1b[31m no\x1b[m  \x1b[31mway ",
        "\x1b[30;42m a \x1b[1mb c\x1b[K",
        "\x1b[4ma\x1b[m \x1b[4mb",
        "\x1b[44m\x1b[K",
    ];
    insta::assert_snapshot!(play((10, 4), &output.join("\x1b[m\r\n")).styled(), @r#"
    ┌──────────┐
    │ no  way  │
    │ a b c    │
    │a b       │
    │          │
    └──────────┘ 10x4
    row 0, col 1-7 "no  way": fg=red
    row 1, col 0-2 "a": fg=black bg=green
    row 1, col 3-9 "b c": fg=black bg=green bold
    row 2, col 0 "a": underline
    row 2, col 2 "b": underline
    row 3, col 0-9: bg=blue
    "#);
}

#[test]
fn how_a_picture_was_drawn_does_not_show() {
    let printed = play((6, 1), "\x1b[?25l\x1b[1;31ma b   ");
    let addressed = play((6, 1), "\x1b[?25l\x1b[1;31m\x1b[3Gb\ra");
    assert_eq!(printed.styled().to_string(), addressed.styled().to_string());
}

#[test]
fn a_character_that_would_break_or_reorder_the_line_is_listed_below() {
    insta::assert_snapshot!(play((4, 1), "a\u{61c}b\u{2028}"), @r#"
    ┌────┐
    │ab� │
    └────┘ 4x1
    text: row 0, col 0 is "a\u{61c}"
    text: row 0, col 2 is "\u{2028}"
    "#);
}

#[test]
fn trimming_and_dedenting_change_nothing() {
    for seed in 0..300 {
        let screen = play((7, 4), &random_output(&mut fastrand::Rng::with_seed(seed)));
        let text = screen.styled().to_string();
        assert!(
            text.split('\n')
                .all(|line| !line.is_empty() && line == line.trim()),
            "{text}"
        );
        assert!(
            !text.contains(['\r', '\t', '\u{61c}', '\u{2028}']),
            "{text:?}"
        );
    }
}

#[test]
fn debug_shows_row_numbers_the_cursor_and_styles() {
    insta::assert_debug_snapshot!(play((6, 2), "\x1b[1mhi\x1b[?25l"), @r#"
    ScreenState
       ┌──────┐
     0 │hi    │
     1 │      │
       └──────┘ 6x2, cursor at row 0, col 2 (hidden)
    row 0, col 0-1 "hi": bold
    "#);
}

#[test]
fn debug_of_a_huge_screen_leaves_out_empty_rows_and_far_columns() {
    let text = format!("{:?}", play((2000, 2000), "top\x1b[1500;1Hlow"));
    let lines: Vec<_> = text.lines().collect();
    assert_eq!(lines.len(), 7);
    assert_eq!(lines[3], "     ┆ rows 1 to 1498 left out");
    assert_eq!(lines[4], format!("1499 │{:300}…", "low"));
}
