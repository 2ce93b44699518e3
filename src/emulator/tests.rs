//! What only the harness can ask of the emulator.

use super::*;

fn terminal(output: &str) -> Emulator {
    let mut terminal = Emulator::new(10, 2).unwrap();
    terminal.feed(output.as_bytes());
    terminal
}

#[test]
fn an_open_update_is_not_presented_even_after_a_resize() {
    let mut terminal = terminal("a\x1b[?2026hb");
    terminal.resize(4, 3).unwrap();
    let presented = terminal.presented();
    assert_eq!(
        (presented.contents().as_str(), presented.size()),
        ("a", (4, 3))
    );
    terminal.abandon_update();
    assert_eq!(terminal.presented().contents(), "ab");
}

#[test]
fn frames_past_the_limit_are_counted() {
    let mut terminal = terminal("");
    terminal.record_frames();
    for n in 0..1005 {
        terminal.feed(format!("\x1b[?2026h\r{n}\x1b[?2026l").as_bytes());
    }
    let frames = terminal.take_frames();
    assert_eq!((frames.screens.len(), frames.dropped), (1000, 5));
    assert_eq!(frames.screens[999].contents(), "999");
}

#[test]
fn a_query_without_a_reply_is_named_with_the_reason() {
    let wanted = ["unknown query \\e[21t (not implemented)"];
    assert_eq!(
        terminal("\x1b[6n\x1b[21t\x1b[21t").unanswered_queries(),
        wanted
    );
}

#[test]
fn leftovers_are_only_what_would_trouble_a_shell() {
    assert_eq!(
        terminal("\x1b[?1006;12h\x1b]2;a\x07\x1b)0").leftovers(),
        [""; 0]
    );
    let wanted = [
        "cursor hidden",
        "pen SGR 0;31",
        "character set other than ASCII",
    ];
    assert_eq!(terminal("\x1b[?25l\x1b[31m\x1b(0").leftovers(), wanted);
}
