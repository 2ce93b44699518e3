//! The US keyboard layout.

use super::key::{KeyCode, Modifiers};

/// The keys that are not letters, and in the same order what they type with Shift.
const PLAIN: &str = "`1234567890-=[]\\;',./";
const SHIFTED: &str = "~!@#$%^&*()_+{}|:\"<>?";

fn translate(c: char, from: &str, to: &str) -> Option<char> {
    from.find(c).map(|index| to.as_bytes()[index].into())
}

fn only(mut chars: impl Iterator<Item = char>) -> Option<char> {
    chars.next().filter(|_| chars.next().is_none())
}

/// What the key `c` types with Shift.
pub(super) fn shifted(c: char) -> char {
    translate(c, PLAIN, SHIFTED)
        .or_else(|| only(c.to_uppercase()))
        .unwrap_or(c)
}

/// The key and modifiers that type `c`.
pub(super) fn keys_for(c: char) -> (KeyCode, Modifiers) {
    let none = Modifiers::empty();
    match c {
        'a'..='z' | '0'..='9' | ' ' => (KeyCode::Char(c), none),
        '\r' | '\n' => (KeyCode::Enter, none),
        '\t' => (KeyCode::Tab, none),
        '\x1b' => (KeyCode::Esc, none),
        '\x7f' => (KeyCode::Backspace, none),
        '\0' => (KeyCode::Char(' '), Modifiers::CTRL),
        '\x01'..='\x1f' => {
            let (code, shift) = keys_for(char::from(c as u8 + 0x40).to_ascii_lowercase());
            (code, shift | Modifiers::CTRL)
        }
        _ => match translate(c, SHIFTED, PLAIN).or_else(|| only(c.to_lowercase())) {
            Some(key) if key != c && shifted(key) == c => (KeyCode::Char(key), Modifiers::SHIFT),
            _ => (KeyCode::Char(c), none),
        },
    }
}
