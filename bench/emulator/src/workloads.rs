//! Seeded output of the kinds that terminals get.

use std::fmt::Write;

use fastrand::Rng;

pub const WIDTH: u16 = 80;
pub const HEIGHT: u16 = 24;

const WORDS: [&str; 12] = [
    "the",
    "request",
    "took",
    "12ms",
    "compiling",
    "src/main.rs",
    "of",
    "warning:",
    "a",
    "connection",
    "closed",
    "retrying",
];

/// A name, and a function that adds a line or a frame.
pub type Workload = (&'static str, fn(&mut Rng, &mut String));

pub const ALL: [Workload; 5] = [
    ("Plain text", plain),
    ("Redraws", redraw),
    ("CJK", cjk),
    ("Dense SGR", dense_sgr),
    LOG,
];

pub const LOG: Workload = ("Coloured log", log);

/// At least `len` bytes of one workload.
pub fn generate((_, add): Workload, len: usize) -> Vec<u8> {
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < len {
        add(&mut rng, &mut text);
    }
    text.into_bytes()
}

/// Exactly `len` columns of words.
fn words(rng: &mut Rng, len: usize) -> String {
    let mut text = String::new();
    while text.len() < len {
        text.push_str(WORDS[rng.usize(..WORDS.len())]);
        text.push(' ');
    }
    text.truncate(len);
    text
}

/// A line of prose. One in five wraps.
fn plain(rng: &mut Rng, out: &mut String) {
    let len = rng.usize(20..96);
    write!(out, "{}\r\n", words(rng, len)).unwrap();
}

/// A full-screen frame: two bordered panes, each row addressed, coloured and erased to its end.
fn redraw(rng: &mut Rng, out: &mut String) {
    out.push_str("\x1b[?25l");
    for row in 1..=HEIGHT {
        let (left, right, color) = (words(rng, 22), words(rng, 48), rng.u8(..));
        write!(
            out,
            "\x1b[{row};1H│\x1b[1;38;5;{color}m{left}\x1b[0m│{right}\x1b[K"
        )
        .unwrap();
        write!(out, "\x1b[{row};{WIDTH}H│").unwrap();
    }
    out.push_str("\x1b[?25h");
}

/// A line of ideographs, kana and Hangul.
fn cjk(rng: &mut Rng, out: &mut String) {
    for _ in 0..rng.usize(10..48) {
        out.push(match rng.u8(..10) {
            0..5 => rng.char('一'..='龥'),
            5..8 => rng.char('ぁ'..='ん'),
            8 => rng.char('가'..='힣'),
            _ => '、',
        });
    }
    out.push_str("\r\n");
}

/// A line in which every cell has colours of its own.
fn dense_sgr(rng: &mut Rng, out: &mut String) {
    for _ in 0..WIDTH {
        let [r, g, b, index, ..] = rng.u64(..).to_le_bytes();
        write!(
            out,
            "\x1b[38;2;{r};{g};{b};48;5;{index}m{}",
            rng.alphabetic()
        )
        .unwrap();
    }
    out.push_str("\x1b[0m\r\n");
}

fn log(rng: &mut Rng, out: &mut String) {
    let (millis, color, len) = (rng.u16(..1000), rng.u8(31..37), rng.usize(20..55));
    let message = words(rng, len);
    write!(
        out,
        "\x1b[2m12:00:00.{millis:03}\x1b[0m \x1b[1;{color}mINFO\x1b[0m {message}\r\n"
    )
    .unwrap();
}
