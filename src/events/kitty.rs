//! Keys under the [kitty keyboard protocol](https://sw.kovidgoyal.net/kitty/keyboard-protocol/).

use super::key::{KeyCode, KeyEvent, KeyEventKind, Keypad, Modifiers};
use super::layout::shifted;
use super::xterm::csi_form;
use crate::modes::KittyFlags;

/// The bytes of an event on a physical key, or `None` where the protocol keeps the traditional ones.
pub(super) fn encode(event: KeyEvent, flags: KittyFlags) -> Option<String> {
    if !flags.intersects(KittyFlags::DISAMBIGUATE | KittyFlags::EVENT_TYPES | KittyFlags::ALL_KEYS)
    {
        return None;
    }
    let kind = if flags.contains(KittyFlags::EVENT_TYPES) {
        event.kind
    } else {
        KeyEventKind::Press
    };
    let held = event.modifiers - Modifiers::NUM_LOCK;
    let text = text(event).filter(|_| kind != KeyEventKind::Release);
    if !flags.contains(KittyFlags::ALL_KEYS) {
        let may_be_ambiguous =
            !flags.contains(KittyFlags::DISAMBIGUATE) && kind == KeyEventKind::Press;
        match event.code {
            _ if text.is_some() => return text.map(String::from),
            // These stay usable, so that `reset` can be typed after a crash.
            KeyCode::Enter | KeyCode::Tab | KeyCode::Backspace if kind == KeyEventKind::Release => {
                return Some(String::new());
            }
            KeyCode::Enter | KeyCode::Tab | KeyCode::Backspace if held.is_empty() => return None,
            KeyCode::Esc if may_be_ambiguous && held.is_empty() => return None,
            KeyCode::Char(_) if may_be_ambiguous => return None,
            _ => {}
        }
    }

    let (number, last) = form(event);
    let mut key = number.to_string();
    if let KeyCode::Char(c) = event.code
        && flags.contains(KittyFlags::ALTERNATE_KEYS)
        && held.contains(Modifiers::SHIFT)
        && shifted(c) != c
    {
        key += &format!(":{}", u32::from(shifted(c)));
    }
    let state = match (parameter(event.modifiers), kind) {
        (1, KeyEventKind::Press) => String::new(),
        (modifiers, KeyEventKind::Press) => modifiers.to_string(),
        (modifiers, KeyEventKind::Repeat) => format!("{modifiers}:2"),
        (modifiers, KeyEventKind::Release) => format!("{modifiers}:3"),
    };
    Some(match text.filter(|_| flags.contains(KittyFlags::TEXT)) {
        Some(text) => format!("\x1b[{key};{state};{}{last}", u32::from(text)),
        None if !state.is_empty() => format!("\x1b[{key};{state}{last}"),
        None if number == 1 => format!("\x1b[{last}"),
        None => format!("\x1b[{key}{last}"),
    })
}

/// The character that the key types, if it types one.
fn text(event: KeyEvent) -> Option<char> {
    let shift = event.modifiers.contains(Modifiers::SHIFT);
    match event.code {
        _ if !(event.modifiers - Modifiers::SHIFT - Modifiers::NUM_LOCK).is_empty() => None,
        KeyCode::Char(c) => Some(if shift { shifted(c) } else { c }),
        KeyCode::Keypad(key) if key != Keypad::Enter && !key.navigates(event.modifiers) => {
            Some(key.char())
        }
        _ => None,
    }
}

fn parameter(modifiers: Modifiers) -> u16 {
    let moved = [
        (Modifiers::SUPER, 8),
        (Modifiers::META, 32),
        (Modifiers::NUM_LOCK, 128),
    ];
    let moved = moved
        .into_iter()
        .filter(|&(modifier, _)| modifiers.contains(modifier));
    1 + (modifiers.bits() & 7) + moved.map(|(_, bit)| bit).sum::<u16>()
}

/// The key's number and final character.
fn form(event: KeyEvent) -> (u32, char) {
    /// What the digits are without Num Lock. The 5 has a form of its own.
    const NAVIGATION: [u32; 10] = [
        57425, 57424, 57420, 57422, 57417, 0, 57418, 57423, 57419, 57421,
    ];
    let number = match event.code {
        KeyCode::Char(c) => c.into(),
        KeyCode::Esc => 27,
        KeyCode::Enter => 13,
        KeyCode::Tab => 9,
        KeyCode::Backspace => 127,
        // `CSI R` would be taken for a cursor report.
        KeyCode::F(3) => return (13, '~'),
        KeyCode::F(number @ 13..) => 57363 + u32::from(number),
        KeyCode::Keypad(key) => match (key, key.navigates(event.modifiers)) {
            (Keypad::Digit(5), true) => return (1, 'E'),
            (Keypad::Digit(digit), true) => NAVIGATION[usize::from(digit)],
            (Keypad::Decimal, true) => 57426,
            (Keypad::Digit(digit), false) => 57399 + u32::from(digit),
            (Keypad::Decimal, false) => 57409,
            (Keypad::Divide, _) => 57410,
            (Keypad::Multiply, _) => 57411,
            (Keypad::Subtract, _) => 57412,
            (Keypad::Add, _) => 57413,
            (Keypad::Enter, _) => 57414,
        },
        code => return csi_form(code).unwrap_or_default(),
    };
    (number, 'u')
}
