//! The program that every harness drives.
//!
//! `app` fills the screen with coloured text, counts keys in its first row, and quits on `q`.
//! `app BYTES` waits for a line, then prints about that much coloured log in cooked mode.

use std::io::{self, Read, Write};

use rustix::termios::{OptionalActions, tcgetattr, tcgetwinsize, tcsetattr};

fn show(text: &str) -> io::Result<()> {
    let mut rest = text.as_bytes();
    while !rest.is_empty() {
        rest = &rest[rustix::io::write(io::stdout(), rest)?..];
    }
    Ok(())
}

fn flood(bytes: usize) -> io::Result<()> {
    let mut block = String::new();
    for line in 0..500 {
        let (colour, level) = [(32, "INFO"), (34, "DEBUG"), (33, "WARN")][line % 3];
        block += &format!(
            "\x1b[2m2026-01-01T12:00:{:02}.{line:03}Z\x1b[0m \x1b[{colour}m{level:5}\x1b[0m \
             \x1b[1mworker\x1b[0m: request {} done in {} ms\n",
            line % 60,
            line * 7919,
            line % 97,
        );
    }
    show("count 0.\n")?;
    io::stdin().read_line(&mut String::new())?;
    for _ in 0..bytes.div_ceil(block.len()) {
        show(&block)?;
    }
    show("count 1.")?;
    io::stdin().read_line(&mut String::new()).map(drop)
}

fn count_keys() -> io::Result<()> {
    let mut settings = tcgetattr(io::stdin())?;
    settings.make_raw();
    tcsetattr(io::stdin(), OptionalActions::Now, &settings)?;
    let size = tcgetwinsize(io::stdin())?;
    let filler = "lorem ipsum ".repeat(usize::from(size.ws_col) / 12);
    let mut frame = String::from("\x1b[?1049h");
    for row in 2..=size.ws_row {
        frame += &format!("\x1b[{row}H\x1b[3{}m{filler}", row % 7 + 1);
    }
    show(&(frame + "\x1b[m\x1b[Hcount 0."))?;
    for (count, key) in (1..).zip(io::stdin().lock().bytes()) {
        if key? == b'q' {
            break;
        }
        show(&format!("\x1b[Hcount {count}."))?;
    }
    io::stdout().flush()
}

fn main() -> io::Result<()> {
    match std::env::args().nth(1) {
        Some(bytes) => flood(bytes.parse().map_err(io::Error::other)?),
        None => count_keys(),
    }
}
