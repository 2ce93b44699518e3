//! The bytes that input becomes under the emulator's present modes.

use super::Emulator;
use crate::error::Result;
use crate::events::{self, KeyEvent, MouseEvent};

impl Emulator {
    /// The bytes of one key event: none where a terminal sends nothing, and an error for a key
    /// that does not exist.
    pub fn encode_key(&self, event: KeyEvent) -> Result<Vec<u8>> {
        events::encode_key(event, &self.modes())
    }

    /// The reports of a mouse event that the tracking mode asks for. It is an error if the mouse
    /// is not tracked, or if the position is off the screen.
    pub fn encode_mouse(&self, event: MouseEvent) -> Result<Vec<u8>> {
        Ok(events::encode_mouse(event, &self.modes(), self.size(), self.cell_size())?.concat())
    }

    /// The bytes of a paste, bracketed under mode 2004.
    pub fn encode_paste(&self, text: &str) -> Vec<u8> {
        events::encode_paste(text, &self.modes())
    }

    /// The report of gaining or losing the focus: none without mode 1004.
    pub fn encode_focus(&self, gained: bool) -> Vec<u8> {
        events::encode_focus(gained, &self.modes())
    }
}
