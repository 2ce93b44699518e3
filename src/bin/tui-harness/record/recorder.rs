//! Sends each action to the app, and notes it with the waits that must come before it.

use std::thread;
use std::time::{Duration, Instant};

use tui_harness::{
    KeyCode, KeyEvent, Modifiers, MouseButton, ScreenState, TermTestError, TtyMode, TuiTestHarness,
};

use super::action::{Action, Gesture, Motion};
use super::phrases;
use super::step::{Discipline, Recording, Step};
use super::watch::Watch;
use crate::Result;

/// The most steps of one recording, and the most bytes of text in one step.
const MAX_STEPS: usize = 100_000;
const MAX_TYPED: usize = 1000;
/// How long an action is held back for the app to settle.
const PATIENCE: Duration = Duration::from_millis(500);
/// How long, and how often, a restless screen is looked at to learn what a snapshot must mask.
const SURVEY: Duration = Duration::from_millis(1100);
const SURVEY_STEP: Duration = Duration::from_millis(10);

pub struct Recorder {
    app: TuiTestHarness,
    watch: Watch,
    recording: Recording,
    secrets: Vec<String>,
    /// What the test has waited for so far.
    known: (ScreenState, Discipline),
    /// The app did not settle when last asked, so the test must not wait for that.
    restless: bool,
}

impl Recorder {
    /// Takes over an app that has just been started on the screen `blank`.
    pub fn new(app: TuiTestHarness, blank: ScreenState) -> Self {
        Self {
            app,
            watch: Watch::new(blank.clone()),
            recording: Recording::default(),
            secrets: Vec::new(),
            known: (blank, Discipline::Mode(TtyMode::Cooked)),
            restless: false,
        }
    }

    pub fn is_running(&self) -> bool {
        self.app.is_running()
    }

    /// The screen now.
    pub fn look(&mut self) -> &ScreenState {
        self.watch.see(self.app.state());
        self.watch.screen()
    }

    /// Ends the app.
    pub fn into_recording(self) -> Recording {
        self.recording
    }

    /// Does and records an action. If the app cannot take it, returns a notice for the person.
    pub fn perform(&mut self, action: Action) -> Result<Option<String>> {
        if self.recording.steps.len() >= MAX_STEPS {
            return Err(format!("the recording has reached its limit of {MAX_STEPS} steps").into());
        }
        let suspends = action
            == Action::Key(KeyEvent::with_modifiers(
                KeyCode::Char('z'),
                Modifiers::CTRL,
            ));
        if !self.goes_on_with(&action) {
            self.catch_up(true)?;
        }
        match self.send(action) {
            Ok(()) => self.watch.note_input(),
            Err(TermTestError::Exited { .. }) => {}
            Err(TermTestError::InvalidKey { .. } | TermTestError::InvalidMouse { .. }) => {
                return Ok(Some("not sent: the app cannot get that".to_owned()));
            }
            Err(
                error @ (TermTestError::InvalidSize { .. } | TermTestError::LineTooLong { .. }),
            ) => {
                let cause = error.to_string();
                return Ok(Some(format!(
                    "not sent: {}",
                    cause.split([':', ',']).next().unwrap_or(&cause)
                )));
            }
            Err(error) => return Err(error.into()),
        }
        if suspends {
            self.restless = false;
            self.settle()?;
        }
        Ok(None)
    }

    /// Whether `action` carries on the last step, so that no wait belongs between them.
    fn goes_on_with(&self, action: &Action) -> bool {
        let same_scene = self.discipline() == self.known.1
            && self.watch.screen().modes().alternate_screen
                == self.known.0.modes().alternate_screen;
        let goes_on = match (self.recording.steps.last(), action) {
            (Some(Step::Secret(_)), Action::Paste(_)) => true,
            (Some(Step::Secret(_)), Action::Key(key)) => typed(key).is_some() || is_erase(key),
            (Some(Step::Type(_)), Action::Key(key)) => typed(key).is_some(),
            (Some(Step::Key(last)), Action::Key(key)) => last == key && is_held_down(key),
            (Some(Step::Mouse(last)), Action::Mouse(gesture)) => {
                last == gesture && matches!(gesture.motion, Motion::Scroll(_))
            }
            (Some(Step::Resize(..)), Action::Resize(..)) => true,
            _ => false,
        };
        goes_on && same_scene && !self.watch.has_news()
    }

    fn send(&mut self, action: Action) -> tui_harness::Result<()> {
        let unseen = self.discipline() == Discipline::Unseen;
        let step = match action {
            Action::Key(key) => match typed(&key) {
                Some(c) => return self.type_text(&c.to_string(), unseen),
                None if unseen && is_erase(&key) && self.is_in_secret() => {
                    self.secrets.last_mut().and_then(String::pop);
                    return self.app.send_key(key.code);
                }
                None => {
                    self.app.send_key_with_modifiers(key.code, key.modifiers)?;
                    Step::Key(key)
                }
            },
            Action::Paste(text) if unseen => return self.type_text(&text, unseen),
            Action::Paste(text) => self.app.send_paste(&text).map(|()| Step::Paste(text))?,
            Action::Mouse(gesture) => self.use_mouse(gesture)?,
            Action::Focus(gained) => self.app.send_focus(gained).map(|()| Step::Focus(gained))?,
            Action::Resize(width, height) => {
                self.app.send_resize(width, height)?;
                Step::Resize(width, height)
            }
        };
        self.recording.steps.push(step);
        Ok(())
    }

    fn is_in_secret(&self) -> bool {
        matches!(self.recording.steps.last(), Some(Step::Secret(_)))
    }

    fn type_text(&mut self, text: &str, unseen: bool) -> tui_harness::Result<()> {
        if unseen {
            if !self.is_in_secret() {
                self.secrets.push(String::new());
                self.recording.steps.push(Step::Secret(self.secrets.len()));
            }
            self.secrets
                .last_mut()
                .into_iter()
                .for_each(|secret| *secret += text);
            return self.app.send_keys(text);
        }
        self.app.send_keys(text)?;
        match self.recording.steps.last_mut() {
            Some(Step::Type(so_far)) if so_far.len() < MAX_TYPED => *so_far += text,
            _ => self.recording.steps.push(Step::Type(text.to_owned())),
        }
        Ok(())
    }

    fn use_mouse(&mut self, gesture: Gesture) -> tui_harness::Result<Step> {
        let screen = self.watch.screen();
        let plain =
            gesture.motion == Motion::Click(MouseButton::Left) && gesture.modifiers.is_empty();
        let private = phrases::secret_cells(screen, &self.secrets)
            .iter()
            .any(|at| at.0 == gesture.at.0);
        let label = phrases::label_at(screen, gesture.at).filter(|_| plain && !private);
        // The click fails if the text has gone meanwhile. Its position will do then.
        match label.filter(|label| self.app.within(Duration::ZERO).click(label).is_ok()) {
            Some(label) => Ok(Step::Click(label)),
            None => self
                .app
                .send_mouse(gesture.event())
                .map(|()| Step::Mouse(gesture)),
        }
    }

    /// Adds a snapshot, with masks over secrets and over what keeps the screen from settling.
    pub fn snapshot(&mut self) -> Result<()> {
        self.settle()?;
        self.allow(self.watch.delay());
        self.watch.note_input();
        let start = Instant::now();
        while self.restless && start.elapsed() < SURVEY {
            thread::sleep(SURVEY_STEP);
            self.look();
        }
        let screen = self.watch.screen();
        let private = phrases::secret_cells(screen, &self.secrets);
        let masks = phrases::cover(screen, |row, col| {
            self.watch.has_changed(row, col) || private.contains(&(row, col))
        });
        let masked = masks
            .iter()
            .fold(screen.clone(), |screen, mask| screen.masked(*mask));
        self.known = (screen.clone(), self.discipline());
        self.recording.steps.push(Step::Snapshot {
            text: masked.to_string(),
            masks,
        });
        Ok(())
    }

    /// Adds the checks that end the test.
    pub fn finish(&mut self) -> Result<()> {
        self.catch_up(false)?;
        if !self.is_running() {
            self.allow(self.watch.delay_of(Instant::now()));
            self.recording.steps.push(Step::Exit(self.app.wait_exit()?));
        }
        Ok(())
    }

    /// Adds the waits that bring the test to where the person is now.
    fn catch_up(&mut self, input_follows: bool) -> Result<()> {
        self.settle()?;
        let now = (self.watch.screen().clone(), self.discipline());
        let (before, discipline) = std::mem::replace(&mut self.known, now.clone());
        let private = phrases::secret_cells(&now.0, &self.secrets);
        let news = phrases::news(&before, &self.watch, |row, col| {
            private.contains(&(row, col)) || self.restless && self.watch.keeps_changing(row, col)
        });
        let has_news = news.is_some();
        if let Some(news) = news {
            self.allow(self.watch.delay_of(news.appeared));
            self.recording.steps.push(match news.count {
                Some(count) => Step::WaitForCount(news.text, count),
                None => Step::WaitForText(news.text),
            });
        }
        if !self.is_running() || has_news && !input_follows {
            return Ok(());
        }
        // A full-screen app takes keys in order once it has drawn. Elsewhere an early key would be
        // echoed or flushed, and under other modes it would be other bytes.
        let ready = has_news && now.0.modes().alternate_screen;
        if !ready && discipline != now.1 {
            self.recording.steps.push(Step::WaitForTty(now.1));
        }
        let changed = before != now.0 || self.recording.steps.is_empty();
        if !self.restless && (changed && !ready || before.modes() != now.0.modes()) {
            self.recording.steps.push(Step::WaitIdle);
        }
        Ok(())
    }

    /// Lets the app finish drawing, so that no wait names text that was only passing by.
    fn settle(&mut self) -> Result<()> {
        if !self.restless || self.watch.is_still() {
            match self.app.within(PATIENCE).wait_idle() {
                Ok(_) => self.restless = false,
                Err(TermTestError::Timeout { .. }) => self.restless = true,
                // There is no shell to type `fg` into.
                Err(TermTestError::Stopped { .. }) => {
                    self.app.resume()?;
                    self.recording.steps.push(Step::Resume);
                    self.restless = self.app.within(PATIENCE).wait_idle().is_err();
                }
                Err(error) => return Err(error.into()),
            }
        }
        self.look();
        Ok(())
    }

    fn allow(&mut self, wait: Duration) {
        self.recording.longest_wait = self.recording.longest_wait.max(wait);
    }

    /// Where the platform has no termios, it never changes.
    fn discipline(&self) -> Discipline {
        self.app
            .tty()
            .map_or(self.known.1, |tty| Discipline::of(&tty))
    }
}

/// The character that a key types, if that is all it does.
fn typed(key: &KeyEvent) -> Option<char> {
    match key.code {
        KeyCode::Char(c) if key.modifiers.is_empty() && !c.is_control() => Some(c),
        _ => None,
    }
}

fn is_erase(key: &KeyEvent) -> bool {
    *key == KeyEvent::new(KeyCode::Backspace)
}

/// Whether people press this key several times without looking in between.
fn is_held_down(key: &KeyEvent) -> bool {
    use KeyCode::{Backspace, Delete, Down, Left, PageDown, PageUp, Right, Up};
    matches!(
        key.code,
        Up | Down | Left | Right | PageUp | PageDown | Backspace | Delete
    )
}
