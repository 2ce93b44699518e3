//! Any bytes and resizes keep the grid sound, and cutting the stream changes nothing.

#![no_main]

#[path = "../../tests/emulator/invariants.rs"]
mod invariants;

use libfuzzer_sys::fuzz_target;
use tui_harness::{Emulator, TerminalOptions};

/// No valid UTF-8 has this byte. The two after it give the next size.
const RESIZE: u8 = 0xfe;

fuzz_target!(|input: &[u8]| {
    let options = TerminalOptions::new().with_scrollback(40);
    let mut whole = Emulator::with_options(10, 5, options).unwrap();
    let mut cut = whole.clone();
    for (index, mut output) in input.split(|&byte| byte == RESIZE).enumerate() {
        if let (1.., [width, height, rest @ ..]) = (index, output) {
            let (width, height) = (1 + u16::from(width % 24), 1 + u16::from(height % 8));
            whole.resize(width, height).unwrap();
            cut.resize(width, height).unwrap();
            output = rest;
        }
        whole.feed(output);
        for piece in output.chunks(1 + input.len() % 7) {
            cut.feed(piece);
        }
        cut = cut.clone();
        invariants::assert_sound(&whole.screen());
        invariants::assert_same(&mut whole, &mut cut);
    }
});
