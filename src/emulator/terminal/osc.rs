//! Operating system commands: title, colours, links, clipboard and shell marks.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};

use super::Terminal;
use crate::emulator::options::Query;
use crate::emulator::parser::ControlString;
use crate::screen::{Extra, Palette, ShellMark, ShellMarkKind};

/// The most bytes of a title, a link or a working directory. A longer one is listed as unknown.
const MAX_TEXT: usize = 4096;

/// The most shell marks kept. A further one drops the oldest.
const MAX_MARKS: usize = 256;

/// The colour names that are understood besides `rgb:r/g/b` and `#rgb`, with X11's values.
const NAMED_COLORS: [(&str, [u8; 3]); 10] = [
    ("black", [0, 0, 0]),
    ("red", [255, 0, 0]),
    ("green", [0, 255, 0]),
    ("yellow", [255, 255, 0]),
    ("blue", [0, 0, 255]),
    ("magenta", [255, 0, 255]),
    ("cyan", [0, 255, 255]),
    ("white", [255, 255, 255]),
    ("gray", [190, 190, 190]),
    ("orange", [255, 165, 0]),
];

impl Terminal {
    pub(super) fn osc(&mut self, string: &ControlString<'_>) {
        if let Some(data) = string.data.strip_prefix(b"1337;") {
            return self.iterm2(data, string);
        }
        let text = String::from_utf8_lossy(string.data);
        let (code, rest) = text.split_once(';').unwrap_or((&text, ""));
        let code = code.parse().ok().filter(|_| !string.truncated);
        if code
            .and_then(|code| self.command(code, rest, string))
            .is_some()
        {
            return;
        }
        if rest == "?" || rest.ends_with(";?") {
            self.unknown_query(string);
        } else {
            self.unknown(string);
        }
    }

    /// Returns `None` if the command is not understood.
    fn command(&mut self, code: usize, rest: &str, string: &ControlString<'_>) -> Option<()> {
        match code {
            0 | 2 => self.notices_mut().title = plain_text(rest)?,
            // The icon's name, which nothing shows.
            1 => {}
            4 => {
                let mut fields = rest.split(';');
                while let Some(index) = fields.next() {
                    let index: u8 = index.parse().ok()?;
                    self.color(index.into(), fields.next()?, string)?;
                }
            }
            7 => self.notices_mut().working_directory = Some(plain_text(rest)?),
            8 => {
                self.link = None;
                let target = plain_text(rest.split_once(';')?.1)?;
                if !target.is_empty() {
                    self.link = Some(Arc::new(Extra {
                        link: Some(target),
                        ..Extra::default()
                    }));
                }
            }
            10..=12 => {
                for (index, spec) in (Palette::FOREGROUND + code - 10..).zip(rest.split(';')) {
                    (index <= Palette::CURSOR).then(|| self.color(index, spec, string))??;
                }
            }
            52 => self.clipboard(rest, string)?,
            104 if rest.is_empty() => self.notices_mut().palette.reset(|index| index < 256),
            104 => {
                for index in rest.split(';') {
                    let index: u8 = index.parse().ok()?;
                    self.notices_mut()
                        .palette
                        .reset(|at| at == usize::from(index));
                }
            }
            110..=112 => {
                let index = Palette::FOREGROUND + code - 110;
                self.notices_mut().palette.reset(|at| at == index);
            }
            133 => self.shell_mark(rest)?,
            _ => return None,
        }
        Some(())
    }

    /// Sets or reports an entry of the palette.
    fn color(&mut self, index: usize, spec: &str, asked: &ControlString<'_>) -> Option<()> {
        if spec != "?" {
            let rgb = parse_color(spec)?;
            self.notices_mut().palette.set(index, rgb);
            return Some(());
        }
        let name = match index.checked_sub(Palette::FOREGROUND) {
            Some(special) => (10 + special).to_string(),
            None => format!("4;{index}"),
        };
        let [r, g, b] = self
            .notices
            .palette
            .entry(index)
            .map(|part| u16::from(part) * 0x101);
        let reply = format!(
            "\x1b]{name};rgb:{r:04x}/{g:04x}/{b:04x}{}",
            asked.terminator
        );
        self.answer(Query::Color, asked, &reply);
        Some(())
    }

    fn clipboard(&mut self, rest: &str, asked: &ControlString<'_>) -> Option<()> {
        let (selection, data) = rest.split_once(';')?;
        if !selection
            .bytes()
            .all(|byte| b"cpqs01234567".contains(&byte))
        {
            return None;
        }
        if data == "?" {
            let text = STANDARD.encode(self.notices.clipboard.as_deref().unwrap_or(""));
            let reply = format!("\x1b]52;{selection};{text}{}", asked.terminator);
            self.answer(Query::Clipboard, asked, &reply);
            return Some(());
        }
        // Anything that is not base64 clears the clipboard. The `base64` command breaks its lines.
        let data = data.replace(['\r', '\n'], "");
        let bytes = STANDARD_NO_PAD.decode(data.trim_end_matches('=')).ok();
        self.notices_mut().clipboard = bytes.map(|bytes| String::from_utf8_lossy(&bytes).into());
        Some(())
    }

    fn shell_mark(&mut self, rest: &str) -> Option<()> {
        let mut fields = rest.split(';');
        let kind = match fields.next()? {
            "A" => ShellMarkKind::PromptStart,
            "B" => ShellMarkKind::CommandStart,
            "C" => ShellMarkKind::OutputStart,
            "D" => ShellMarkKind::CommandEnd,
            _ => return None,
        };
        let code = fields.next().filter(|_| kind == ShellMarkKind::CommandEnd);
        let mark = ShellMark {
            kind,
            position: (self.cursor.row as u16, self.cursor.col as u16),
            exit_code: code.and_then(|code| code.parse().ok()),
        };
        let marks = Arc::make_mut(&mut self.notices_mut().marks);
        if marks.len() == MAX_MARKS {
            marks.remove(0);
        }
        marks.push(mark);
        Some(())
    }
}

/// The text without control characters, unless it is too long.
fn plain_text(text: &str) -> Option<Arc<str>> {
    (text.len() <= MAX_TEXT).then(|| text.replace(char::is_control, "").into())
}

/// A colour as XParseColor reads it.
fn parse_color(spec: &str) -> Option<[u8; 3]> {
    let hex = |digits: &str| {
        let valid = (1..=4).contains(&digits.len()) && !digits.starts_with('+');
        u32::from_str_radix(digits, 16).ok().filter(|_| valid)
    };
    let parts: Option<Vec<u32>> = if let Some(parts) = spec.strip_prefix("rgb:") {
        // Each part is scaled from its own number of digits.
        let scaled = |part: &str| Some(hex(part)? * 0xffff / ((1 << (4 * part.len())) - 1));
        parts.split('/').map(scaled).collect()
    } else if let Some(all) = spec.strip_prefix('#').filter(|all| all.len() % 3 == 0) {
        // Each part gives the high bits.
        let len = all.len() / 3;
        let part =
            |index: usize| Some(hex(all.get(index * len..(index + 1) * len)?)? << (16 - 4 * len));
        (0..3).map(part).collect()
    } else {
        let named = NAMED_COLORS
            .iter()
            .find(|(name, _)| spec.eq_ignore_ascii_case(name));
        return named.map(|(_, rgb)| *rgb);
    };
    let parts: [u32; 3] = parts?.try_into().ok()?;
    Some(parts.map(|part| (part >> 8) as u8))
}
