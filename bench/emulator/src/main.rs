//! Our emulator beside alacritty_terminal, with no process and no PTY. Prints Markdown.
//!
//! `cargo run --release --manifest-path bench/emulator/Cargo.toml`

mod workloads;

use std::hint::black_box;
use std::time::{Duration, Instant};

use alacritty_terminal::event::VoidListener;
use alacritty_terminal::term::test::TermSize;
use alacritty_terminal::term::{Config, Term};
use alacritty_terminal::vte::ansi::Processor;
use tui_harness::{Emulator, TerminalOptions};
use workloads::{HEIGHT, WIDTH, generate};

/// Bytes of each workload.
const LENGTH: usize = if cfg!(debug_assertions) {
    1 << 20
} else {
    8 << 20
};
/// What a read from a PTY gives at most.
const CHUNK: usize = 4096;
const SCROLLBACK: usize = 1000;
const ROUNDS: usize = 7;

fn ours(output: &[u8], scrollback: usize) {
    let options = TerminalOptions::new().with_scrollback(scrollback);
    let mut terminal = Emulator::with_options(WIDTH, HEIGHT, options).unwrap();
    for chunk in output.chunks(CHUNK) {
        terminal.feed(chunk);
    }
    assert!(!terminal.screen().contents().is_empty());
}

fn alacritty(output: &[u8]) {
    let config = Config {
        scrolling_history: SCROLLBACK,
        ..Config::default()
    };
    let size = TermSize::new(WIDTH.into(), HEIGHT.into());
    let mut terminal = Term::new(config, &size, VoidListener);
    let mut parser: Processor = Processor::new();
    for chunk in output.chunks(CHUNK) {
        parser.advance(&mut terminal, chunk);
    }
    black_box(terminal.grid());
}

/// The best time of each job, when they take turns.
fn race<const N: usize>(mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut best = [Duration::MAX; N];
    for _ in 0..ROUNDS {
        for (job, best) in jobs.iter_mut().zip(&mut best) {
            let start = Instant::now();
            job();
            *best = start.elapsed().min(*best);
        }
    }
    best.map(|time| time.as_secs_f64())
}

fn throughput() {
    println!("| Output | tui-harness | alacritty_terminal | Ratio |");
    println!("| --- | --- | --- | --- |");
    for workload in workloads::ALL {
        let output = generate(workload, LENGTH);
        let times = race([&mut || ours(&output, SCROLLBACK), &mut || {
            alacritty(&output)
        }]);
        let [us, them] = times.map(|time| output.len() as f64 / time / 1e6);
        println!(
            "| {} | {us:.1} MB/s | {them:.1} MB/s | {:.1}x |",
            workload.0,
            us / them
        );
    }
}

fn growth() {
    let (short, long) = (
        generate(workloads::LOG, LENGTH),
        generate(workloads::LOG, 10 * LENGTH),
    );
    let [base, more_output, more_scrollback] = race([
        &mut || ours(&short, SCROLLBACK),
        &mut || ours(&long, SCROLLBACK),
        &mut || ours(&short, 10 * SCROLLBACK),
    ]);
    println!("| Coloured log | Time |");
    println!("| --- | --- |");
    println!("| 10x the output | {:.1}x |", more_output / base);
    println!("| 10x the scrollback | {:.1}x |", more_scrollback / base);
}

/// What a harness does after a key: feed a few changed cells, and take the screen.
fn small_change() {
    const CHANGES: usize = 2000;
    println!("| A small change, then `screen()` | Time |");
    println!("| --- | --- |");
    for (width, height, scrollback) in [(80, 24, 1000), (200, 60, 1000), (200, 60, 10_000)] {
        let options = TerminalOptions::new().with_scrollback(scrollback);
        let mut terminal = Emulator::with_options(width, height, options).unwrap();
        terminal.feed(&vec![
            b'x';
            usize::from(width) * (scrollback + usize::from(height))
        ]);
        let mut screen = terminal.screen();
        let [time] = race([&mut || {
            for _ in 0..CHANGES {
                terminal.feed(b"\x1b[5;3H\x1b[38;5;2;49mitem 2\x1b[39m\x1b[49m\x1b[0m\x1b[?25l");
                screen = black_box(terminal.screen());
            }
        }]);
        let micros = time * 1e6 / CHANGES as f64;
        println!("| {width}x{height}, {scrollback} rows of scrollback | {micros:.1} µs |");
    }
}

fn main() {
    let profile = if cfg!(debug_assertions) {
        "Debug"
    } else {
        "Release"
    };
    println!(
        "{profile} build, {WIDTH}x{HEIGHT}, {SCROLLBACK} rows of scrollback, best of {ROUNDS}."
    );
    for table in [throughput, growth, small_change] {
        println!();
        table();
    }
}
