//! Control strings: OSC, DCS, APC, PM and SOS.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::{BEL, CAN, ESC, SUB};
use crate::emulator::images::MAX_IMAGE_STRING;

/// The most bytes kept of a string that carries no image.
const MAX_STRING: usize = 1 << 20;

/// A long string is kept in pieces of this size, which clones of the emulator share.
const PIECE: usize = 64 << 10;

/// The most bytes of a sequence that a message shows.
const MAX_SHOWN: usize = 64;

/// Each has the value of the byte that follows ESC to open it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(in crate::emulator) enum StringKind {
    Osc = b']',
    Dcs = b'P',
    Apc = b'_',
    Pm = b'^',
    Sos = b'X',
}

/// A string that has been terminated.
pub(in crate::emulator) struct ControlString<'a> {
    pub(in crate::emulator) kind: StringKind,
    pub(in crate::emulator) data: &'a [u8],
    /// It was longer than its limit, and `data` is only the start.
    pub(in crate::emulator) truncated: bool,
    /// BEL or ST. A reply ends the same way.
    pub(in crate::emulator) terminator: &'static str,
}

impl fmt::Display for ControlString<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (data, end) = (Escaped(self.data), Escaped(self.terminator.as_bytes()));
        write!(f, "\\e{}{data}{end}", char::from(self.kind as u8))
    }
}

/// Shows the start of some bytes with no control character in it.
pub(in crate::emulator) struct Escaped<'a>(pub(in crate::emulator) &'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for &byte in self.0.iter().take(MAX_SHOWN) {
            match byte {
                ESC => f.write_str("\\e")?,
                0x20..0x7f => write!(f, "{}", char::from(byte))?,
                _ => write!(f, "\\x{byte:02x}")?,
            }
        }
        if self.0.len() > MAX_SHOWN {
            f.write_str("...")?;
        }
        Ok(())
    }
}

/// The string that is being received.
#[derive(Clone, Default)]
pub(super) struct StringBuffer {
    pieces: Vec<Arc<[u8]>>,
    tail: Vec<u8>,
    truncated: bool,
}

impl StringBuffer {
    /// Takes the bytes up to the first that may end the string, and returns how many they are.
    pub(super) fn push_run(&mut self, kind: StringKind, bytes: &[u8]) -> usize {
        let bell_ends = kind == StringKind::Osc;
        let mut len = 0;
        while len < bytes.len() {
            match bytes[len] {
                ESC | CAN | SUB => break,
                BEL if bell_ends => break,
                _ => len += 1,
            }
        }
        let mut rest = &bytes[..len];
        while !rest.is_empty() && !self.truncated {
            if self.tail.len() == PIECE {
                self.pieces.push(self.tail.as_slice().into());
                self.tail.clear();
                self.truncated = self.pieces.len() * PIECE >= limit(kind, &self.pieces[0]);
            } else {
                let (now, later) = rest.split_at(rest.len().min(PIECE - self.tail.len()));
                self.tail.extend_from_slice(now);
                rest = later;
            }
        }
        len
    }

    /// The bytes that were kept, and whether there were more.
    pub(super) fn contents(&self) -> (Cow<'_, [u8]>, bool) {
        if self.pieces.is_empty() {
            return (Cow::Borrowed(&self.tail), self.truncated);
        }
        let mut parts: Vec<&[u8]> = self.pieces.iter().map(|piece| &**piece).collect();
        parts.push(&self.tail);
        (Cow::Owned(parts.concat()), self.truncated)
    }

    pub(super) fn clear(&mut self) {
        self.pieces.clear();
        self.tail.clear();
        self.truncated = false;
    }
}

/// The most bytes to keep of a string that begins with `start`. It is rounded up to whole pieces.
fn limit(kind: StringKind, start: &[u8]) -> usize {
    let is_image = match kind {
        StringKind::Osc => start.starts_with(b"1337;"),
        StringKind::Apc => start.starts_with(b"G"),
        StringKind::Dcs => start.iter().find(|b| !matches!(b, b'0'..=b';')) == Some(&b'q'),
        StringKind::Pm | StringKind::Sos => false,
    };
    if is_image {
        MAX_IMAGE_STRING
    } else {
        MAX_STRING
    }
}
