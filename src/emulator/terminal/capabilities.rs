//! XTGETTCAP: terminfo capabilities, asked of the terminal itself.

use super::Terminal;
use crate::emulator::options::Query;
use crate::emulator::parser::ControlString;
use crate::events::{KeyCode, KeyEvent, encode_key};

/// The keys that can be asked for besides the function keys: termcap name, terminfo name, key.
const KEYS: [(&str, &str, KeyCode); 11] = [
    ("ku", "kcuu1", KeyCode::Up),
    ("kd", "kcud1", KeyCode::Down),
    ("kl", "kcub1", KeyCode::Left),
    ("kr", "kcuf1", KeyCode::Right),
    ("kh", "khome", KeyCode::Home),
    ("@7", "kend", KeyCode::End),
    ("kP", "kpp", KeyCode::PageUp),
    ("kN", "knp", KeyCode::PageDown),
    ("kI", "kich1", KeyCode::Insert),
    ("kD", "kdch1", KeyCode::Delete),
    ("kb", "kbs", KeyCode::Backspace),
];

impl Terminal {
    /// Answers for each of the hexadecimal `names` up to the first that is unknown.
    pub(super) fn xtgettcap(&mut self, names: &[u8], asked: &ControlString<'_>) {
        let mut entries = Vec::new();
        for name in names.split(|&byte| byte == b';') {
            let Some(value) = from_hex(name).and_then(|name| self.capability(&name)) else {
                entries.push(String::new());
                break;
            };
            let value: String = value.iter().map(|byte| format!("{byte:02X}")).collect();
            entries.push(format!("{}={value}", String::from_utf8_lossy(name)));
        }
        let found = u8::from(!entries[0].is_empty());
        let reply = format!("\x1bP{found}+r{}\x1b\\", entries.join(";"));
        self.answer(Query::Capability, asked, &reply);
    }

    fn capability(&self, name: &str) -> Option<Vec<u8>> {
        let text = match name {
            "TN" | "name" => "xterm-256color",
            "Co" | "colors" => "256",
            "RGB" => "8",
            "Ms" => "\x1b]52;%p1%s;%p2%s\x07",
            "Smulx" if self.options.extensions => "\x1b[4:%p1%dm",
            "Sync" if self.options.extensions => "\x1b[?2026%?%p1%{1}%-%tl%eh%;",
            _ => return encode_key(KeyEvent::new(key_named(name)?), &self.modes).ok(),
        };
        Some(text.into())
    }
}

fn key_named(name: &str) -> Option<KeyCode> {
    if let Some((.., key)) = KEYS
        .iter()
        .find(|(cap, info, _)| name == *cap || name == *info)
    {
        return Some(*key);
    }
    let number = match name {
        "k;" => 10,
        "F1" => 11,
        "F2" => 12,
        _ => name
            .strip_prefix("kf")
            .or(name.strip_prefix('k'))?
            .parse()
            .ok()?,
    };
    (1..=12).contains(&number).then_some(KeyCode::F(number))
}

fn from_hex(digits: &[u8]) -> Option<String> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let pair = |pair: &[u8]| char::from_u32(digit(&pair[0])? * 16 + digit(pair.get(1)?)?);
    digits.chunks(2).map(pair).collect()
}
