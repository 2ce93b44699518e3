//! Keys as xterm sends them, with `metaSendsEscape`, at each level of modifyOtherKeys.

use super::key::{KeyCode, KeyEvent, Keypad, Modifiers};
use super::layout::shifted;
use crate::modes::Modes;

const SHIFT: Modifiers = Modifiers::SHIFT;
const CTRL: Modifiers = Modifiers::CTRL;
/// The modifiers that put an Esc before a character.
const ESCAPING: Modifiers = Modifiers::ALT
    .union(Modifiers::META)
    .union(Modifiers::SUPER);

/// The number and the final character of a key that is sent as `CSI number ; modifiers final`.
pub(super) fn csi_form(code: KeyCode) -> Option<(u32, char)> {
    const F5_TO_F20: [u32; 16] = [
        15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34,
    ];
    Some(match code {
        KeyCode::Up => (1, 'A'),
        KeyCode::Down => (1, 'B'),
        KeyCode::Right => (1, 'C'),
        KeyCode::Left => (1, 'D'),
        KeyCode::Keypad(Keypad::Digit(5)) => (1, 'E'),
        KeyCode::End => (1, 'F'),
        KeyCode::Home => (1, 'H'),
        KeyCode::Insert => (2, '~'),
        KeyCode::Delete => (3, '~'),
        KeyCode::PageUp => (5, '~'),
        KeyCode::PageDown => (6, '~'),
        KeyCode::F(number @ 1..=4) => (1, char::from(b'O' + number)),
        KeyCode::F(number @ 5..=20) => (F5_TO_F20[usize::from(number - 5)], '~'),
        KeyCode::F(number) => (u32::from(number) + 21, '~'),
        _ => return None,
    })
}

/// The bytes of a press. `event` names a physical key.
pub(super) fn encode(event: KeyEvent, modes: &Modes) -> String {
    let held = event.modifiers - Modifiers::NUM_LOCK;
    match event.code {
        KeyCode::Keypad(key) => keypad(key, event.modifiers, modes),
        KeyCode::Char(c) => character(
            if held.contains(SHIFT) { shifted(c) } else { c },
            held,
            modes,
        ),
        KeyCode::Backspace => backspace(held, modes),
        code => match csi_form(code) {
            Some(form) => function(form, held, modes),
            None => control_key(code, held, modes),
        },
    }
}

fn parameter(held: Modifiers) -> u16 {
    let meta = if held.contains(Modifiers::SUPER) {
        Modifiers::META
    } else {
        Modifiers::empty()
    };
    1 + ((held | meta).bits() & 15)
}

/// The form of modifyOtherKeys.
fn other(c: char, held: Modifiers) -> String {
    format!("\x1b[27;{};{}~", parameter(held), u32::from(c))
}

/// The traditional form.
fn plain(c: char, held: Modifiers, modes: &Modes) -> String {
    let mut text = String::new();
    if held.intersects(ESCAPING) {
        text.push('\x1b');
    }
    text.push(c);
    if c == '\r' && modes.newline {
        text.push('\n');
    }
    text
}

fn function((number, last): (u32, char), held: Modifiers, modes: &Modes) -> String {
    match last {
        _ if !held.is_empty() => format!("\x1b[{number};{}{last}", parameter(held)),
        '~' => format!("\x1b[{number}~"),
        'A'..='H' if !modes.application_cursor_keys => format!("\x1b[{last}"),
        _ => format!("\x1bO{last}"),
    }
}

/// The control character that X gives `c` with Ctrl, if any.
fn control_of(c: char) -> Option<char> {
    Some(match c {
        '@'..='~' | ' ' => char::from(c as u8 & 0x1f),
        '2' => '\0',
        '3'..='7' => char::from(c as u8 - b'3' + 0x1b),
        '8' => '\x7f',
        '/' => '\x1f',
        _ => return None,
    })
}

/// `c` is the character with Shift applied.
fn character(c: char, held: Modifiers, modes: &Modes) -> String {
    let in_letter_range = ('@'..='~').contains(&c);
    let has_own_meaning = in_letter_range
        || control_of(c).is_some() && !(held.contains(SHIFT) && held.intersects(ESCAPING));
    match modes.modify_other_keys {
        // Level 1 takes over only where Ctrl has no well-known meaning, and leaves Alt out.
        1 if held.contains(CTRL) && !has_own_meaning => return other(c, held - ESCAPING),
        2.. if !(held - SHIFT).is_empty() || held == SHIFT && (in_letter_range || c == ' ') => {
            return other(c, held);
        }
        _ => {}
    }
    let c = match c {
        '?' if held.contains(CTRL) => '\x7f',
        _ if held.contains(CTRL) => control_of(c).unwrap_or(c),
        _ => c,
    };
    plain(c, held, modes)
}

/// Ctrl swaps BS and DEL.
fn backspace(held: Modifiers, modes: &Modes) -> String {
    let c = if modes.backspace_sends_bs == held.contains(CTRL) {
        '\x7f'
    } else {
        '\x08'
    };
    if modes.modify_other_keys >= 2 && !(held - CTRL).is_empty() {
        other(c, held)
    } else {
        plain(c, held, modes)
    }
}

/// Enter, Tab and Esc.
fn control_key(code: KeyCode, held: Modifiers, modes: &Modes) -> String {
    let c = match code {
        KeyCode::Enter => '\r',
        KeyCode::Tab => '\t',
        _ => '\x1b',
    };
    let level = modes.modify_other_keys;
    if c == '\t' && held.contains(SHIFT) && (level < 2 || held == SHIFT) {
        return "\x1b[Z".to_owned();
    }
    let escaping = held.intersects(ESCAPING);
    let reported = match level {
        0 => Modifiers::empty(),
        1 if c == '\x1b' && escaping => held - ESCAPING,
        1 if c == '\x1b' => Modifiers::empty(),
        1 if escaping => held & SHIFT,
        _ => held,
    };
    if reported.is_empty() {
        plain(c, held, modes)
    } else {
        other(c, reported)
    }
}

fn keypad(key: Keypad, modifiers: Modifiers, modes: &Modes) -> String {
    use KeyCode::{Delete, Down, End, Home, Insert, Left, PageDown, PageUp, Right, Up};
    let held = modifiers - Modifiers::NUM_LOCK;
    let twin = match key {
        Keypad::Digit(digit) => [
            Insert,
            End,
            Down,
            PageDown,
            Left,
            KeyCode::Keypad(key),
            Right,
            Home,
            Up,
            PageUp,
        ][usize::from(digit)],
        _ => Delete,
    };
    if key.navigates(modifiers)
        && let Some(form) = csi_form(twin)
    {
        return function(form, held, modes);
    }
    // Num Lock overrides the application keypad.
    if modes.application_keypad && !modifiers.contains(Modifiers::NUM_LOCK) {
        let last = char::from(key.char() as u8 + 0x40);
        return if held.is_empty() {
            format!("\x1bO{last}")
        } else {
            format!("\x1bO{}{last}", parameter(held))
        };
    }
    plain(key.char(), Modifiers::empty(), modes)
}
