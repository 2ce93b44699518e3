//! The image protocols, on the emulator.

mod checks;
mod iterm2;
mod kitty;
mod limits;
mod programs;
mod sixel;

use base64::Engine;
use tui_harness::{Emulator, ScreenState};

/// A 12x6 terminal, with cells of 10x20 pixels, that has been fed `output`.
fn terminal(output: &str) -> Emulator {
    let mut terminal = Emulator::new(12, 6).unwrap();
    terminal.feed(output.as_bytes());
    terminal
}

fn play(output: &str) -> ScreenState {
    terminal(output).screen()
}

fn listed(output: &str) -> Vec<String> {
    play(output)
        .images()
        .iter()
        .map(ToString::to_string)
        .collect()
}

fn replies(output: &str) -> String {
    String::from_utf8(terminal(output).take_replies()).unwrap()
}

fn base64(bytes: &[u8]) -> String {
    base64::prelude::BASE64_STANDARD.encode(bytes)
}

/// RGB bytes in which red grows to the right and green downwards.
fn gradient(width: u32, height: u32) -> Vec<u8> {
    let pixel = move |index| {
        [
            (index % width * 255 / width) as u8,
            (index / width * 255 / height) as u8,
            128,
        ]
    };
    (0..width * height).flat_map(pixel).collect()
}

fn gradient_png(width: u32, height: u32) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&gradient(width, height))
        .unwrap();
    file
}

/// A red Sixel image of 30x42 pixels, which covers 3x3 cells.
fn red_sixel() -> String {
    format!("\x1bPq#1;2;100;0;0{}\x1b\\", ["!30~"; 7].join("-"))
}

/// A kitty command with a gradient of 20x40 pixels, which covers 2x2 cells.
fn kitty(keys: &str) -> String {
    format!(
        "\x1b_Gf=24,s=20,v=40,{keys};{}\x1b\\",
        base64(&gradient(20, 40))
    )
}

fn iterm2(arguments: &str) -> String {
    format!(
        "\x1b]1337;File={arguments}:{}\x07",
        base64(&gradient_png(20, 40))
    )
}
