//! What can be read of a screen that xterm's recordings do not hold.

use tui_harness::{
    Attrs, Color, CursorShape, MouseEncoding, MouseTracking, ShellMarkKind, UnderlineKind,
};

use crate::play;

#[test]
fn hidden_text_overline_and_underline_kinds_are_kept() {
    let screen = play(
        (8, 1),
        "\x1b[8;53ma\x1b[0;4:3;58:2::1:2:3mb\x1b[21;58;5;9mc\x1b[4:0;59md",
    );
    let style = |col| screen.cell(0, col).unwrap().style();
    assert_eq!(screen.contents(), "abcd");
    assert_eq!(style(0).attrs(), Attrs::HIDDEN | Attrs::OVERLINE);
    let underline = |col| (style(col).underline(), style(col).underline_color());
    assert_eq!(
        underline(1),
        (Some(UnderlineKind::Curly), Color::Rgb(1, 2, 3))
    );
    assert_eq!(
        underline(2),
        (Some(UnderlineKind::Double), Color::Indexed(9))
    );
    assert_eq!(style(3), tui_harness::Style::default());
}

#[test]
fn two_colours_with_colons_in_one_sgr_are_both_right() {
    let screen = play((2, 1), "\x1b[38:2::1:2:3;48:2::4:5:6ma");
    let style = screen.cell(0, 0).unwrap().style();
    assert_eq!(
        (style.fg(), style.bg()),
        (Color::Rgb(1, 2, 3), Color::Rgb(4, 5, 6))
    );
}

#[test]
fn a_link_goes_with_its_cells() {
    let link = "https://example.org/?a;b";
    let output = format!("\x1b]8;id=1;{link}\x1b\\a\x1b[m漢b\x1b]8;;\x07c\rx\x1b[@");
    let screen = play((8, 1), &output);
    let links: Vec<_> = (0..6)
        .map(|col| screen.cell(0, col).unwrap().link())
        .collect();
    assert_eq!(
        links,
        [None, None, Some(link), Some(link), Some(link), None]
    );
}

#[test]
fn titles_are_set_and_stacked() {
    assert_eq!(play((2, 1), "\x1b]0;a;✜\n\x07").title(), "a;✜");
    assert_eq!(
        play((2, 1), "\x1b]2;a\x07\x1b[22;0t\x1b]2;b\x07\x1b[23;0t").title(),
        "a"
    );
}

#[test]
fn bells_are_counted_but_not_the_one_that_ends_a_string() {
    assert_eq!(play((2, 1), "\x07\x1b]2;a\x07\x07").bells(), 2);
}

#[test]
fn the_clipboard_holds_what_was_copied_last() {
    assert_eq!(play((2, 1), "\x1b]52;c;aMOp\x07").clipboard(), Some("hé"));
    assert_eq!(
        play((2, 1), "\x1b]52;c;aMOp\x07\x1b]52;c;!\x07").clipboard(),
        None
    );
}

#[test]
fn shell_marks_and_the_working_directory_are_kept() {
    let screen = play(
        (8, 2),
        "\x1b]7;file:///a\x07\x1b]133;A\x07$ \r\n\x1b]133;D;2\x07",
    );
    assert_eq!(screen.working_directory(), Some("file:///a"));
    let marks: Vec<_> = screen
        .shell_marks()
        .iter()
        .map(|m| (m.kind, m.position, m.exit_code))
        .collect();
    let wanted = [
        (ShellMarkKind::PromptStart, (0, 0), None),
        (ShellMarkKind::CommandEnd, (1, 0), Some(2)),
    ];
    assert_eq!(marks, wanted);
}

#[test]
fn modes_and_the_cursors_look_can_be_read() {
    let modes = play((2, 1), "\x1b[?25l\x1b[5 q\x1b[?1002;1006;2004;1049h").modes();
    assert!(
        !modes.cursor_visible
            && modes.cursor_blinks
            && modes.bracketed_paste
            && modes.alternate_screen
    );
    assert_eq!(modes.cursor_shape, CursorShape::Bar);
    assert_eq!(
        (modes.mouse_tracking, modes.mouse_encoding),
        (MouseTracking::Drags, MouseEncoding::Sgr)
    );
}

#[test]
fn what_is_not_understood_is_listed_once_and_escaped() {
    let screen = play(
        (4, 1),
        "a\x1b[5;y\x1b[5;y\x1b[?9999h\x1bQ\x1b]777;\n\x07\x1b[1;75mb",
    );
    let wanted = [
        r"\e[5;y",
        r"\e[?9999h",
        r"\eQ",
        r"\e]777;\x0a\x07",
        r"\e[1;75m",
    ];
    assert_eq!(screen.unknown_sequences(), wanted);
    assert_eq!(screen.contents(), "ab");
}

#[test]
fn screens_are_equal_when_they_look_the_same() {
    let plain = play((4, 1), "a b");
    assert_eq!(plain, play((4, 1), "\x1b]2;title\x07a\x1b[1;31m \x1b[mb"));
    for other in ["a\x1b[41m \x1b[mb", "a \x1b[1mb", "a b\r", "a b\x1b[?25l"] {
        assert_ne!(plain, play((4, 1), other), "{other:?}");
    }
}
