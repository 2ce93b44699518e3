//! Any image data leaves images that lie on the screen and can be read.
//!
//! The input is cut into pieces, and the first byte of each says how the rest is wrapped, so that
//! the fuzzer reaches the decoders without having to find the framing and base64.

#![no_main]

use base64::prelude::{BASE64_STANDARD, Engine};
use libfuzzer_sys::fuzz_target;
use tui_harness::{Emulator, Rect, TerminalOptions};

const SEPARATOR: u8 = 0xfe;

/// `keys|data` becomes `start keys middle base64(data) ST`.
fn with_payload(start: &[u8], middle: &[u8], piece: &[u8]) -> Vec<u8> {
    let mut parts = piece.splitn(2, |&byte| byte == b'|');
    let keys = parts.next().unwrap_or_default();
    let data = BASE64_STANDARD.encode(parts.next().unwrap_or_default());
    [start, keys, middle, data.as_bytes(), b"\x1b\\"].concat()
}

fuzz_target!(|input: &[u8]| {
    let options = TerminalOptions::new()
        .with_cell_size(4, 8)
        .with_scrollback(10);
    let mut terminal = Emulator::with_options(12, 6, options).unwrap();
    for piece in input.split(|&byte| byte == SEPARATOR) {
        match piece {
            [b'S', data @ ..] => terminal.feed(&[b"\x1bPq", data, b"\x1b\\"].concat()),
            [b'T', data @ ..] => terminal.feed(&[b"\x1bP0;1q", data, b"\x1b\\"].concat()),
            [b'K', data @ ..] => terminal.feed(&with_payload(b"\x1b_G", b";", data)),
            [b'I', data @ ..] => {
                terminal.feed(&with_payload(b"\x1b]1337;File=inline=1;", b":", data))
            }
            [b'R', width, height] => terminal
                .resize(1 + u16::from(width % 24), 1 + u16::from(height % 8))
                .unwrap(),
            _ => terminal.feed(piece),
        }
    }
    let whole = terminal.screen();
    let part = Rect::new(1, 1, 3, 2);
    for screen in [whole.region(part), whole.masked(part), whole] {
        let (cols, rows) = screen.size();
        for image in screen.images() {
            let (area, (width, height)) = (image.area(), image.pixel_size());
            assert!(area.col + area.width <= cols && area.row + area.height <= rows);
            assert!(
                image.pixel(width - 1, height - 1).is_some() && image.pixel(width, 0).is_none()
            );
            assert!(screen.to_string().contains(&image.to_string()));
        }
    }
});
