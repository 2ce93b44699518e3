//! The emulator, with no process behind it.

mod controls;
mod invariants;
mod limits;
mod notices;
mod properties;
mod replies;
mod resize;
mod scrollback;
mod width;
mod xterm_screens;

use tui_harness::{Emulator, ScreenState, TerminalOptions};

fn terminal_with(options: TerminalOptions, (width, height): (u16, u16), output: &str) -> Emulator {
    let mut terminal = Emulator::with_options(width, height, options).unwrap();
    terminal.feed(output.as_bytes());
    terminal
}

fn terminal(size: (u16, u16), output: &str) -> Emulator {
    terminal_with(TerminalOptions::new(), size, output)
}

fn play(size: (u16, u16), output: &str) -> ScreenState {
    terminal(size, output).screen()
}

fn rows(screen: &ScreenState) -> Vec<String> {
    (0..screen.size().1)
        .map(|row| screen.row_contents(row))
        .collect()
}

fn replies(terminal: &mut Emulator) -> String {
    String::from_utf8(terminal.take_replies()).unwrap()
}
