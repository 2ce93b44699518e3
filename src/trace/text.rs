//! Small helpers for the text that a trace holds.

use std::hash::{BuildHasher, RandomState};

/// `text`, cut to about `limit` bytes and marked if it was cut.
pub(super) fn shortened(text: String, limit: usize) -> String {
    if text.len() <= limit {
        return text;
    }
    let mut end = limit;
    while !text.is_char_boundary(end) {
        end -= 1;
    }
    format!("{}…", &text[..end])
}

/// 16 hexadecimal digits that nobody can predict.
pub(super) fn random_hex() -> String {
    format!("{:016x}", RandomState::new().hash_one(std::process::id()))
}

/// Turns the chunks of a byte stream into text, though a chunk may end inside a character.
#[derive(Default)]
pub(super) struct Utf8Stream {
    held: Vec<u8>,
}

impl Utf8Stream {
    /// The characters that `chunk` completes, with U+FFFD for bytes that are not UTF-8.
    pub(super) fn decode(&mut self, chunk: &[u8]) -> String {
        self.held.extend_from_slice(chunk);
        let complete = self.held.len() - incomplete_tail(&self.held);
        let text = String::from_utf8_lossy(&self.held[..complete]).into_owned();
        self.held.drain(..complete);
        text
    }
}

/// How many bytes at the end are the start of a character.
fn incomplete_tail(bytes: &[u8]) -> usize {
    let is_start =
        |tail: &[u8]| str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
    (1..=bytes.len().min(3))
        .find(|&length| is_start(&bytes[bytes.len() - length..]))
        .unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_cut_anywhere_decodes_the_same() {
        let bytes = ["да 日本 🦀".as_bytes(), b"\xff\xe6x"].concat();
        for cut in 0..=bytes.len() {
            let mut stream = Utf8Stream::default();
            let text = stream.decode(&bytes[..cut]) + &stream.decode(&bytes[cut..]);
            assert_eq!(text, "да 日本 🦀\u{fffd}\u{fffd}x", "cut at {cut}");
        }
    }

    #[test]
    fn shortening_keeps_whole_characters() {
        assert_eq!(shortened("日本語".into(), 4), "日…");
        assert_eq!(shortened("日本語".into(), 9), "日本語");
    }
}
