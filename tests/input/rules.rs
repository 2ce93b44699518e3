//! What the recorded tables do not hold.

use tui_harness::{KeyCode, MouseEvent, ScrollDirection};

use crate::{escaped, key, terminal};

fn mouse(setup: &str, event: MouseEvent) -> String {
    terminal(setup)
        .encode_mouse(event)
        .map_or_else(|error| error.to_string(), |bytes| escaped(&bytes))
}

#[test]
fn a_character_is_sent_as_itself() {
    for c in ('\0'..='\u{2ff}')
        .chain("漢😀".chars())
        .filter(|&c| c != '\n')
    {
        assert_eq!(
            KeyCode::Char(c).to_escape_sequence().unwrap(),
            c.to_string().as_bytes()
        );
    }
}

#[test]
fn modifiers_apply_beyond_ascii_and_to_high_function_keys() {
    assert_eq!(key("", "alt+é"), r"\e\xc3\xa9");
    assert_eq!(key("", "shift+é"), r"\xc3\x89");
    assert_eq!(key("", "meta+up"), r"\e[1;9A");
    assert_eq!(key("", "ctrl+f13"), r"\e[25;5~");
}

#[test]
fn enter_and_backspace_follow_their_modes() {
    assert_eq!(key("\x1b[20h", "enter"), r"\x0d\x0a");
    assert_eq!(key("\x1b[?67h", "backspace"), r"\x08");
}

#[test]
fn kitty_keys_follow_the_specification() {
    for (flags, name, bytes) in [
        (1, "f3", r"\e[13~"),
        (1, "f13", r"\e[57376u"),
        (1, "super+a", r"\e[97;9u"),
        (1, "meta+a", r"\e[97;33u"),
        (1, "up (repeat)", r"\e[A"),
        (1, "kp4", r"\e[57417u"),
        (1, "numlock+kp4", "4"),
        (1, "kpenter", r"\e[57414u"),
        (2, "ctrl+a", r"\x01"),
        (3, "up (repeat)", r"\e[1;1:2A"),
        (3, "a (repeat)", "a"),
        (3, "enter (release)", ""),
        (4, "ctrl+a", r"\x01"),
        (8, "numlock+kp4", r"\e[57403;129u"),
        (31, "É (repeat)", r"\e[233:201;2:2;201u"),
    ] {
        assert_eq!(
            key(&format!("\x1b[={flags}u"), name),
            bytes,
            "{name} under flags {flags}"
        );
    }
}

#[test]
fn gestures_are_made_of_the_reports_that_are_tracked() {
    let drag = MouseEvent::drag((0, 0), (1, 2));
    assert_eq!(
        mouse("\x1b[?1002;1006h", drag),
        r"\e[<0;1;1M\e[<32;2;2M\e[<32;3;2M\e[<0;3;2m"
    );
    assert_eq!(mouse("\x1b[?1000;1006h", drag), r"\e[<0;1;1M\e[<0;3;2m");
    assert_eq!(
        mouse("\x1b[?9;1006h", MouseEvent::double_click(0, 0)),
        r"\e[<0;1;1M\e[<0;1;1M"
    );
    assert_eq!(
        mouse(
            "\x1b[?1000;1006h",
            MouseEvent::scroll(0, 0, ScrollDirection::Right)
        ),
        r"\e[<67;1;1M"
    );
}

#[test]
fn pixel_positions_are_in_the_middle_of_the_cell() {
    assert_eq!(
        mouse("\x1b[?1000;1016h", MouseEvent::press(1, 2)),
        r"\e[<0;26;31M"
    );
}

#[test]
fn a_mouse_event_that_cannot_happen_is_an_error() {
    assert!(mouse("", MouseEvent::click(0, 0)).contains("not tracking the mouse"));
    assert!(
        mouse("\x1b[?1000h", MouseEvent::click(230, 0))
            .contains("row 230, col 0 is off the 310x230 screen")
    );
    assert!(mouse("\x1b[?1000h", MouseEvent::drag((0, 310), (0, 0))).contains("off the"));
}
