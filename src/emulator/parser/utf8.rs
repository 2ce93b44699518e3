//! UTF-8, with one U+FFFD for each stray byte and each character that is cut short or invalid.

use std::char::REPLACEMENT_CHARACTER;

/// Decodes the character at `bytes[at]` if it is whole and valid, and returns the index after it.
#[inline(always)]
pub(super) fn decode(bytes: &[u8], at: usize) -> Option<(char, usize)> {
    let (mut code, len, least) = lead(bytes[at])?;
    let end = at + len;
    if end > bytes.len() {
        return None;
    }
    let mut next = at + 1;
    while next < end {
        if bytes[next] & 0xc0 != 0x80 {
            return None;
        }
        code = code << 6 | (bytes[next] & 0x3f) as u32;
        next += 1;
    }
    match char::from_u32(code) {
        Some(c) if code >= least => Some((c, end)),
        _ => None,
    }
}

/// The code, the padded bytes and what follows, if `bytes` start with a character of two or three.
/// It leaves out U+0800 to U+0FFF, and lets surrogates through: neither are common characters.
#[inline(always)]
pub(super) fn decode_short(bytes: &[u8]) -> Option<(u32, [u8; 4], &[u8])> {
    match *bytes {
        [
            a @ 0xe1..0xf0,
            b @ 0x80..0xc0,
            c @ 0x80..0xc0,
            ref rest @ ..,
        ] => {
            let code = (a as u32 & 0x0f) << 12 | (b as u32 & 0x3f) << 6 | c as u32 & 0x3f;
            Some((code, [a, b, c, 0], rest))
        }
        [a @ 0xc2..=0xdf, b @ 0x80..0xc0, ref rest @ ..] => {
            Some(((a as u32 & 0x1f) << 6 | b as u32 & 0x3f, [a, b, 0, 0], rest))
        }
        _ => None,
    }
}

/// What a first byte says: its own bits, the length, and the least code of that length.
#[inline(always)]
fn lead(byte: u8) -> Option<(u32, usize, u32)> {
    match byte {
        0xe0..0xf0 => Some((byte as u32 & 0x0f, 3, 0x800)),
        0xc0..0xe0 => Some((byte as u32 & 0x1f, 2, 0x80)),
        0xf0..0xf8 => Some((byte as u32 & 0x07, 4, 0x1_0000)),
        _ => None,
    }
}

/// The bytes so far of a character that is not yet whole.
#[derive(Clone, Default)]
pub(super) struct Utf8 {
    bytes: [u8; 4],
    len: usize,
}

impl Utf8 {
    pub(super) fn is_partial(&self) -> bool {
        self.len != 0
    }

    /// Whether `byte` cuts a character short, which is then forgotten.
    pub(super) fn is_broken_by(&mut self, byte: u8) -> bool {
        let broken = self.len != 0 && byte & 0xc0 != 0x80;
        if broken {
            self.len = 0;
        }
        broken
    }

    /// Adds a byte beyond ASCII, and returns the character that it completes.
    pub(super) fn push(&mut self, byte: u8) -> Option<char> {
        self.bytes[self.len] = byte;
        self.len += 1;
        if lead(self.bytes[0]).is_some_and(|(_, len, _)| self.len < len) {
            return None;
        }
        self.len = 0;
        Some(decode(&self.bytes, 0).map_or(REPLACEMENT_CHARACTER, |(c, _)| c))
    }
}
