//! The keys of a kitty graphics command, and the pixels that come with it.

use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use super::payload::Payload;
use crate::screen::images::{Bitmap, MAX_PIXELS, Refusal};

/// The value of each one-letter key: a number, or the code of a letter. An absent key is 0.
#[derive(Clone)]
pub(super) struct Command {
    values: Box<[u32; 128]>,
    /// Some pair was not `key=value`.
    pub(super) malformed: bool,
}

impl Command {
    pub(super) fn parse(control: &[u8]) -> Self {
        let mut command = Self {
            values: Box::new([0; 128]),
            malformed: false,
        };
        for pair in control
            .split(|&byte| byte == b',')
            .filter(|pair| !pair.is_empty())
        {
            let value = match pair {
                [b'a' | b't' | b'o' | b'd', b'=', letter] => Some(u32::from(*letter)),
                [b'z' | b'H' | b'V', b'=', digits @ ..] => {
                    number::<i32>(digits).map(i32::cast_unsigned)
                }
                [b'a' | b't' | b'o' | b'd', ..] => None,
                [key, b'=', digits @ ..] if key.is_ascii_alphabetic() => number(digits),
                _ => None,
            };
            match value {
                Some(value) => command.values[usize::from(pair[0])] = value,
                None => command.malformed = true,
            }
        }
        command
    }

    pub(super) fn get(&self, key: char) -> u32 {
        self.values[key as usize]
    }

    pub(super) fn set(&mut self, key: char, value: u32) {
        self.values[key as usize] = value;
    }

    /// The value of `a`, `t`, `o` or `d`.
    pub(super) fn letter(&self, key: char, default: char) -> char {
        char::from_u32(self.get(key))
            .filter(|&letter| letter != '\0')
            .unwrap_or(default)
    }

    pub(super) fn z(&self) -> i32 {
        self.get('z').cast_signed()
    }

    pub(super) fn bitmap(&self, payload: Payload) -> Result<Bitmap, Refusal> {
        if self.letter('t', 'd') != 'd' {
            return Err(Refusal::new(
                "EBADF",
                "files and shared memory are not read; send the data directly",
            ));
        }
        let size = (self.get('s'), self.get('v'));
        let (channels, length) = match self.get('f') {
            24 => (3, Bitmap::check(size)? * 3),
            0 | 32 => (4, Bitmap::check(size)? * 4),
            100 => (0, MAX_PIXELS as usize * 4),
            format => return Err(Refusal::new("EINVAL", format!("unknown format {format}"))),
        };
        let mut bytes = payload.decode()?;
        match self.letter('o', '-') {
            '-' => {}
            'z' => {
                bytes = decompress_to_vec_zlib_with_limit(&bytes, length).map_err(|_| {
                    Refusal::new("EINVAL", "its data is not zlib, or too much for its size")
                })?;
            }
            _ => return Err(Refusal::new("EINVAL", "unknown compression")),
        }
        if channels == 0 {
            return Bitmap::from_png(&bytes);
        }
        if bytes.len() < length {
            return Err(Refusal::new(
                "ENODATA",
                format!("it has {} of {length} bytes", bytes.len()),
            ));
        }
        bytes.truncate(length);
        bytes.shrink_to_fit();
        Ok(Bitmap::new(size, bytes, channels))
    }
}

fn number<T: std::str::FromStr>(digits: &[u8]) -> Option<T> {
    str::from_utf8(digits).ok()?.parse().ok()
}
