//! A run as asciicast v2: a header line, then one `[seconds, code, data]` line an event.

use std::time::Duration;

use super::Trace;
use super::log::Event;
use super::redraw::redraw;
use super::replay::replay;
use super::text::Utf8Stream;
use crate::render::json_string;
use crate::screen::ScreenState;

pub(super) fn export(trace: &Trace) -> String {
    let (width, height) = trace.log.checkpoint().size();
    let command = json_string(&trace.secrets.hide_text(&trace.command));
    let mut cast = Cast {
        text: format!(
            "{{\"version\": 2, \"width\": {width}, \"height\": {height}, \"command\": {command}}}\n"
        ),
        start: trace.log.start_time(),
        latest: Duration::ZERO,
    };
    // Raw bytes may hold a secret in any disguise. And without their start they mean nothing to a
    // player, which cannot be given the emulator's margins, saved screen or half-read sequence.
    if trace.secrets.is_empty() && trace.log.start() == 0 {
        cast.add_bytes(trace);
    } else {
        cast.add_screens(trace);
    }
    cast.text
}

struct Cast {
    text: String,
    start: Duration,
    latest: Duration,
}

impl Cast {
    fn add_bytes(&mut self, trace: &Trace) {
        let (mut output, mut input) = (Utf8Stream::default(), Utf8Stream::default());
        for (at, event, bytes) in trace.log.events() {
            match event {
                Event::Output => self.add(at, 'o', &output.decode(bytes)),
                Event::Input => self.add(at, 'i', &input.decode(bytes)),
                Event::Resize(width, height) => self.add_resize(at, (width, height)),
                Event::AbandonUpdate => {}
            }
        }
    }

    fn add_screens(&mut self, trace: &Trace) {
        let mut previous: Option<ScreenState> = None;
        replay(trace, |at, screen| {
            if (previous.as_ref()).is_some_and(|previous| previous.size() != screen.size()) {
                self.add_resize(at, screen.size());
            }
            self.add(at, 'o', &redraw(previous.as_ref(), screen));
            previous = Some(screen.clone());
        });
    }

    fn add_resize(&mut self, at: Duration, (width, height): (u16, u16)) {
        self.add(at, 'r', &format!("{width}x{height}"));
    }

    fn add(&mut self, at: Duration, code: char, data: &str) {
        if data.is_empty() {
            return;
        }
        // Two threads record, and either may have read the clock first.
        self.latest = self.latest.max(at.saturating_sub(self.start));
        let seconds = self.latest.as_secs_f64();
        self.text += &format!("[{seconds:.6}, \"{code}\", {}]\n", json_string(data));
    }
}
