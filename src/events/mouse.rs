//! Mouse events.

use std::fmt;

use super::key::Modifiers;
use super::names::write_modifiers;

/// A mouse button.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MouseButton {
    /// The left button.
    Left,
    /// The middle button.
    Middle,
    /// The right button.
    Right,
}

/// The way that the wheel turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ScrollDirection {
    /// Towards earlier lines.
    Up,
    /// Towards later lines.
    Down,
    /// To the left.
    Left,
    /// To the right.
    Right,
}

/// Something done with the mouse. Positions are `(row, col)` from 0, and the button is the left
/// one unless [`with_button`](Self::with_button) says otherwise.
///
/// ```
/// use tui_harness::{Emulator, Modifiers, MouseButton, MouseEvent};
///
/// let mut terminal = Emulator::new(80, 24)?;
/// terminal.feed(b"\x1b[?1000;1006h");
/// let click = MouseEvent::click(2, 9).with_button(MouseButton::Right).with_modifiers(Modifiers::CTRL);
/// assert_eq!(terminal.encode_mouse(click)?, b"\x1b[<18;10;3M\x1b[<18;10;3m");
/// # tui_harness::Result::<()>::Ok(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MouseEvent {
    /// A press and a release.
    #[non_exhaustive]
    Click {
        /// The row, from 0.
        row: u16,
        /// The column, from 0.
        col: u16,
        /// The button.
        button: MouseButton,
        /// The modifiers that are held.
        modifiers: Modifiers,
    },
    /// Two clicks.
    #[non_exhaustive]
    DoubleClick {
        /// The row, from 0.
        row: u16,
        /// The column, from 0.
        col: u16,
        /// The button.
        button: MouseButton,
        /// The modifiers that are held.
        modifiers: Modifiers,
    },
    /// A button goes down.
    #[non_exhaustive]
    Press {
        /// The row, from 0.
        row: u16,
        /// The column, from 0.
        col: u16,
        /// The button.
        button: MouseButton,
        /// The modifiers that are held.
        modifiers: Modifiers,
    },
    /// A button goes up.
    #[non_exhaustive]
    Release {
        /// The row, from 0.
        row: u16,
        /// The column, from 0.
        col: u16,
        /// The button.
        button: MouseButton,
        /// The modifiers that are held.
        modifiers: Modifiers,
    },
    /// A press, a move through each cell on the way, and a release.
    #[non_exhaustive]
    Drag {
        /// Where it starts, as `(row, col)`.
        from: (u16, u16),
        /// Where it ends.
        to: (u16, u16),
        /// The button.
        button: MouseButton,
        /// The modifiers that are held.
        modifiers: Modifiers,
    },
    /// The pointer enters a cell.
    #[non_exhaustive]
    Move {
        /// The row, from 0.
        row: u16,
        /// The column, from 0.
        col: u16,
        /// The button that is held, if any.
        held: Option<MouseButton>,
        /// The modifiers that are held.
        modifiers: Modifiers,
    },
    /// One notch of the wheel.
    #[non_exhaustive]
    Scroll {
        /// The row, from 0.
        row: u16,
        /// The column, from 0.
        col: u16,
        /// Which way.
        direction: ScrollDirection,
        /// The modifiers that are held.
        modifiers: Modifiers,
    },
}

impl MouseEvent {
    /// A click.
    pub const fn click(row: u16, col: u16) -> Self {
        Self::Click {
            row,
            col,
            button: MouseButton::Left,
            modifiers: Modifiers::empty(),
        }
    }

    /// A double click.
    pub const fn double_click(row: u16, col: u16) -> Self {
        Self::DoubleClick {
            row,
            col,
            button: MouseButton::Left,
            modifiers: Modifiers::empty(),
        }
    }

    /// The button goes down, and stays down.
    pub const fn press(row: u16, col: u16) -> Self {
        Self::Press {
            row,
            col,
            button: MouseButton::Left,
            modifiers: Modifiers::empty(),
        }
    }

    /// The button goes up.
    pub const fn release(row: u16, col: u16) -> Self {
        Self::Release {
            row,
            col,
            button: MouseButton::Left,
            modifiers: Modifiers::empty(),
        }
    }

    /// A drag from one `(row, col)` to another.
    pub const fn drag(from: (u16, u16), to: (u16, u16)) -> Self {
        Self::Drag {
            from,
            to,
            button: MouseButton::Left,
            modifiers: Modifiers::empty(),
        }
    }

    /// The pointer enters a cell, with no button held unless `with_button` names one.
    pub const fn move_to(row: u16, col: u16) -> Self {
        Self::Move {
            row,
            col,
            held: None,
            modifiers: Modifiers::empty(),
        }
    }

    /// One notch of the wheel.
    pub const fn scroll(row: u16, col: u16, direction: ScrollDirection) -> Self {
        Self::Scroll {
            row,
            col,
            direction,
            modifiers: Modifiers::empty(),
        }
    }

    /// The same with another button. The wheel has none.
    #[must_use]
    pub const fn with_button(mut self, other: MouseButton) -> Self {
        match &mut self {
            Self::Click { button, .. }
            | Self::DoubleClick { button, .. }
            | Self::Press { button, .. }
            | Self::Release { button, .. }
            | Self::Drag { button, .. } => *button = other,
            Self::Move { held, .. } => *held = Some(other),
            Self::Scroll { .. } => {}
        }
        self
    }

    /// The same with modifiers held.
    #[must_use]
    pub const fn with_modifiers(mut self, modifiers: Modifiers) -> Self {
        *self.modifiers_mut() = modifiers;
        self
    }

    pub(super) const fn modifiers(mut self) -> Modifiers {
        *self.modifiers_mut()
    }

    const fn modifiers_mut(&mut self) -> &mut Modifiers {
        let (Self::Click { modifiers, .. }
        | Self::DoubleClick { modifiers, .. }
        | Self::Press { modifiers, .. }
        | Self::Release { modifiers, .. }
        | Self::Drag { modifiers, .. }
        | Self::Move { modifiers, .. }
        | Self::Scroll { modifiers, .. }) = self;
        modifiers
    }

    /// Where the pointer is at the end.
    pub(crate) fn position(&self) -> (u16, u16) {
        let (Self::Click { row, col, .. }
        | Self::DoubleClick { row, col, .. }
        | Self::Press { row, col, .. }
        | Self::Release { row, col, .. }
        | Self::Drag { to: (row, col), .. }
        | Self::Move { row, col, .. }
        | Self::Scroll { row, col, .. }) = *self;
        (row, col)
    }
}

/// `ctrl+right click at row 2, col 9`.
impl fmt::Display for MouseEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let action = match *self {
            Self::Click { button, .. } => format!("{button:?} click at"),
            Self::DoubleClick { button, .. } => format!("{button:?} double click at"),
            Self::Press { button, .. } => format!("{button:?} press at"),
            Self::Release { button, .. } => format!("{button:?} release at"),
            Self::Drag {
                button,
                from: (row, col),
                ..
            } => format!("{button:?} drag from row {row}, col {col} to"),
            Self::Move {
                held: Some(button), ..
            } => format!("{button:?} drag to"),
            Self::Move { held: None, .. } => "move to".to_owned(),
            Self::Scroll { direction, .. } => format!("scroll {direction:?} at"),
        };
        let (row, col) = self.position();
        write_modifiers(f, self.modifiers())?;
        write!(f, "{} row {row}, col {col}", action.to_lowercase())
    }
}
