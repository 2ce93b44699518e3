//! What holds for any stream, on seeded random ones.

use fastrand::Rng;
use tui_harness::{Emulator, TerminalOptions, WidthRule};

use crate::invariants::{assert_same, assert_sound};
use crate::xterm_screens::cases;

const TEXT: [&str; 16] = [
    "a",
    "hello world ",
    "0123456789",
    "да нет",
    "漢字かな",
    "한",
    "e\u{301}",
    "\u{301}",
    "👩‍🔬",
    "❤\u{fe0f}",
    "⌚\u{fe0e}",
    "🇩🇪",
    "\u{200d}",
    "ｶﾞ",
    "क्षि",
    "─┼",
];
const CONTROLS: &str = "\r \n \r\n \t \x08 \x07 \x0e \x0f \x18 \x7f \u{9c}";
const ESCAPES: &str = "6 7 8 9 D E H M N V W c l m #6 #5 #8 (0 (B )0 [ ] P _ \\ [5i [4i [4i [6n [c \
    [!p [4h [4l [1\"q [?69h ]2;題\x07 ]8;;x\x1b\\ ]8;;\x07 ]133;A\x07 P$qm\x1b\\ [4:3;58:5:1m";
const FINALS: &str = "@ABCDEFGHIJKLMPSTXZ`abdefgmmmrsu";
const MARKED_FINALS: [&str; 12] = [
    "$r", "$t", "$v", "$z", "${", "*x", "*y", "'}", "'~", " @", " A", "$p",
];
const MODES: [u16; 13] = [3, 6, 7, 40, 41, 45, 47, 69, 1047, 1049, 2026, 2027, 2048];

fn pick<'a>(rng: &mut Rng, words: &'a str) -> &'a str {
    rng.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
}

fn operation(rng: &mut Rng) -> Vec<u8> {
    let numbers: Vec<_> = (0..rng.usize(..7))
        .map(|_| rng.u8(..12).to_string())
        .collect();
    let numbers = numbers.join(";");
    match rng.u8(..16) {
        0..6 => rng.choice(TEXT).unwrap().to_owned(),
        6 => pick(rng, CONTROLS).to_owned(),
        7 | 8 => format!("\x1b{}", pick(rng, ESCAPES)),
        9..12 => format!(
            "\x1b[{numbers}{}",
            char::from(rng.choice(FINALS.bytes()).unwrap())
        ),
        12 => format!("\x1b[{numbers}{}", rng.choice(MARKED_FINALS).unwrap()),
        13 => format!("\x1b[?{}{}", rng.choice(MODES).unwrap(), pick(rng, "h l")),
        14 => format!("\x1b[{};{numbers}$x\x1b[4{}m", rng.u8(..), rng.u8(..)),
        _ => return vec![rng.u8(..), rng.u8(..)],
    }
    .into_bytes()
}

fn stream(rng: &mut Rng, operations: usize) -> Vec<u8> {
    (0..operations).flat_map(|_| operation(rng)).collect()
}

fn any_terminal(rng: &mut Rng) -> Emulator {
    let rule = rng
        .choice([WidthRule::Graphemes, WidthRule::CodePoints])
        .unwrap();
    let options = TerminalOptions::new()
        .with_scrollback(rng.usize(..40))
        .with_width_rule(rule);
    Emulator::with_options(rng.u16(1..14), rng.u16(1..7), options).unwrap()
}

#[test]
fn cutting_a_stream_anywhere_changes_nothing() {
    for seed in 0..1500 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let output = stream(rng, 80);
        let mut whole = any_terminal(rng);
        let mut cut = whole.clone();
        whole.feed(&output);
        output
            .chunks(rng.usize(1..9))
            .for_each(|piece| cut.feed(piece));
        assert_same(&mut whole, &mut cut);
    }
}

#[test]
fn real_programs_give_the_same_screen_byte_by_byte() {
    for case in cases("apps") {
        println!("{}", case.path.display());
        let mut whole = Emulator::new(case.size.0, case.size.1).unwrap();
        let mut cut = whole.clone();
        whole.feed(&case.output);
        case.output.chunks(1).for_each(|byte| cut.feed(byte));
        assert_same(&mut whole, &mut cut);
    }
}

#[test]
fn a_clone_taken_at_any_byte_goes_on_alike_and_apart() {
    for seed in 0..500 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let output = stream(rng, 60);
        let (before, after) = output.split_at(rng.usize(..output.len()));
        let mut original = any_terminal(rng);
        let mut stopped = original.clone();
        original.feed(before);
        stopped.feed(before);
        let mut clone = original.clone();
        original.feed(after);
        assert_same(&mut clone.clone(), &mut stopped);
        clone.feed(after);
        assert_same(&mut original, &mut clone);
    }
}

#[test]
fn the_grid_stays_sound_under_any_bytes_and_resizes() {
    for seed in 0..500 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let mut terminal = any_terminal(rng);
        for _ in 0..8 {
            terminal.feed(&stream(rng, 25));
            assert_sound(&terminal.screen());
            terminal.resize(rng.u16(1..14), rng.u16(1..7)).unwrap();
            assert_sound(&terminal.screen());
        }
    }
}

#[test]
fn resizing_there_and_back_keeps_every_line() {
    for seed in 0..300 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let mut terminal = Emulator::new(12, 5).unwrap();
        for _ in 0..30 {
            let text = rng.choice(["word", " two words", "漢字", "e\u{301}", "\r\n"]);
            terminal.feed(text.unwrap().as_bytes());
        }
        let everything = |terminal: &Emulator| {
            let screen = terminal.screen();
            let text = [screen.scrollback(), vec![screen.contents()]]
                .concat()
                .join("\n");
            (text.trim_end().to_owned(), screen.cursor_position().1)
        };
        let before = everything(&terminal);
        for _ in 0..3 {
            terminal.resize(rng.u16(2..30), rng.u16(1..9)).unwrap();
        }
        terminal.resize(12, 5).unwrap();
        assert_eq!(everything(&terminal), before);
    }
}

#[test]
fn overwriting_wide_characters_in_pieces_leaves_no_trace() {
    let (mut whole, mut cut) = (Emulator::new(6, 1).unwrap(), Emulator::new(6, 1).unwrap());
    let output = "漢\rab\x1b[4G\u{323}".as_bytes();
    whole.feed(output);
    output.chunks(1).for_each(|byte| cut.feed(byte));
    assert_same(&mut whole, &mut cut);
}
