//! An immutable picture of the terminal.

mod cell;
#[cfg(feature = "images")]
pub(crate) mod images;
mod notices;
mod palette;
pub(crate) mod probe;
pub(crate) mod query;
mod row;
mod row_edit;
mod scrollback;
mod slot;
mod state;
mod style;

pub use cell::Cell;
#[cfg(feature = "images")]
pub use images::{Image, ImageProtocol};
pub(crate) use notices::Notices;
pub use notices::{ShellMark, ShellMarkKind};
pub(crate) use palette::Palette;
pub use palette::Theme;
pub use query::{Locator, Match, ScreenDiff};
pub(crate) use row::{Row, RowEnd};
pub(crate) use scrollback::Scrollback;
pub(crate) use slot::{Extra, Glyph, Slot};
pub(crate) use state::Picture;
pub use state::ScreenState;
pub use style::{Attrs, Color, Style, UnderlineKind};
