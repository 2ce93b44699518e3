use tui_harness::{Attrs, Color, Locator, Rect};

use crate::{found, play, random_output};

const RED: Color = Color::Indexed(1);
const NOTHING: [&str; 0] = [];

#[test]
fn columns_count_cells_not_characters() {
    let screen = play((20, 1), "漢e\u{301}👩‍🔬 OK");
    assert_eq!(found(&screen, "OK"), [r#""OK" at row 0, col 6"#]);
}

#[test]
fn matches_come_in_reading_order_and_do_not_overlap() {
    let screen = play((6, 2), "aaa\r\n aa");
    assert_eq!(
        found(&screen, "aa"),
        [r#""aa" at row 0, col 0"#, r#""aa" at row 1, col 1"#]
    );
}

#[test]
fn nth_counts_what_the_other_parts_leave() {
    let screen = play((10, 1), "x \x1b[31mx x");
    let second_red = Locator::text("x").nth(1).with_fg(RED);
    assert_eq!(found(&screen, second_red), [r#""x" at row 0, col 4"#]);
    assert_eq!(found(&screen, Locator::text("x").nth(usize::MAX)), NOTHING);
}

#[test]
fn a_style_must_hold_for_the_whole_match() {
    let screen = play((10, 1), "a\x1b[31maa\x1b[mb");
    assert_eq!(
        found(&screen, Locator::text("aa").with_fg(RED)),
        [r#""aa" at row 0, col 1"#]
    );
    assert_eq!(found(&screen, Locator::text("ab").with_fg(RED)), NOTHING);
}

#[test]
fn blanks_between_words_need_no_foreground_but_do_need_a_background() {
    let screen = play((10, 1), "\x1b[1;31;44mno\x1b[m \x1b[1;31;44mway");
    let text = || Locator::text("no way");
    assert_eq!(
        screen
            .find(text().with_fg(RED).with_attrs(Attrs::BOLD))
            .len(),
        1
    );
    assert_eq!(screen.find(text().with_bg(Color::Indexed(4))).len(), 0);
}

#[test]
fn a_style_alone_finds_each_stretch() {
    let screen = play(
        (12, 3),
        "one\r\n\x1b[7m two \x1b[m-\x1b[7m漢\x1b[m\r\n\x1b[44m\x1b[K",
    );
    assert_eq!(
        found(&screen, Locator::any().with_attrs(Attrs::REVERSE)),
        [r#"" two " at row 1, col 0"#, r#""漢" at row 1, col 6"#],
    );
    assert_eq!(
        found(&screen, Locator::any().with_bg(Color::Indexed(4))),
        [r#""            " at row 2, col 0"#],
    );
}

#[test]
fn any_without_a_style_finds_each_line_with_text() {
    let screen = play((5, 4), " a b\r\n\r\nwrapped");
    assert_eq!(
        found(&screen, Locator::any()),
        [r#""a b" at row 0, col 1"#, r#""wrapped" at row 2, col 0"#],
    );
}

#[test]
fn a_link_is_found_by_its_target() {
    let screen = play(
        (20, 1),
        "see \x1b]8;;https://example.com\x1b\\the docs\x1b]8;;\x1b\\ now",
    );
    let link = |url| Locator::any().with_link(url);
    assert_eq!(
        found(&screen, link("https://example.com")),
        [r#""the docs" at row 0, col 4"#]
    );
    assert_eq!(found(&screen, link("https://example.org")), NOTHING);
}

#[test]
fn a_region_hides_what_is_around_it() {
    let screen = play((10, 2), "OK  | OK\r\n漢字| OK");
    let right = Locator::text("OK").within(Rect::new(0, 5, 99, 99));
    assert_eq!(screen.find(&right).len(), 2);
    assert_eq!(
        found(&screen, right.within(Rect::new(1, 0, 10, 1))),
        [r#""OK" at row 1, col 6"#]
    );
    assert_eq!(
        found(&screen, Locator::any().within(Rect::new(1, 1, 2, 1))),
        NOTHING
    );
}

#[test]
fn a_rectangle_is_one_match() {
    let screen = play((6, 2), "ab cd\r\nef gh");
    assert_eq!(
        found(&screen, Rect::new(0, 3, 9, 9)),
        [r#""cd\ngh" at row 0, col 3"#]
    );
    assert_eq!(
        found(&screen, Rect::new(u16::MAX, u16::MAX, u16::MAX, u16::MAX)),
        NOTHING
    );
}

#[test]
fn the_scrollback_is_searched_only_when_asked() {
    let lines: Vec<_> = (1..=100).map(|n| n.to_string()).collect();
    let screen = play((10, 5), &lines.join("\r\n"));
    assert_eq!(found(&screen, "42"), NOTHING);
    let matches = screen.find(Locator::text("42").with_scrollback());
    assert_eq!(matches.len(), 1);
    assert_eq!(
        (matches[0].position(), matches[0].scrollback_position()),
        (None, Some((41, 0)))
    );
}

#[test]
fn a_wrap_joins_the_scrollback_to_the_main_screen_only() {
    let wrapped = Locator::text("abcdef").with_scrollback();
    assert_eq!(play((3, 1), "abcdef").find(&wrapped).len(), 1);
    assert_eq!(
        play((3, 1), "abcxyz\x1b[?1049h\x1b[Hdef")
            .find(&wrapped)
            .len(),
        0
    );
}

#[test]
fn empty_text_matches_nothing() {
    assert_eq!(found(&play((3, 1), "abc"), ""), NOTHING);
}

#[test]
fn a_match_starts_at_the_cell_that_holds_its_first_character() {
    for seed in 0..500 {
        let mut random = fastrand::Rng::with_seed(seed);
        let screen = play(
            (random.u16(1..9), random.u16(1..5)),
            &random_output(&mut random),
        );
        let [row, col, width, height] = [3, 6, 9, 5].map(|limit| random.u16(..limit));
        let texts = ["a", "漢", "b ", " ", "a\nb", "\n", "e\u{301}"].map(Locator::text);
        for locator in texts
            .into_iter()
            .chain([Locator::any(), Locator::any().with_fg(RED)])
        {
            let within = locator.clone().within(Rect::new(row, col, width, height));
            for hit in [screen.find(locator), screen.find(within)].concat() {
                let (row, col) = hit.position().unwrap();
                let cell = screen.cell(row, col).unwrap();
                assert!(
                    cell.width() > 0 && hit.text().starts_with(cell.text()),
                    "{hit} in {screen:?}"
                );
            }
        }
    }
}

#[cfg(feature = "regex")]
mod regex {
    use super::*;

    #[test]
    fn a_pattern_sees_one_line_at_a_time_with_wraps_joined() {
        let screen = play((6, 4), "id 123456\r\n78");
        assert_eq!(
            found(&screen, Locator::regex(r"\d[\d\s]*$").unwrap()),
            [r#""123456" at row 0, col 3"#, r#""78" at row 2, col 0"#],
        );
    }

    #[test]
    fn a_pattern_stops_at_the_edges_of_a_region() {
        let pane = Locator::regex("^.+$")
            .unwrap()
            .within(Rect::new(0, 5, 6, 1));
        assert_eq!(
            found(&play((20, 1), "left|right |x"), pane),
            [r#""right" at row 0, col 5"#]
        );
    }

    #[test]
    fn a_match_grows_to_whole_characters_and_is_never_empty() {
        let screen = play((10, 1), "e\u{301}");
        assert_eq!(
            found(&screen, Locator::regex(".").unwrap()),
            ["\"e\u{301}\" at row 0, col 0"]
        );
        assert_eq!(found(&screen, Locator::regex("x*").unwrap()), NOTHING);
    }

    #[test]
    fn a_bad_pattern_is_an_error_that_quotes_it() {
        let error = Locator::regex("(a").unwrap_err().to_string();
        assert!(error.starts_with(r#"invalid regex "(a""#), "{error}");
    }
}
