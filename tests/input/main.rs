//! The bytes of keys, mouse events, pastes and focus changes.

mod names;
mod recorded;
mod rules;

use tui_harness::Emulator;

/// A terminal that the app has written `setup` to.
fn terminal(setup: &str) -> Emulator {
    let mut terminal = Emulator::new(310, 230).unwrap();
    terminal.feed(setup.as_bytes());
    terminal
}

/// The bytes of a named key, in the notation of the recorded tables.
fn key(setup: &str, name: &str) -> String {
    escaped(&terminal(setup).encode_key(name.parse().unwrap()).unwrap())
}

fn escaped(bytes: &[u8]) -> String {
    let spell = |&byte: &u8| match byte {
        0x1b => r"\e".to_owned(),
        b'\\' => r"\\".to_owned(),
        b'!'..=b'~' => char::from(byte).to_string(),
        _ => format!(r"\x{byte:02x}"),
    };
    bytes.iter().map(spell).collect()
}
