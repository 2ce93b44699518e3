//! Every row of the tables in `fixtures/input`.

use std::collections::HashMap;
use std::fs;

use tui_harness::{Emulator, KeyEvent, KeyEventKind, MouseButton, MouseEvent, ScrollDirection};

use crate::{escaped, terminal};

/// Checks that `encode` gives the last columns of each row, on a terminal that got `setup`.
fn check(file: &str, setup: fn(&[&str]) -> String, encode: fn(&Emulator, &[&str]) -> Vec<Vec<u8>>) {
    let table = fs::read_to_string(format!(
        "{}/fixtures/input/{file}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    let mut terminals = HashMap::new();
    let mut wrong = Vec::new();
    assert!(table.lines().count() > 50);
    for line in table.lines().skip(1) {
        let row: Vec<_> = line.split('\t').collect();
        let terminal = terminals
            .entry(setup(&row))
            .or_insert_with_key(|setup| terminal(setup));
        let ours: Vec<_> = encode(terminal, &row)
            .iter()
            .map(|bytes| escaped(bytes))
            .collect();
        if ours != row[row.len() - ours.len()..] {
            wrong.push(format!("{line}\tours: {}", ours.join("\t")));
        }
    }
    assert!(
        wrong.is_empty(),
        "{} rows differ:\n{}",
        wrong.len(),
        wrong.join("\n")
    );
}

fn key(name: &str, modifiers: &str) -> KeyEvent {
    format!("{modifiers}+{name}")
        .replace("none+", "")
        .parse()
        .unwrap()
}

fn private_mode(number: &str) -> String {
    if number == "default" {
        String::new()
    } else {
        format!("\x1b[?{number}h")
    }
}

fn unescaped(text: &str) -> String {
    let text = text.replace(r"\e", r"\x1b");
    let mut pieces = text.split(r"\x");
    let mut bytes = Vec::from(pieces.next().unwrap());
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).unwrap()
}

#[test]
fn keys_are_xterms() {
    let setup = |row: &[&str]| {
        match row[0] {
            "default" | "numlock" => "",
            "decckm" => "\x1b[?1h",
            "mok1" => "\x1b[>4;1m",
            "mok2" => "\x1b[>4;2m",
            "deckpam" | "deckpam+numlock" => "\x1b=",
            mode => panic!("unknown mode {mode}"),
        }
        .to_owned()
    };
    for file in ["keys-xterm.tsv", "keys-xterm-more.tsv"] {
        check(file, setup, |terminal, row| {
            let lock = if row[0].ends_with("numlock") {
                "numlock+"
            } else {
                ""
            };
            vec![
                terminal
                    .encode_key(key(row[1], &format!("{lock}{}", row[2])))
                    .unwrap(),
            ]
        });
    }
}

#[test]
fn keys_are_kittys() {
    check(
        "keys-kitty.tsv",
        |row| format!("\x1b[={}u", row[0]),
        |terminal, row| {
            let encode = |kind| {
                terminal
                    .encode_key(key(row[1], row[2]).with_kind(kind))
                    .unwrap()
            };
            vec![encode(KeyEventKind::Press), encode(KeyEventKind::Release)]
        },
    );
}

#[test]
fn mouse_reports_are_xterms() {
    check(
        "mouse-xterm.tsv",
        |row| private_mode(row[0]) + &private_mode(row[1]),
        |terminal, fields| {
            let [col, row] =
                [fields[5], fields[6]].map(|number| number.parse::<u16>().unwrap() - 1);
            let event = match (fields[2], fields[3]) {
                ("press", _) => MouseEvent::press(row, col),
                ("release", _) => MouseEvent::release(row, col),
                ("drag" | "move", _) => MouseEvent::move_to(row, col),
                ("scroll", "wheel-up") => MouseEvent::scroll(row, col, ScrollDirection::Up),
                ("scroll", "wheel-down") => MouseEvent::scroll(row, col, ScrollDirection::Down),
                other => panic!("unknown action {other:?}"),
            };
            let event = match fields[3] {
                "left" => event.with_button(MouseButton::Left),
                "middle" => event.with_button(MouseButton::Middle),
                "right" => event.with_button(MouseButton::Right),
                _ => event,
            };
            vec![
                terminal
                    .encode_mouse(event.with_modifiers(key("a", fields[4]).modifiers))
                    .unwrap(),
            ]
        },
    );
}

#[test]
fn pastes_and_focus_reports_are_xterms() {
    check(
        "paste-focus-xterm.tsv",
        |row| private_mode(row[0]),
        |terminal, row| {
            vec![match row[1] {
                "paste" => terminal.encode_paste(&unescaped(row[2])),
                "focus-in" | "focus-out" => terminal.encode_focus(row[1] == "focus-in"),
                "enable-while-focused" => terminal.clone().take_replies(),
                event => panic!("unknown event {event}"),
            }]
        },
    );
}
