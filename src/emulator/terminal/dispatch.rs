//! Which function each control, sequence and string stands for.

use super::Terminal;
use super::erase::Protection;
use crate::emulator::charset::Charset;
use crate::emulator::parser::{ControlString, Csi, Escaped, StringKind};
use crate::emulator::tabs::Tabs;

impl Terminal {
    /// A C0 control or DEL.
    #[inline]
    pub(in crate::emulator) fn control(&mut self, byte: u8) {
        self.repeatable = None;
        self.control_in_sequence(byte);
    }

    /// A control that interrupts a sequence. It acts at once, and the sequence goes on.
    #[inline]
    pub(in crate::emulator) fn control_in_sequence(&mut self, byte: u8) {
        match byte {
            b'\n' | 0x0b | 0x0c => {
                self.ind();
                if self.modes.newline {
                    self.cr();
                }
            }
            b'\r' => self.cr(),
            b'\t' => self.cht(1),
            0x08 => self.cub(1),
            0x07 => self.notices_mut().bells += 1,
            0x0e => self.charsets.active = 1,
            0x0f => self.charsets.active = 0,
            _ => {}
        }
    }

    /// An escape sequence, without its ESC.
    pub(in crate::emulator) fn escape(&mut self, sequence: &[u8]) {
        self.repeatable = None;
        match sequence {
            b"7" => self.decsc(),
            b"8" => self.decrc(),
            b"6" => self.decbi(),
            b"9" => self.decfi(),
            b"=" => self.modes.application_keypad = true,
            b">" => self.modes.application_keypad = false,
            b"D" => self.ind(),
            b"E" => {
                self.ind();
                self.cr();
            }
            b"H" => self.tabs.set(self.cursor.col, true),
            b"M" => self.ri(),
            b"N" => self.charsets.single_shift = Some(2),
            b"O" => self.charsets.single_shift = Some(3),
            b"V" => {
                self.protection = Protection::Iso;
                self.pen = self.pen.with_protection(true);
            }
            b"W" => self.pen = self.pen.with_protection(false),
            b"Z" => self.primary_attributes(&"\\eZ"),
            b"c" => self.ris(),
            b"l" if self.cursor.row < self.margins.bottom => self.margins.top = self.cursor.row,
            b"m" => self.margins.top = 0,
            b"n" => self.charsets.active = 2,
            b"o" => self.charsets.active = 3,
            b"#3" | b"#4" | b"#6" => self.set_double_width(true),
            b"#5" => self.set_double_width(false),
            b"#8" => self.decaln(),
            // A stray ST, shifts of the upper half, 7-bit replies and UTF-8 change nothing here.
            b"\\" | b"|" | b"}" | b"~" | b" F" | b"%G" => {}
            _ => {
                if !self.scs(sequence) {
                    self.unknown(&format_args!("\\e{}", Escaped(sequence)));
                }
            }
        }
    }

    #[inline]
    pub(in crate::emulator) fn csi(&mut self, csi: &Csi) {
        let known = match (csi.private, csi.intermediate, csi.action) {
            (0, 0, b'm') => {
                self.sgr(csi);
                true
            }
            _ if csi.has_colons() => false,
            (0, 0, _) => self.plain_csi(csi),
            _ => self.marked_csi(csi),
        };
        self.repeatable = None;
        if !known {
            self.unknown(csi);
        }
    }

    /// A control string. A DCS comes with its header and the length of that.
    pub(in crate::emulator) fn string(
        &mut self,
        string: &ControlString<'_>,
        header: Option<(Csi, usize)>,
    ) {
        self.repeatable = None;
        match (string.kind, string.data, header) {
            (StringKind::Osc, ..) => self.osc(string),
            (StringKind::Apc, [b'G', data @ ..], _) => self.kitty_graphics(data, string),
            (_, data, Some((header, len))) => {
                match (header.private, header.intermediate, header.action) {
                    (0, 0, b'q') => self.sixel(&header, &data[len..], string),
                    (0, b'$', b'q') => self.decrqss(&data[len..], string),
                    (0, b'+', b'q') => self.xtgettcap(&data[len..], string),
                    _ => self.unknown(string),
                }
            }
            _ => self.unknown(string),
        }
    }

    /// A sequence with no private mark and no intermediate. Returns whether it is known.
    fn plain_csi(&mut self, csi: &Csi) -> bool {
        let count = csi.count(0);
        match csi.action {
            b'H' | b'f' => self.cup(count - 1, csi.count(1) - 1),
            b'K' => return self.el(csi.get(0), false),
            b'J' => return self.ed(csi.get(0), false),
            b'A' => self.cuu(count),
            b'B' => self.cud(count),
            b'C' => self.cuf(count),
            b'D' => self.cub(count),
            b'E' => {
                self.cud(count);
                self.cr();
            }
            b'F' => {
                self.cuu(count);
                self.cr();
            }
            b'G' | b'`' => self.cup(self.address().0, count - 1),
            b'a' => self.cup(self.address().0, self.address().1 + count),
            b'd' => self.cup(count - 1, self.address().1),
            b'e' => self.cup(self.address().0 + count, self.address().1),
            b'I' => self.cht(count),
            b'Z' => self.cbt(count),
            b'@' => self.ich(count),
            b'P' => self.dch(count),
            b'X' => self.ech(count),
            b'L' => self.il(count),
            b'M' => self.dl(count),
            b'S' => self.su(count),
            // With a 0 or more parameters, `T` starts xterm's highlight tracking.
            b'T' if csi.len() > 1 || csi.given(0) == Some(0) => return false,
            b'T' | b'^' => self.sd(count),
            b'b' => self.rep(count),
            b'g' if csi.get(0) == 0 => self.tabs.set(self.cursor.col, false),
            b'g' if csi.get(0) == 3 => self.tabs = Tabs::NONE,
            b'h' | b'l' => return self.set_ansi_modes(csi),
            b'r' => self.decstbm(csi),
            b's' if self.switches.side_margins => self.decslrm(csi),
            b's' => self.decsc(),
            b'u' => self.decrc(),
            b'c' if csi.get(0) == 0 => self.primary_attributes(csi),
            b'n' => self.dsr(csi),
            b't' => return self.xtwinops(csi),
            // There is no printer. The parser skips what is sent to it.
            b'i' => {}
            _ => return false,
        }
        true
    }

    /// A sequence with a private mark or an intermediate. Returns whether it is known.
    fn marked_csi(&mut self, csi: &Csi) -> bool {
        let count = csi.count(0);
        match (csi.private, csi.intermediate, csi.action) {
            (b'?', 0, b'h' | b'l') => return self.set_private_modes(csi),
            (b'?', 0, b's') => self.xtsave(csi),
            (b'?', 0, b'r') => self.xtrestore(csi),
            (b'?', 0, b'J') => return self.ed(csi.get(0), true),
            (b'?', 0, b'K') => return self.el(csi.get(0), true),
            (0, b' ', b'@') => self.shift_columns(self.margins.left, count, true),
            (0, b' ', b'A') => self.shift_columns(self.margins.left, count, false),
            (0, b'\'', b'}') => self.shift_columns(self.cursor.col, count, false),
            (0, b'\'', b'~') => self.shift_columns(self.cursor.col, count, true),
            (0, b' ', b'q') => return self.decscusr(csi.get(0)),
            (0, b'!', b'p') => self.decstr(),
            (0, b'"', b'p') if (61..=64).contains(&csi.get(0)) => self.decstr(),
            (0, b'"', b'q') => {
                self.protection = Protection::Dec;
                if csi.get(0) <= 2 {
                    self.pen = self.pen.with_protection(csi.get(0) == 1);
                }
            }
            (0, b'#', b'{' | b'p') => self.xtpushsgr(csi),
            (0, b'#', b'}' | b'q') => self.xtpopsgr(),
            (0, b'$', b'r') => self.deccara(csi),
            (0, b'$', b't') => self.decrara(csi),
            (0, b'$', b'v') => self.deccra(csi),
            (0, b'$', b'x') => self.decfra(csi),
            (0, b'$', b'z') => self.decera(csi),
            (0, b'$', b'{') => self.decsera(csi),
            (0, b'*', b'x') => self.switches.exact_extent = csi.get(0) == 2,
            (b'>', 0, b'm' | b'n') => return self.xtmodkeys(csi),
            (b'<'..=b'?', 0, b'u') => return self.kitty_keyboard(csi),
            _ => return self.query(csi),
        }
        true
    }

    /// Designates a character set. Returns whether the sequence does that.
    fn scs(&mut self, sequence: &[u8]) -> bool {
        let (slot, name) = match sequence {
            [slot @ b'('..=b'+', name @ ..] => (slot - b'(', name),
            [slot @ b'-'..=b'/', b'A'] => (slot - b',', &b"A"[..]),
            _ => return false,
        };
        let set = Charset::named(name, self.switches.national);
        if let Some(set) = set {
            self.charsets.slots[usize::from(slot)] = set;
        }
        set.is_some()
    }
}
