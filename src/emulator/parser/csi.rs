//! A control sequence, taken apart.

use std::fmt;

/// The most parameters of one sequence, which is vte's limit.
const MAX_PARAMS: usize = 32;

/// A control sequence, or the header of a DCS.
#[derive(Clone, Debug, Default)]
pub(in crate::emulator) struct Csi {
    /// One of `<=>?`, or 0.
    pub(in crate::emulator) private: u8,
    /// The byte before the final one, or 0.
    pub(in crate::emulator) intermediate: u8,
    pub(in crate::emulator) action: u8,
    pub(super) values: [u16; MAX_PARAMS],
    pub(super) len: usize,
    /// A bit for each parameter that is empty.
    pub(super) omitted: u32,
    /// A bit for each parameter that follows a colon.
    pub(super) after_colon: u32,
}

impl Csi {
    /// How many parameters there are. An empty one counts, so there is at least one.
    #[inline(always)]
    pub(in crate::emulator) fn len(&self) -> usize {
        self.len
    }

    pub(in crate::emulator) fn values(&self) -> &[u16] {
        &self.values[..self.len]
    }

    /// A parameter, where one that is left out is 0.
    #[inline(always)]
    pub(in crate::emulator) fn get(&self, index: usize) -> u16 {
        if index < self.len {
            self.values[index]
        } else {
            0
        }
    }

    /// A parameter, unless it is left out.
    #[inline(always)]
    pub(in crate::emulator) fn given(&self, index: usize) -> Option<u16> {
        if index < self.len && self.omitted >> index & 1 == 0 {
            Some(self.values[index])
        } else {
            None
        }
    }

    /// Whether any of `count` parameters from `index` on is there but empty.
    #[inline(always)]
    pub(in crate::emulator) fn omits_any(&self, index: usize, count: usize) -> bool {
        (self.omitted as u64 >> index) & ((1 << count) - 1) != 0
    }

    /// A count, or a position from 1: there 0 means 1 too.
    #[inline(always)]
    pub(in crate::emulator) fn count(&self, index: usize) -> usize {
        match self.get(index) {
            0 => 1,
            count => count as usize,
        }
    }

    /// How many parameters are joined by colons to the one at `index`.
    #[inline(always)]
    pub(in crate::emulator) fn subparams(&self, index: usize) -> usize {
        match self.after_colon {
            0 => 0,
            bits => (bits >> index >> 1).trailing_ones() as usize,
        }
    }

    #[inline(always)]
    pub(in crate::emulator) fn has_colons(&self) -> bool {
        self.after_colon != 0
    }

    /// Reads the sequence whose ESC is `bytes[at]`, if it is all there and has nothing but digits
    /// and semicolons, and returns the index after it. Colours and cursor moves are of that kind.
    #[inline(always)]
    pub(super) fn read_plain(&mut self, bytes: &[u8], mut at: usize) -> Option<usize> {
        let end = bytes.len();
        if at + 2 >= end || bytes[at + 1] != b'[' {
            return None;
        }
        at += 2;
        let (mut len, mut omitted, mut value, mut start) = (0, 0, 0, at);
        while at < end {
            let byte = bytes[at];
            let digit = byte ^ b'0';
            if digit < 10 && at - start < 4 {
                value = value * 10 + digit as u16;
                at += 1;
                continue;
            }
            if len == MAX_PARAMS {
                return None;
            }
            self.values[len] = value;
            omitted |= ((at == start) as u32) << len;
            len += 1;
            at += 1;
            match byte {
                b';' => (value, start) = (0, at),
                // Media copy can change how the bytes after it are read.
                b'i' => return None,
                0x40..0x7f => {
                    (self.private, self.intermediate, self.action) = (0, 0, byte);
                    (self.len, self.omitted, self.after_colon) = (len, omitted, 0);
                    return Some(at);
                }
                _ => return None,
            }
        }
        None
    }
}

/// As it was written, with `\e` for ESC.
impl fmt::Display for Csi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let put = |f: &mut fmt::Formatter<'_>, byte: u8| match byte {
            0 => Ok(()),
            _ => write!(f, "{}", char::from(byte)),
        };
        f.write_str("\\e[")?;
        put(f, self.private)?;
        for index in 0..self.len {
            if index > 0 {
                put(
                    f,
                    if self.subparams(index - 1) > 0 {
                        b':'
                    } else {
                        b';'
                    },
                )?;
            }
            if let Some(value) = self.given(index) {
                write!(f, "{value}")?;
            }
        }
        put(f, self.intermediate)?;
        put(f, self.action)
    }
}
