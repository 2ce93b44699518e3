//! Ready-made conditions for [`wait_for`](crate::TuiTestHarness::wait_for).
//!
//! ```
//! use tui_harness::{CommandBuilder, TuiTestHarness, wait};
//!
//! let mut app = TuiTestHarness::new(20, 2)?;
//! app.spawn(CommandBuilder::new("cat"))?;
//! app.send_keys("  hello")?;
//! app.wait_for(wait::text_at(0, 2, "hello"))?;
//! app.press("backspace")?;
//! app.wait_for(wait::text_disappears("hello"))?;
//! # tui_harness::Result::<()>::Ok(())
//! ```

use std::borrow::Borrow;

use crate::screen::probe::{self, Note};
use crate::screen::{ScreenState, query};

/// Holds when `text` starts in the cell at `(row, col)`.
pub fn text_at<T: AsRef<str>>(
    row: u16,
    col: u16,
    text: T,
) -> impl Fn(&ScreenState) -> bool + Clone + Send + Sync + use<T> {
    let text = text.as_ref().to_owned();
    move |screen| {
        let mut there = String::new();
        let mut next = col;
        while there.len() < text.len()
            && let Some(cell) = screen.cell(row, next)
        {
            there.push_str(cell.text());
            next += 1;
        }
        let holds = there == text && screen.cell(row, col).is_some_and(|cell| cell.width() > 0);
        if !holds {
            probe::note(|| Note {
                wanted: format!("text {text:?} at row {row}, col {col}"),
                found: Some(match query::nearest_text(screen, &text) {
                    Some(nearest) => format!("there instead: {there:?}\n{nearest}"),
                    None => format!("there instead: {there:?}"),
                }),
            });
        }
        holds
    }
}

/// Holds when the screen does not [contain](ScreenState::contains) `text`.
pub fn text_disappears<T: AsRef<str>>(
    text: T,
) -> impl Fn(&ScreenState) -> bool + Clone + Send + Sync + use<T> {
    let text = text.as_ref().to_owned();
    move |screen| {
        let present = screen.contains(&text);
        if present {
            probe::note(|| Note {
                wanted: format!("text {text:?} to disappear"),
                found: None,
            });
        }
        !present
    }
}

/// Holds when the screen differs from `previous`, in its cells or its cursor.
pub fn screen_changed<S: Borrow<ScreenState>>(
    previous: S,
) -> impl Fn(&ScreenState) -> bool + Clone + Send + Sync + use<S> {
    let previous = previous.borrow().clone();
    move |screen| {
        let changed = *screen != previous;
        if !changed {
            probe::note(|| Note {
                wanted: "a changed screen".to_owned(),
                found: None,
            });
        }
        changed
    }
}
