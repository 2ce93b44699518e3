//! The names of keys, as `press` reads them and reports show them.

use std::fmt;
use std::str::FromStr;

use super::key::{KeyCode, KeyEvent, KeyEventKind, Keypad, Modifiers};
use super::layout::{keys_for, shifted};
use crate::error::TermTestError;

/// Each key's names, the shown one first.
const KEYS: [(KeyCode, &[&str]); 23] = [
    (KeyCode::Enter, &["enter", "return", "ret", "cr"]),
    (KeyCode::Esc, &["esc", "escape"]),
    (KeyCode::Tab, &["tab"]),
    (KeyCode::Backspace, &["backspace", "bs", "bspace"]),
    (KeyCode::Delete, &["delete", "del"]),
    (KeyCode::Insert, &["insert", "ins"]),
    (KeyCode::Up, &["up", "arrowup", "uparrow"]),
    (KeyCode::Down, &["down", "arrowdown", "downarrow"]),
    (KeyCode::Left, &["left", "arrowleft", "leftarrow"]),
    (KeyCode::Right, &["right", "arrowright", "rightarrow"]),
    (KeyCode::Home, &["home"]),
    (KeyCode::End, &["end"]),
    (KeyCode::PageUp, &["pageup", "pgup"]),
    (KeyCode::PageDown, &["pagedown", "pgdn", "pgdown"]),
    (KeyCode::Char(' '), &["space", "spc"]),
    (KeyCode::Char('+'), &["plus"]),
    (KeyCode::Char('-'), &["minus"]),
    (KeyCode::Keypad(Keypad::Decimal), &["kpdecimal"]),
    (KeyCode::Keypad(Keypad::Add), &["kpadd"]),
    (KeyCode::Keypad(Keypad::Subtract), &["kpsubtract"]),
    (KeyCode::Keypad(Keypad::Multiply), &["kpmultiply"]),
    (KeyCode::Keypad(Keypad::Divide), &["kpdivide"]),
    (KeyCode::Keypad(Keypad::Enter), &["kpenter"]),
];

/// Likewise for modifiers, in the order shown. The single letters are those of Emacs, tmux and vim.
const MODIFIERS: [(Modifiers, &[&str]); 6] = [
    (Modifiers::CTRL, &["ctrl", "control", "ctl", "c"]),
    (Modifiers::ALT, &["alt", "option", "opt", "a", "m"]),
    (Modifiers::SHIFT, &["shift", "s"]),
    (Modifiers::META, &["meta"]),
    (Modifiers::SUPER, &["super", "cmd", "command", "win"]),
    (Modifiers::NUM_LOCK, &["numlock"]),
];

const KINDS: [(KeyEventKind, &str); 2] = [
    (KeyEventKind::Repeat, " (repeat)"),
    (KeyEventKind::Release, " (release)"),
];

/// Looks a name up, whatever its case and the separators between its words.
fn find<T: Copy>(table: &[(T, &[&str])], name: &str) -> Option<T> {
    let name = name.to_ascii_lowercase().replace(['_', '-', ' '], "");
    table
        .iter()
        .find(|(_, names)| names.contains(&name.as_str()))
        .map(|&(value, _)| value)
}

/// Writes `ctrl+alt+`, or nothing.
pub(super) fn write_modifiers(f: &mut fmt::Formatter<'_>, modifiers: Modifiers) -> fmt::Result {
    let mut held = MODIFIERS
        .iter()
        .filter(|(modifier, _)| modifiers.contains(*modifier));
    held.try_for_each(|(_, names)| write!(f, "{}+", names[0]))
}

fn parse_key(name: &str, modifiers: Modifiers) -> Option<KeyEvent> {
    let number = |prefix: &str| {
        let digits = name
            .split_at_checked(prefix.len())
            .filter(|(head, _)| head.eq_ignore_ascii_case(prefix))?
            .1;
        digits.parse().ok().filter(|_| !digits.starts_with('+'))
    };
    let mut chars = name.chars();
    let code = match (chars.next()?, chars.next(), chars.next()) {
        // After a modifier a letter names its key, whatever its case.
        (c, None, _) if c.is_alphabetic() && !modifiers.is_empty() => keys_for(c).0,
        (c, None, _) => KeyCode::Char(c),
        ('^', Some(c), None) => {
            return parse_key(c.encode_utf8(&mut [0; 4]), modifiers | Modifiers::CTRL);
        }
        _ if name.eq_ignore_ascii_case("backtab") => {
            return parse_key("tab", modifiers | Modifiers::SHIFT);
        }
        _ => find(&KEYS, name)
            .or_else(|| number("f").map(KeyCode::F))
            .or_else(|| number("kp").map(|digit| KeyCode::Keypad(Keypad::Digit(digit))))?,
    };
    Some(KeyEvent::with_modifiers(code, modifiers))
}

impl FromStr for KeyEvent {
    type Err = TermTestError;

    fn from_str(text: &str) -> Result<Self, TermTestError> {
        let suffixed = KINDS
            .iter()
            .find_map(|&(kind, suffix)| Some((text.strip_suffix(suffix)?, kind)));
        let (mut rest, kind) = suffixed.unwrap_or((text, KeyEventKind::Press));
        if rest.len() > 2 {
            rest = rest
                .strip_prefix('<')
                .and_then(|rest| rest.strip_suffix('>'))
                .unwrap_or(rest);
        }
        let mut modifiers = Modifiers::empty();
        while let Some((head, tail)) = rest.split_once(['+', '-'])
            && let Some(modifier) = find(&MODIFIERS, head)
        {
            modifiers |= modifier;
            rest = tail;
        }
        let name = if rest.trim().is_empty() {
            rest
        } else {
            rest.trim()
        };
        if let Some(event) = parse_key(name, modifiers) {
            return event.with_kind(kind).check();
        }
        let reason = match name.split_once('+') {
            _ if name.is_empty() => "it names no key".to_owned(),
            Some((head, _)) if !head.is_empty() => {
                format!("{head:?} is not a modifier such as ctrl, alt, shift or meta")
            }
            _ => format!(
                "{name:?} is neither one character nor a key such as enter, esc, up or f1; to type text, use send_keys"
            ),
        };
        Err(TermTestError::InvalidKey {
            key: text.to_owned(),
            reason,
        })
    }
}

impl fmt::Display for KeyEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            mut code,
            mut modifiers,
            kind,
        } = self.physical();
        // `?` reads better than `shift+/`, and `G` than `shift+g`.
        if let KeyCode::Char(c) = code
            && modifiers.contains(Modifiers::SHIFT)
            && shifted(c) != c
            && (modifiers == Modifiers::SHIFT || !c.is_alphabetic())
        {
            code = KeyCode::Char(shifted(c));
            modifiers -= Modifiers::SHIFT;
        }
        write_modifiers(f, modifiers)?;
        match code {
            KeyCode::Char(c) if c.is_control() => write!(f, "{}", c.escape_unicode())?,
            KeyCode::Char(c) if c != ' ' => write!(f, "{c}")?,
            KeyCode::F(number) => write!(f, "f{number}")?,
            KeyCode::Keypad(Keypad::Digit(digit)) => write!(f, "kp{digit}")?,
            _ => f.write_str(
                KEYS.iter()
                    .find(|(key, _)| *key == code)
                    .map_or("", |(_, names)| names[0]),
            )?,
        }
        f.write_str(
            KINDS
                .iter()
                .find(|(other, _)| *other == kind)
                .map_or("", |(_, suffix)| suffix),
        )
    }
}
