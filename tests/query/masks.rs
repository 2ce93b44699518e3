use tui_harness::Rect;

use crate::play;

#[test]
fn a_mask_keeps_its_width() {
    let screen = play((12, 1), "[漢字 7] end");
    assert_eq!(screen.masked("漢字").contents(), "[▒▒▒▒ 7] end");
}

#[test]
fn a_mask_follows_a_soft_wrap() {
    assert_eq!(
        play((4, 2), "a secret").masked("secret").contents(),
        "a ▒▒\n▒▒▒▒"
    );
}

#[test]
fn screens_that_differ_only_under_the_mask_are_equal() {
    let field = Rect::new(0, 4, 5, 1);
    let short = play((12, 1), "pid 7").masked(field);
    for output in [
        "pid 12345",
        "pid \x1b[1;41m漢\x1b[m",
        "pid \x1b]8;;x\x07a\x1b]8;;\x07",
        "pid ",
    ] {
        let other = play((12, 1), output).masked(field);
        assert_eq!(other, short);
        assert_eq!(other.styled().to_string(), short.styled().to_string());
    }
    assert_ne!(play((12, 1), "uid 7").masked(field), short);
}

#[test]
fn a_hidden_cursor_does_not_count_after_masking() {
    let masked = |output| play((9, 2), output).masked("absent");
    assert_eq!(masked("a\x1b[?25l"), masked("a\x1b[?25l\x1b[2;5H"));
}

#[test]
fn a_cursor_away_from_the_mask_stays() {
    let screen = play((12, 1), "12:30 name").masked("12:30");
    assert!(screen.modes().cursor_visible);
    assert_eq!(screen.cursor_position(), (0, 10));
}

#[test]
fn a_region_has_its_own_positions_and_no_half_characters() {
    let screen = play((10, 3), "\r\n漢字漢字\x1b[2;4H").region(Rect::new(1, 1, 4, 1));
    assert_eq!((screen.size(), screen.cursor_position()), ((4, 1), (0, 2)));
    assert_eq!(screen.contents(), " 字");
}

#[test]
fn a_region_off_the_screen_has_no_cells() {
    let screen = play((4, 2), "text").region(Rect::new(5, 5, 2, 2));
    assert_eq!(screen.to_string(), "┌┐\n└┘ 0x0");
    assert!(!screen.contains("t"));
    assert!(screen.to_svg().ends_with("</svg>"));
}
