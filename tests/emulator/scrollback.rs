//! What enters the scrollback, and what stays there.

use tui_harness::{Color, TerminalOptions};

use crate::{play, rows, terminal, terminal_with};

#[test]
fn rows_leave_the_top_in_order_and_keep_their_style() {
    let screen = play((4, 2), "\x1b[31ma\x1b[m\r\nb\r\nc\r\nd");
    assert_eq!(screen.scrollback(), ["a", "b"]);
    assert_eq!(
        screen.scrollback_cell(0, 0).unwrap().style().fg(),
        Color::Indexed(1)
    );
    assert_eq!(screen.scrollback_cell(2, 0), None);
}

#[test]
fn only_the_newest_rows_up_to_the_limit_stay() {
    let output: String = (0..300).map(|n| format!("{n}\r\n")).collect();
    for limit in [0, 1, 31, 32, 33, 100] {
        let options = TerminalOptions::new().with_scrollback(limit);
        let wanted: Vec<_> = (300 - limit..300).map(|n| n.to_string()).collect();
        assert_eq!(
            terminal_with(options, (4, 1), &output)
                .screen()
                .scrollback(),
            wanted
        );
    }
}

#[test]
fn a_screen_keeps_its_scrollback_while_the_terminal_goes_on() {
    let mut terminal = terminal((4, 1), "a\r\nb\r\n");
    let early = terminal.screen();
    terminal.feed("x\r\n".repeat(3000).as_bytes());
    assert_eq!(early.scrollback(), ["a", "b"]);
    assert_eq!(terminal.screen().scrollback(), vec!["x"; 1000]);
}

#[test]
fn a_region_at_the_top_feeds_it_and_leaves_the_rows_below() {
    let screen = play((4, 3), "\x1b[3;1H>\x1b[1;2ra\r\nb\r\nc\r\nd");
    assert_eq!(screen.scrollback(), ["a", "b"]);
    assert_eq!(rows(&screen), ["c", "d", ">"]);
}

#[test]
fn scroll_up_and_delete_line_at_the_top_feed_it() {
    assert_eq!(play((4, 3), "a\r\nb\r\nc\x1b[2S").scrollback(), ["a", "b"]);
    assert_eq!(play((4, 3), "a\r\nb\r\nc\x1b[H\x1b[M").scrollback(), ["a"]);
}

#[test]
fn lower_regions_side_margins_the_alternate_screen_and_erasing_do_not() {
    for setup in ["\x1b[2;3r", "\x1b[?69h\x1b[1;2s", "\x1b[?1049h"] {
        let screen = play((4, 3), &format!("{setup}a\r\nb\r\nc\r\nd\x1b[S\x1b[2J"));
        assert_eq!(screen.scrollback(), [""; 0], "{setup:?}");
    }
}

#[test]
fn ed_3_and_a_hard_reset_empty_it() {
    for end in ["\x1b[3J", "\x1bc"] {
        assert_eq!(play((4, 1), &format!("a\r\nb{end}")).scrollback(), [""; 0]);
    }
}

#[test]
fn a_soft_wrap_is_remembered_until_the_end_of_the_row_is_erased() {
    let screen = play((3, 4), "abcdef\r\ng");
    assert_eq!(
        [0, 1, 2].map(|row| screen.is_wrapped(row)),
        [true, false, false]
    );
    assert!(!play((3, 4), "abcd\x1b[H\x1b[K").is_wrapped(0));
}
