use tui_harness::{KeyCode, KeyEvent, KeyEventKind, Keypad, Modifiers};

use crate::key;

#[test]
fn the_usual_spellings_are_understood_in_any_case() {
    for (names, bytes) in [
        (
            &["ctrl+x", "Ctrl+X", "CONTROL-x", "C-x", "<C-x>", "^X"][..],
            r"\x18",
        ),
        (
            &[
                "ctrl+shift+left",
                "Shift+Ctrl+ArrowLeft",
                "ctrl + shift + left",
            ],
            r"\e[1;6D",
        ),
        (
            &["PageUp", "pgup", "page_up", "page-up", "Page Up"],
            r"\e[5~",
        ),
        (&["enter", "RETURN", "<CR>", "\n"], r"\x0d"),
        (&["shift+tab", "BackTab"], r"\e[Z"),
        (&["alt++", "alt+plus", "M-+", "alt+shift+="], r"\e+"),
        (&["alt+-", "alt--", "alt+minus"], r"\e-"),
        (&["A", "shift+a"], "A"),
        (&["space", " "], r"\x20"),
        (&["F12", "f12"], r"\e[24~"),
        (&["<"], "<"),
    ] {
        for name in names {
            assert_eq!(key("", name), bytes, "{name:?}");
        }
    }
}

#[test]
fn a_bad_name_says_what_is_wrong() {
    for (name, reason) in [
        ("", "no key"),
        ("ctrl+", "no key"),
        ("hyper+x", r#""hyper" is not a modifier"#),
        ("hello", "send_keys"),
        ("f0", "F1 to F24"),
        ("kp10", "0 to 9"),
        ("é漢", "neither"),
    ] {
        let error = name.parse::<KeyEvent>().unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
    assert!(KeyCode::F(25).to_escape_sequence().is_err());
}

#[test]
fn a_displayed_key_parses_to_the_same_bytes() {
    let named = [
        KeyCode::PageDown,
        KeyCode::F(24),
        KeyCode::Keypad(Keypad::Digit(5)),
        KeyCode::Keypad(Keypad::Add),
    ];
    let terminal = crate::terminal("\x1b[=31u");
    for code in ('\0'..='\x7f')
        .chain("éÉß漢".chars())
        .map(KeyCode::Char)
        .chain(named)
    {
        for bits in 0..=Modifiers::all().bits() {
            for kind in [KeyEventKind::Press, KeyEventKind::Release] {
                let event = KeyEvent::with_modifiers(code, Modifiers::from_bits_truncate(bits))
                    .with_kind(kind);
                let parsed = event.to_string().parse().unwrap();
                assert_eq!(
                    terminal.encode_key(parsed).unwrap(),
                    terminal.encode_key(event).unwrap(),
                    "{event}"
                );
            }
        }
    }
}
