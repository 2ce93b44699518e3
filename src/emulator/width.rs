//! How many columns text takes.

use unicode_segmentation::GraphemeCursor;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Latin, Greek, Cyrillic, punctuation, arrows, mathematics, boxes, Braille and private use.
const COMMON_NARROW: &[(usize, usize)] = &[
    (0xa0, 0xac),
    (0xae, 0x2ff),
    (0x391, 0x482),
    (0x2010, 0x2027),
    (0x2190, 0x2319),
    (0x2500, 0x25fc),
    (0x2800, 0x28ff),
    (0xe000, 0xf8ff),
];

/// CJK punctuation, kana, ideographs, Hangul syllables and full-width forms.
const COMMON_WIDE: &[(usize, usize)] = &[
    (0x3000, 0x3029),
    (0x3041, 0x3096),
    (0x30a0, 0x30ff),
    (0x4e00, 0x9fff),
    (0xac00, 0xd7a3),
    (0xff01, 0xff60),
];

/// A width in two bits for each code point below U+10000.
type Widths = [u64; 2048];

static COMMON: Widths = with_width(with_width([0; 2048], COMMON_NARROW, 1), COMMON_WIDE, 2);

/// Gives `width` to the code points from the first to the last of each pair.
const fn with_width(mut widths: Widths, mut ranges: &[(usize, usize)], width: u64) -> Widths {
    let repeated = 0x5555_5555_5555_5555 * width;
    while let [(first, last), rest @ ..] = ranges {
        let mut code = *first;
        while code <= *last {
            let end = if code | 31 < *last { code | 31 } else { *last };
            widths[code / 32] |= repeated >> (2 * (31 - (end - code))) << (2 * (code % 32));
            code = end + 1;
        }
        ranges = rest;
    }
    widths
}

/// The width of the commonest characters beyond ASCII, on which both rules agree and which never
/// continue a cluster of their own kind. 0 for all others. It has no branch to mispredict.
#[inline(always)]
pub(super) fn of_common(code: u32) -> usize {
    if code > 0xffff {
        return 0;
    }
    (COMMON[code as usize >> 5] >> (2 * (code & 31)) & 3) as usize
}

/// The width of one code point in xterm.
pub(super) fn of_code_point(c: char) -> usize {
    match c as u32 {
        // Indic vowel signs and other marks that take room, though they extend a cluster.
        0x9be | 0x9d7 | 0xb3e | 0xb57 | 0xbbe | 0xbd7 | 0xcc0 | 0xcc2 | 0xcc7..=0xccb => 1,
        0xcd5 | 0xcd6 | 0xd3e | 0xd4e | 0xd57 | 0xdcf | 0xddf | 0x1715 | 0x1734 | 0x1b35 => 1,
        0x1b3b | 0x1b3d | 0x1b43 | 0x1b44 | 0x1baa | 0x1bf2 | 0x1bf3 | 0xa8fa | 0xa953 => 1,
        0xa9c0 | 0xff9e..=0xffa0 | 0xad | 0x605 | 0x70f | 0x890 | 0x891 | 0x8e2 => 1,
        // Symbols that unicode-width makes wide.
        0x17a4 | 0x17d8 | 0x2630..=0x2637 | 0x268a..=0x268f | 0x1d300..=0x1d376 => 1,
        0x302e | 0x302f | 0x3164 | 0x3248..=0x324f => 2,
        0x2d7f | 0xfff9..=0xfffb => 0,
        _ => c.width().unwrap_or(0),
    }
}

/// The width of a grapheme cluster in ratatui.
pub(super) fn of_cluster(cluster: &str) -> usize {
    // ratatui adds a column for each half-width voicing mark to what unicode-width says.
    cluster.width() + cluster.matches(['\u{ff9e}', '\u{ff9f}']).count()
}

/// Whether `text`, which begins with a cluster, has no boundary at the byte `offset`.
pub(super) fn continues_at(text: &str, offset: usize) -> bool {
    GraphemeCursor::new(offset, text.len(), true).is_boundary(text, 0) == Ok(false)
}

/// Whether a character of no width only steers the layout, and leaves no mark on a letter.
pub(super) fn is_format(c: char) -> bool {
    matches!(
        c,
        '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}'
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcut_agrees_with_the_tables() {
        for c in ('\0'..=char::MAX).filter(|&c| of_common(c as u32) != 0) {
            assert_eq!(of_common(c as u32), of_code_point(c), "{c:?}");
            assert_eq!(of_common(c as u32), of_cluster(&c.to_string()), "{c:?}");
            for pair in [['a', c], [c, 'a'], ['한', c], [c, '한'], [c, c]] {
                let text = String::from_iter(pair);
                assert!(!continues_at(&text, pair[0].len_utf8()), "{text:?}");
            }
        }
    }
}
