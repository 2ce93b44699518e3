//! Pastes and focus reports.

use crate::modes::Modes;

/// Pasted text as xterm sends it. The controls that could end a bracketed paste or edit the line
/// become spaces.
pub(crate) fn encode_paste(text: &str, modes: &Modes) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len() + 12);
    if modes.bracketed_paste {
        bytes.extend(b"\x1b[200~");
    }
    for &byte in text.as_bytes() {
        match byte {
            0 => {}
            b'\n' => bytes.push(b'\r'),
            0x04 | 0x05 | 0x08 | 0x1b | 0x7f => bytes.push(b' '),
            _ => bytes.push(byte),
        }
    }
    if modes.bracketed_paste {
        bytes.extend(b"\x1b[201~");
    }
    bytes
}

/// Nothing, unless the app asked for focus reports.
pub(crate) fn encode_focus(gained: bool, modes: &Modes) -> Vec<u8> {
    match (modes.focus_events, gained) {
        (false, _) => Vec::new(),
        (true, true) => b"\x1b[I".to_vec(),
        (true, false) => b"\x1b[O".to_vec(),
    }
}
