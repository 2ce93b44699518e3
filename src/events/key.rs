//! Keys, modifiers and key events.

use super::{kitty, layout, xterm};
use crate::error::{Result, TermTestError};
use crate::modes::{KittyFlags, Modes};

/// The highest function key.
const LAST_FUNCTION_KEY: u8 = 24;

/// A key. Shift+Tab is `Tab` with [`Modifiers::SHIFT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KeyCode {
    /// The key that types this character. `'A'` and `'!'` include Shift, as on a US keyboard.
    Char(char),
    /// Enter, which sends `\r`.
    Enter,
    /// Escape.
    Esc,
    /// Tab.
    Tab,
    /// Backspace, which sends DEL.
    Backspace,
    /// Delete.
    Delete,
    /// Insert.
    Insert,
    /// The up arrow.
    Up,
    /// The down arrow.
    Down,
    /// The left arrow.
    Left,
    /// The right arrow.
    Right,
    /// Home.
    Home,
    /// End.
    End,
    /// Page Up.
    PageUp,
    /// Page Down.
    PageDown,
    /// A function key, from 1 to 24.
    F(u8),
    /// A key of the numeric keypad.
    Keypad(Keypad),
}

/// A key of the numeric keypad. Without [`Modifiers::NUM_LOCK`] the digits and the decimal point
/// are the arrows, Home, Delete and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Keypad {
    /// A digit, from 0 to 9.
    Digit(u8),
    /// `.`
    Decimal,
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// The keypad's Enter.
    Enter,
}

impl Keypad {
    /// What the key types with Num Lock on.
    pub(super) fn char(self) -> char {
        match self {
            Self::Digit(digit) => char::from(b'0' + digit),
            Self::Decimal => '.',
            Self::Add => '+',
            Self::Subtract => '-',
            Self::Multiply => '*',
            Self::Divide => '/',
            Self::Enter => '\r',
        }
    }

    /// Whether the key moves or edits under these modifiers. Shift undoes Num Lock.
    pub(super) fn navigates(self, modifiers: Modifiers) -> bool {
        matches!(self, Self::Digit(_) | Self::Decimal)
            && (!modifiers.contains(Modifiers::NUM_LOCK) || modifiers.contains(Modifiers::SHIFT))
    }
}

bitflags::bitflags! {
    /// The modifiers that are held, or locked.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Modifiers: u16 {
        /// Shift. On a character it follows the US layout.
        const SHIFT = 1;
        /// Alt, or Option.
        const ALT = 2;
        /// Control.
        const CTRL = 4;
        /// Meta. xterm sends it like Alt on a character, and as a modifier of its own otherwise.
        const META = 8;
        /// Super, Command or Windows. Only the kitty keyboard protocol tells it from Meta.
        const SUPER = 16;
        /// Num Lock.
        const NUM_LOCK = 32;
    }
}

/// What a key does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KeyEventKind {
    /// It goes down.
    Press,
    /// It is held. Without the kitty keyboard protocol this is another press.
    Repeat,
    /// It goes up. Without the kitty keyboard protocol nothing is sent.
    Release,
}

/// A key with its modifiers. It parses from, and displays as, a name such as `ctrl+shift+left`.
///
/// ```
/// use tui_harness::{KeyCode, KeyEvent, Modifiers};
///
/// let word_left = KeyEvent::with_modifiers(KeyCode::Left, Modifiers::CTRL);
/// assert_eq!("Ctrl+Left".parse::<KeyEvent>()?, word_left);
/// assert_eq!(word_left.to_escape_sequence()?, b"\x1b[1;5D");
/// # tui_harness::Result::<()>::Ok(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct KeyEvent {
    /// The key.
    pub code: KeyCode,
    /// The modifiers.
    pub modifiers: Modifiers,
    /// Press, repeat or release.
    pub kind: KeyEventKind,
}

impl KeyCode {
    /// The bytes of this key under a terminal's default modes, or an error if it has none.
    pub fn to_escape_sequence(self) -> Result<Vec<u8>> {
        KeyEvent::new(self).to_escape_sequence()
    }
}

impl KeyEvent {
    /// A press with no modifier.
    pub const fn new(code: KeyCode) -> Self {
        Self::with_modifiers(code, Modifiers::empty())
    }

    /// A press with modifiers.
    pub const fn with_modifiers(code: KeyCode, modifiers: Modifiers) -> Self {
        Self {
            code,
            modifiers,
            kind: KeyEventKind::Press,
        }
    }

    /// The same key as a press, a repeat or a release.
    #[must_use]
    pub const fn with_kind(mut self, kind: KeyEventKind) -> Self {
        self.kind = kind;
        self
    }

    /// The bytes of this event under a terminal's default modes, or an error if it has none.
    pub fn to_escape_sequence(self) -> Result<Vec<u8>> {
        encode_key(self, &Modes::default())
    }

    /// The keys that the fingers hold: a character becomes its unshifted key and its modifiers.
    pub(super) fn physical(mut self) -> Self {
        if let KeyCode::Char(c) = self.code {
            let (code, modifiers) = layout::keys_for(c);
            self.code = code;
            self.modifiers |= modifiers;
        }
        self
    }

    pub(super) fn check(self) -> Result<Self> {
        let reason = match self.code {
            KeyCode::F(number) if !(1..=LAST_FUNCTION_KEY).contains(&number) => {
                format!("function keys are F1 to F{LAST_FUNCTION_KEY}")
            }
            KeyCode::Keypad(Keypad::Digit(10..)) => "the keypad's digits are 0 to 9".to_owned(),
            _ => return Ok(self),
        };
        Err(TermTestError::InvalidKey {
            key: self.to_string(),
            reason,
        })
    }
}

impl From<KeyCode> for KeyEvent {
    fn from(code: KeyCode) -> Self {
        Self::new(code)
    }
}

/// The key that a person presses to type `c`.
pub(crate) fn typed(c: char) -> KeyEvent {
    KeyEvent::new(KeyCode::Char(c)).physical()
}

/// The bytes of one event. They are empty where a terminal sends nothing.
pub(crate) fn encode_key(event: KeyEvent, modes: &Modes) -> Result<Vec<u8>> {
    let event = event.check()?.physical();
    let flags = modes.kitty_keyboard;
    if event.kind == KeyEventKind::Release && !flags.contains(KittyFlags::EVENT_TYPES) {
        return Ok(Vec::new());
    }
    Ok(kitty::encode(event, flags)
        .unwrap_or_else(|| xterm::encode(event, modes))
        .into_bytes())
}
