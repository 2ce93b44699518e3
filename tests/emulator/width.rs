//! The two width rules.

use ratatui::buffer::{Buffer, CellWidth};
use ratatui::layout::Rect;
use ratatui::style::Style;
use tui_harness::{TerminalOptions, WidthRule};

use crate::{play, replies, rows, terminal_with};

const CLUSTERS: [&str; 18] = [
    "a",
    "漢",
    "한",
    "\u{1112}\u{1161}\u{11ab}",
    "e\u{301}\u{323}",
    "😀",
    "👍🏽",
    "👩‍🔬",
    "👨‍👩‍👧‍👦",
    "❤\u{fe0f}",
    "❤",
    "⌚\u{fe0e}",
    "🇩🇪",
    "1\u{fe0f}\u{20e3}",
    "🏳\u{fe0f}‍🌈",
    "ทำ",
    "कि",
    "🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}",
];

#[test]
fn any_two_clusters_fill_the_cells_that_ratatui_gives_them() {
    for (first, second) in CLUSTERS.iter().flat_map(|a| CLUSTERS.map(|b| (a, b))) {
        let text = format!("{first}{second}|");
        let mut buffer = Buffer::empty(Rect::new(0, 0, 8, 1));
        buffer.set_string(0, 0, &text, Style::new());
        let screen = play((8, 1), &text);
        let mut col = 0;
        while col < 8 {
            let (theirs, ours) = (&buffer[(col, 0)], screen.cell(0, col).unwrap());
            assert_eq!(
                (ours.text(), ours.width()),
                (theirs.symbol(), theirs.cell_width())
            );
            col += ours.width();
        }
    }
}

#[test]
fn a_cluster_wider_than_a_cell_moves_the_cursor_as_far_as_ratatui_expects() {
    for text in ["क्षि", "स्त्री", "ｶﾞ"] {
        let screen = play((8, 1), text);
        assert_eq!(screen.cursor_position().1, text.cell_width(), "{text}");
        assert_eq!(screen.contents(), text);
    }
}

#[test]
fn a_cluster_that_grows_in_the_last_column_wraps_whole() {
    let screen = play((3, 2), "ab❤\u{fe0f}c");
    assert_eq!(rows(&screen), ["ab", "❤\u{fe0f}c"]);
}

#[test]
fn a_cursor_move_ends_a_cluster() {
    let screen = play((8, 1), "🇩\x1b[2G🇪");
    assert_eq!(
        [0, 1].map(|col| screen.cell(0, col).unwrap().text()),
        ["🇩", "🇪"]
    );
}

#[test]
fn the_code_point_rule_measures_each_alone() {
    let options = TerminalOptions::new().with_width_rule(WidthRule::CodePoints);
    for (text, columns) in [("👩‍🔬", 4), ("❤\u{fe0f}", 1), ("👍🏽", 4), ("e\u{301}", 1)]
    {
        let screen = terminal_with(options.clone(), (8, 1), text).screen();
        assert_eq!(screen.cursor_position().1, columns, "{text}");
    }
}

#[test]
fn mode_2027_switches_the_rule_until_a_reset() {
    let options = TerminalOptions::new().with_width_rule(WidthRule::CodePoints);
    let output = "\x1b[?2027$p\x1b[?2027h👩‍🔬\x1b[6n\x1b[?2027$p\x1bc\x1b[?2027$p";
    let wanted = "\x1b[?2027;2$y\x1b[1;3R\x1b[?2027;1$y\x1b[?2027;2$y";
    assert_eq!(replies(&mut terminal_with(options, (8, 1), output)), wanted);
}
