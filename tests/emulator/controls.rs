//! Controls whose effect the recordings cannot show, or in which we differ from xterm on purpose.

use crate::{play, rows, terminal};

/// Each output capability of `infocmp -x xterm-256color`, with small numbers filled in.
const TERMINFO: &str = "\x1b[5m\x1b[1m\x1b[Z\x1b[?25l\x1b[H\x1b[2J\x1b[?12l\x1b[?25h\x1b[1;2r\x1b[2D\
    \x1b[2B\x1b[2C\x1b[2A\x1b[?12;25h\x1b[2P\x1b[2m\x1b[2M\x1b[2X\x1b[J\x1b[K\x1b[1K\x1b[?5h\x1b[?5l\
    \x1b[2G\x1bH\x1b[2@\x1b[2L\x1b[2S\x1b]4;1;rgb:10/20/30\x1b\\\x1b[8m\x1b[!p\x1b[?3;4l\x1b[4l\x1b>\
    \x1b[i\x1b[5i\x1b[4i\x1bl\x1bm\x1b[?69l\x1bE\x1b]104\x07\x1b[39;49m\x1b8a\x1b[2b\x1b[7m\x1bM\
    \x1b[2T\x1b[23m\x1b(B\x1b[?7l\x1b[?1049l\x1b[23;0;0t\x1b[?1l\x1b[?1034l\x1b[27m\x1b[24m\x1bc\x1b7\
    \x1b[48;5;20m\x1b[91m\x1b[3m\x1b(0\x1b[?7h\x1b[?1049h\x1b[22;0;0t\x1b[?69h\x1b[1;2s\x1b[4h\x1b[?1h\
    \x1b=\x1b[?1034h\x1b[4m\x1b[3g\x1b[6n\x1b[c\x1b[2d\x1b[?2004h\x1b[?2004l\x1b]112\x07\
    \x1b]12;red\x07\x1b[3J\x1b]52;c;YQ==\x07\x1b[2 q\x1b[?1006;1000h\x1b[9m\x1b[29m";

#[test]
fn everything_that_terminfo_promises_is_understood() {
    assert_eq!(play((10, 5), TERMINFO).unknown_sequences(), [""; 0]);
}

#[test]
fn text_for_the_printer_is_not_shown() {
    assert_eq!(
        play((4, 1), "a\x1b[5ib\x1b[4m\x1b\x1b[4ic").contents(),
        "ac"
    );
}

#[test]
fn a_column_switch_clears_the_screen_if_allowed_and_keeps_the_size() {
    assert_eq!(play((4, 1), "a\x1b[?3hb").contents(), "ab");
    let screen = play((4, 1), "a\x1b[?40h\x1b[?3hb");
    assert_eq!((screen.contents().as_str(), screen.size()), ("b", (4, 1)));
}

#[test]
fn a_corner_left_out_in_origin_mode_is_the_margins() {
    let screen = play((2, 4), "\x1b[2;3r\x1b[?6h\x1b[42$x");
    assert_eq!(rows(&screen), ["", "**", "**", ""]);
}

#[test]
fn private_modes_can_be_saved_and_restored() {
    let modes = play((2, 1), "\x1b[?2004h\x1b[?7;2004s\x1b[?7;2004l\x1b[?7;2004r").modes();
    assert!(modes.autowrap && modes.bracketed_paste);
}

#[test]
fn overlong_utf8_is_one_replacement_and_never_a_control() {
    let mut terminal = terminal((8, 1), "");
    terminal.feed(b"a\xc0\xafb\xc0\x9b[m");
    assert_eq!(terminal.screen().contents(), "a\u{fffd}b\u{fffd}[m");
}

#[test]
fn the_byte_of_st_inside_a_character_does_not_end_a_string() {
    assert_eq!(play((8, 1), "a\x1bPz✜hidden\x1b\\b").contents(), "ab");
}
