//! Reflow of the main screen, and cutting of the alternate one.

use tui_harness::{Color, ScreenState, TermTestError};

use crate::{rows, terminal};

fn resized(from: (u16, u16), output: &str, to: (u16, u16), then: &str) -> ScreenState {
    let mut terminal = terminal(from, output);
    terminal.resize(to.0, to.1).unwrap();
    terminal.feed(then.as_bytes());
    terminal.screen()
}

#[test]
fn narrowing_wraps_lines_and_the_cursor_follows_its_text() {
    let screen = resized((10, 4), "abc\x1b[31mdef\r\n$ ", (4, 4), "x");
    assert_eq!(rows(&screen), ["abcd", "ef", "$ x", ""]);
    assert!(screen.is_wrapped(0));
    assert_eq!(screen.cell(1, 0).unwrap().style().fg(), Color::Indexed(1));
}

#[test]
fn widening_joins_soft_wraps_only() {
    let screen = resized((4, 4), "abc ef\r\nghij\r\nk", (10, 4), "");
    assert_eq!(rows(&screen), ["abc ef", "ghij", "k", ""]);
    assert_eq!(screen.cursor_position(), (2, 1));
}

#[test]
fn a_pending_wrap_stays_after_its_character() {
    assert_eq!(rows(&resized((4, 2), "abcd", (6, 2), "e")), ["abcde", ""]);
    assert_eq!(rows(&resized((6, 2), "abcd", (4, 2), "e")), ["abcd", "e"]);
}

#[test]
fn a_wide_character_moves_whole_and_leaves_no_gap_behind() {
    assert_eq!(rows(&resized((6, 2), "ab漢", (3, 2), "")), ["ab", "漢"]);
    assert_eq!(rows(&resized((3, 2), "ab漢", (6, 2), "")), ["ab漢", ""]);
    assert_eq!(rows(&resized((4, 3), "a漢b", (1, 3), "")), ["a", "", "b"]);
}

#[test]
fn a_line_is_joined_across_the_top_of_the_screen() {
    let screen = resized((2, 2), "abcdefg", (8, 2), "");
    assert_eq!(
        (screen.scrollback().len(), screen.contents().as_str()),
        (0, "abcdefg")
    );
}

#[test]
fn a_cleared_screen_is_not_joined_to_the_scrollback() {
    let screen = resized((2, 2), "abcdef\x1b[H\x1b[2J$", (8, 2), "");
    assert_eq!(screen.scrollback(), ["ab"]);
    assert_eq!(rows(&screen), ["$", ""]);
}

#[test]
fn lost_rows_are_the_blank_ones_first_and_then_the_top_ones() {
    assert_eq!(rows(&resized((4, 4), "a\r\nb", (4, 2), "")), ["a", "b"]);
    let screen = resized((4, 4), "a\r\nb\r\nc", (4, 2), "");
    assert_eq!(screen.scrollback(), ["a"]);
    assert_eq!(rows(&screen), ["b", "c"]);
}

#[test]
fn gained_rows_come_from_the_scrollback() {
    let screen = resized((4, 2), "a\r\nb\r\nc", (4, 4), "d");
    assert_eq!(rows(&screen), ["a", "b", "cd", ""]);
}

#[test]
fn a_background_to_the_end_of_a_row_does_not_wrap() {
    let screen = resized((8, 2), "\x1b[44ma\x1b[K\x1b[m\r\nb", (4, 2), "");
    assert_eq!(rows(&screen), ["a", "b"]);
    assert_eq!(screen.cell(0, 3).unwrap().style().bg(), Color::Indexed(4));
}

#[test]
fn the_alternate_screen_is_cut_while_the_main_one_reflows_behind_it() {
    let output = "abcdef\x1b[?1049h\x1b[H012漢";
    assert_eq!(rows(&resized((8, 2), output, (4, 2), "")), ["012", ""]);
    assert_eq!(
        rows(&resized((8, 2), output, (4, 2), "\x1b[?1049lg")),
        ["abcd", "efg"]
    );
}

#[test]
fn a_new_size_resets_the_margins() {
    let screen = resized((4, 3), "\x1b[1;2r", (4, 4), "a\r\nb\r\nc\r\nd");
    assert_eq!(rows(&screen), ["a", "b", "c", "d"]);
}

#[test]
fn an_impossible_size_is_refused_and_changes_nothing() {
    let mut terminal = terminal((4, 2), "a");
    for (width, height) in [(0, 2), (4, 0), (2001, 2)] {
        let error = terminal.resize(width, height).unwrap_err();
        assert!(matches!(error, TermTestError::InvalidSize { .. }));
    }
    assert_eq!(terminal.screen().size(), (4, 2));
}
