//! Takes whole sequences apart with vte.

use super::csi::Csi;
use super::strings::Escaped;
use super::{CAN, MAX_SEQUENCE};
use crate::emulator::terminal::Terminal;

/// vte's parser. It is in its ground state between calls, so a fresh one is as good as a copy.
#[derive(Default)]
pub(super) struct Tokenizer(vte::Parser);

impl Clone for Tokenizer {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Tokenizer {
    /// Applies an escape or control sequence.
    pub(super) fn dispatch(&mut self, sequence: &[u8], terminal: &mut Terminal) {
        let token = self.tokenize(sequence);
        if token.overflowed || token.parts.is_none() {
            terminal.unknown(&Escaped(sequence));
        }
        match token.parts {
            Some(Parts::Csi(csi)) => terminal.csi(&csi),
            Some(Parts::Esc) => terminal.escape(&sequence[1..]),
            None => terminal.control(CAN),
        }
    }

    /// The header of a DCS, and how many bytes of `data` it takes.
    pub(super) fn dcs_header(&mut self, data: &[u8]) -> Option<(Csi, usize)> {
        let len = 1 + data
            .iter()
            .take(MAX_SEQUENCE)
            .position(|byte| !(0x20..0x40).contains(byte))?;
        match self.tokenize(&[b"\x1bP", &data[..len]].concat()).parts? {
            Parts::Csi(header) => Some((header, len)),
            Parts::Esc => None,
        }
    }

    fn tokenize<'a>(&mut self, sequence: &'a [u8]) -> Token<'a> {
        let mut token = Token {
            sequence,
            parts: None,
            overflowed: false,
        };
        self.0.advance(&mut token, sequence);
        self.0.advance(&mut token, &[CAN]);
        token
    }
}

enum Parts {
    Csi(Csi),
    Esc,
}

/// What vte makes of one sequence.
struct Token<'a> {
    sequence: &'a [u8],
    /// `None` if it is malformed.
    parts: Option<Parts>,
    /// Parameters or intermediates past vte's limits were dropped.
    overflowed: bool,
}

impl vte::Perform for Token<'_> {
    fn csi_dispatch(&mut self, params: &vte::Params, marks: &[u8], overflowed: bool, action: char) {
        let mut csi = Csi {
            action: action as u8,
            ..Csi::default()
        };
        (csi.private, csi.intermediate) = match *marks {
            [] => (0, 0),
            [private @ b'<'..=b'?'] => (private, 0),
            [intermediate] => (0, intermediate),
            [private @ b'<'..=b'?', intermediate] if !overflowed => (private, intermediate),
            _ => return,
        };
        for group in params {
            for (index, &value) in group.iter().enumerate() {
                csi.values[csi.len] = value;
                csi.after_colon |= u32::from(index > 0) << csi.len;
                csi.len += 1;
            }
        }
        // vte gives 0 for an empty parameter, and a few controls tell the two apart.
        let fields = self.sequence.split(|&byte| byte == b';' || byte == b':');
        for (index, field) in fields.take(csi.len).enumerate() {
            csi.omitted |= u32::from(!field.iter().any(u8::is_ascii_digit)) << index;
        }
        self.parts = Some(Parts::Csi(csi));
        self.overflowed = overflowed;
    }

    fn hook(&mut self, params: &vte::Params, marks: &[u8], overflowed: bool, action: char) {
        self.csi_dispatch(params, marks, overflowed, action);
    }

    fn esc_dispatch(&mut self, _intermediates: &[u8], overflowed: bool, _action: u8) {
        self.parts = (!overflowed).then_some(Parts::Esc);
    }
}
