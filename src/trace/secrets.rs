//! Finds typed secrets on screens and in messages, and covers them.
//!
//! An app may wrap a secret, clip it or scroll it sideways. So the search ignores blanks, line
//! ends and borders, and looks for pieces of a secret as well as the whole.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use crate::screen::ScreenState;

/// What stands in each cell of a secret.
const COVER: char = '*';
/// The shortest piece that is covered if it starts or ends a secret, or is not part of a word.
const MIN_PIECE: usize = 4;
/// The shortest piece that is covered anywhere. Shorter ones turn up in ordinary words by chance,
/// as `nter` of `hunter2` does in `Enter`, and covering those would give the secret away.
const MIN_PIECE_IN_WORD: usize = 8;

/// The secrets that a test has typed.
#[derive(Clone, Default)]
pub(crate) struct Secrets {
    /// The letters of each, as typed and as `{:?}` quotes it.
    spellings: Vec<Vec<char>>,
    typed_any: bool,
}

/// A character that is neither blank nor border, and where it stands.
struct Letter {
    char: char,
    /// The row of a screen; 0 in a message.
    row: u16,
    /// The columns of a screen, or the bytes of a message.
    span: Range<usize>,
}

impl Secrets {
    pub(super) fn add(&mut self, secret: &str) {
        self.typed_any = true;
        let quoted = format!("{secret:?}");
        for spelling in [secret, &quoted[1..quoted.len() - 1]] {
            let letters: Vec<char> = spelling.chars().filter(|&c| is_letter(c)).collect();
            if !letters.is_empty() && !self.spellings.contains(&letters) {
                self.spellings.push(letters);
            }
        }
    }

    /// Whether no secret was typed.
    pub(crate) fn is_empty(&self) -> bool {
        !self.typed_any
    }

    /// `screen` with the secrets in its cells covered. Its title and scrollback are as they were.
    pub(crate) fn hide_screen(&self, screen: &ScreenState) -> ScreenState {
        if self.is_empty() {
            return screen.clone();
        }
        let found = self.find(letters_of_screen(screen));
        if found.is_empty() {
            return screen.clone();
        }
        let cells = found.into_iter().map(|Letter { row, span, .. }| {
            // Both are columns of the screen, so they fit.
            (row, span.start as u16..span.end as u16)
        });
        screen.overwritten(cells, COVER)
    }

    /// `text` with the secrets in it covered, each by as many columns as it took.
    pub(crate) fn hide_text(&self, text: &str) -> String {
        if self.is_empty() {
            return text.to_owned();
        }
        let mut hidden = String::with_capacity(text.len());
        let mut done = 0;
        for letter in self.find(letters_of_text(text)) {
            hidden.push_str(&text[done..letter.span.start]);
            hidden.extend(std::iter::repeat_n(COVER, letter.char.width().unwrap_or(1)));
            done = letter.span.end;
        }
        hidden + &text[done..]
    }

    /// Those of `letters` that belong to a secret.
    fn find(&self, mut letters: Vec<Letter>) -> Vec<Letter> {
        let mut covered = vec![false; letters.len()];
        for secret in &self.spellings {
            cover_pieces(secret, &letters, &mut covered);
        }
        let mut covered = covered.into_iter();
        letters.retain(|_| covered.next() == Some(true));
        letters
    }
}

impl fmt::Debug for Secrets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Secrets").finish_non_exhaustive()
    }
}

/// Marks each run of `letters` that is also a run of `secret` and long enough to tell.
fn cover_pieces(secret: &[char], letters: &[Letter], covered: &mut [bool]) {
    let bucket = |c: char| usize::from(c as u8);
    let mut offsets = vec![Vec::new(); 256];
    for (offset, &c) in secret.iter().enumerate() {
        offsets[bucket(c)].push(offset);
    }
    for start in 0..letters.len() {
        for &offset in &offsets[bucket(letters[start].char)] {
            if start > 0 && offset > 0 && letters[start - 1].char == secret[offset - 1] {
                continue; // Part of a longer run, which has been seen.
            }
            let longest = (secret.len() - offset).min(letters.len() - start);
            let mut length = 0;
            while length < longest && letters[start + length].char == secret[offset + length] {
                length += 1;
            }
            if length < MIN_PIECE.min(secret.len()) {
                continue;
            }
            let end = start + length;
            let at_an_end = offset == 0 || offset + length == secret.len();
            let in_word = splits_word(letters, start) || splits_word(letters, end);
            if at_an_end || !in_word || length >= MIN_PIECE_IN_WORD {
                covered[start..end].fill(true);
            }
        }
    }
}

/// Whether the place before `letters[index]` is inside a word.
fn splits_word(letters: &[Letter], index: usize) -> bool {
    let Some([left, right]) = letters.get(index.saturating_sub(1)..=index) else {
        return false;
    };
    (left.row, left.span.end) == (right.row, right.span.start)
        && left.char.is_alphabetic()
        && right.char.is_alphabetic()
}

fn is_letter(c: char) -> bool {
    let is_border = matches!(c, '\u{2500}'..='\u{259f}');
    !(c.is_whitespace() || c.is_control() || is_border)
}

fn letters_of_screen(screen: &ScreenState) -> Vec<Letter> {
    let (width, height) = screen.size();
    let mut letters = Vec::new();
    for row in 0..height {
        let cells = screen.row(row);
        let mut unread = cells.text().len();
        let mut col = 0;
        while unread > 0 && col < width {
            let cell = cells.cell(col);
            for char in cell.text().chars() {
                if is_letter(char) {
                    let span = usize::from(col)..usize::from(col + cell.width());
                    letters.push(Letter { char, row, span });
                }
            }
            unread = unread.saturating_sub(cell.text().len());
            col += 1;
        }
    }
    letters
}

fn letters_of_text(text: &str) -> Vec<Letter> {
    let mut letters = Vec::new();
    let mut line_start = 0;
    for line in text.split_inclusive('\n') {
        // The row numbers of a framed screen would break up a secret that wraps.
        let unnumbered = line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit());
        let rest = if unnumbered.starts_with('│') {
            unnumbered
        } else {
            line
        };
        let rest_start = line_start + line.len() - rest.len();
        for (index, char) in rest.char_indices().filter(|&(_, c)| is_letter(c)) {
            let span = rest_start + index..rest_start + index + char.len_utf8();
            letters.push(Letter { char, row: 0, span });
        }
        line_start += line.len();
    }
    letters
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::emulator::Emulator;

    fn secrets(secret: &str) -> Secrets {
        let mut secrets = Secrets::default();
        secrets.add(secret);
        secrets
    }

    fn shown(secret: &str, output: &str) -> String {
        let mut emulator = Emulator::new(10, 3).unwrap();
        emulator.feed(output.as_bytes());
        let hidden = secrets(secret).hide_screen(&emulator.screen());
        hidden.contents().trim_end().to_owned()
    }

    #[test]
    fn a_wrapped_secret_is_covered() {
        assert_eq!(shown("hunter2", "pass is hunter2!"), "pass is **\n*****!");
        assert_eq!(shown("hunter2", "│hunte│\r\n│r2   │"), "│*****│\n│**   │");
    }

    #[test]
    fn a_clipped_secret_is_covered() {
        assert_eq!(shown("correcthorse", "[correc]"), "[******]");
        assert_eq!(shown("correcthorse", "<rectho>"), "<******>");
    }

    #[test]
    fn wide_and_combining_characters_are_covered_whole() {
        assert_eq!(shown("密码e\u{301}", "a密码e\u{301}b"), "a*****b");
        assert_eq!(secrets("密码").hide_text("a密码b"), "a****b");
    }

    #[test]
    fn words_that_share_a_few_letters_are_left_alone() {
        let text = "Enter the counter";
        assert_eq!(secrets("hunter2").hide_text(text), text);
    }

    #[test]
    fn a_quoted_secret_is_covered() {
        let secret = r#"a"b\c"#;
        let hidden = secrets(secret).hide_text(&format!("text {secret:?}"));
        assert_eq!(hidden, r#"text "*******""#);
    }

    #[test]
    fn row_numbers_neither_break_a_secret_nor_make_one() {
        let framed = " 1 │pin 12│\n 2 │34    │\n 3 │      │\n 4 │      │";
        assert_eq!(
            secrets("1234").hide_text(framed),
            " 1 │pin **│\n 2 │**    │\n 3 │      │\n 4 │      │"
        );
    }
}
