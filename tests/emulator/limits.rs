//! Nothing that an app writes grows without end.

use tui_harness::{Emulator, TerminalOptions};

use crate::{play, replies, terminal};

#[test]
fn a_string_past_its_limit_is_listed_and_the_text_after_it_is_shown() {
    let filler = "x".repeat(2 << 20);
    for start in ["]2;", "]52;c;", "Pz", "_", "^", "X"] {
        let screen = play((4, 1), &format!("a\x1b{start}{filler}\x1b\\b"));
        assert_eq!((screen.contents().as_str(), screen.title()), ("ab", ""));
        assert_eq!(screen.clipboard(), None);
        let [listed] = screen.unknown_sequences() else {
            panic!("{:?}", screen.unknown_sequences());
        };
        assert!(
            listed.starts_with(&format!("\\e{start}xxx")) && listed.len() < 100,
            "{listed}"
        );
    }
}

#[test]
fn a_long_clipboard_survives_a_clone_in_its_middle() {
    let half = "YWFh".repeat(50_000);
    let mut terminal = terminal((4, 1), &format!("\x1b]52;c;{half}")).clone();
    terminal.feed(format!("{half}\x07").as_bytes());
    assert_eq!(
        terminal.screen().clipboard(),
        Some("a".repeat(300_000).as_str())
    );
}

#[test]
fn an_endless_sequence_is_listed_and_ends_at_its_final_byte() {
    let screen = play((4, 1), &format!("a\x1b[{}Hb", "1;".repeat(100_000)));
    assert_eq!(
        (screen.contents().as_str(), screen.unknown_sequences().len()),
        ("ab", 1)
    );
}

#[test]
fn marks_on_one_cell_are_bounded() {
    let marks = "\u{301}".repeat(1000);
    let text_len = |output: String| play((4, 1), &output).cell(0, 0).unwrap().text().len();
    assert_eq!(text_len(format!("a{marks}")), 63);
    assert_eq!(text_len(format!("\x1b[?2027la{marks}")), 11);
}

#[test]
fn a_count_stops_at_65535() {
    let screen = play((1000, 70), "a\x1b[99999999999999999999b");
    assert_eq!(screen.cursor_position(), (65, 536));
}

#[test]
fn replies_that_nobody_takes_are_dropped_whole() {
    let mut terminal = terminal((4, 1), &"\x1b[6n".repeat(200_000));
    assert_eq!(replies(&mut terminal), "\x1b[1;1R".repeat((1 << 20) / 6));
    terminal.feed(b"\x1b[5n");
    assert_eq!(replies(&mut terminal), "\x1b[0n");
}

#[test]
fn lists_are_bounded() {
    let output: String = (0..500)
        .map(|n| format!("\x1b[{n}y\x1b]133;D;{n}\x07"))
        .collect();
    let screen = play((4, 1), &output);
    assert_eq!(screen.unknown_sequences().len(), 64);
    assert_eq!(screen.shell_marks().len(), 256);
    assert_eq!(screen.shell_marks()[255].exit_code, Some(499));
}

#[test]
fn options_out_of_range_are_refused_by_name() {
    let error = |options| {
        Emulator::with_options(4, 1, options)
            .unwrap_err()
            .to_string()
    };
    assert!(error(TerminalOptions::new().with_scrollback(usize::MAX)).contains("scrollback"));
    assert!(error(TerminalOptions::new().with_cell_size(0, 9)).contains("cell size 0x9"));
}
