//! The calls of both harnesses, listed once so that the two cannot drift apart.

use std::path::{Path, PathBuf};
use std::time::Duration;

use portable_pty::CommandBuilder;

#[cfg(feature = "async-tokio")]
use super::AsyncTuiTestHarness;
use super::pause::finish;
use super::state::{BACKLOG, Life};
use super::{HarnessBuilder, SettledBy, TuiTestHarness};
use crate::capture::Capture;
use crate::error::{Result, TermTestError};
use crate::events::{KeyCode, KeyEvent, Modifiers, MouseEvent};
use crate::screen::{Locator, ScreenState};
use crate::signal::Signal;
use crate::status::ExitStatus;
use crate::tty::TtyState;

/// Gives both harnesses each call, which runs the `Core` function of the same name.
macro_rules! awaited {
    ($(
        $(#[$meta:meta])*
        fn $name:ident $(<$generic:ident: ($($bound:tt)*)>)? ($($arg:ident: $type:ty),*) -> $output:ty;
    )*) => {
        impl TuiTestHarness {$(
            $(#[$meta])*
            #[track_caller]
            pub fn $name $(<$generic: $($bound)*>)? (&mut self, $($arg: $type),*) -> Result<$output> {
                let call = self.core.call();
                finish(self.core.$name(call, $($arg),*))
            }
        )*}

        #[cfg(feature = "async-tokio")]
        impl AsyncTuiTestHarness {$(
            $(#[$meta])*
            #[track_caller]
            pub fn $name $(<$generic: Send + $($bound)*>)? (
                &mut self,
                $($arg: $type),*
            ) -> impl Future<Output = Result<$output>> + Send {
                let call = self.core.call();
                self.core.$name(call, $($arg),*)
            }
        )*}
    };
}

/// Gives both harnesses the same functions.
macro_rules! immediate {
    ($($function:tt)*) => {
        impl TuiTestHarness { $($function)* }

        #[cfg(feature = "async-tokio")]
        impl AsyncTuiTestHarness { $($function)* }
    };
}

awaited! {
    /// Starts the app as a shell's foreground job, in the test's working directory unless the
    /// command names another.
    ///
    /// `TERM`, the locale and the colour variables are pinned, and the marks of the host's terminal
    /// and CI system are removed; what the command sets wins. A harness runs one app.
    fn spawn(command: CommandBuilder) -> ();

    /// As [`spawn`](Self::spawn), but as a background job (`app &`), which is stopped if it reads
    /// or changes the terminal. [`resume`](Self::resume) brings it to the foreground.
    fn spawn_in_background(command: CommandBuilder) -> ();

    /// Presses and releases a key, encoded under the app's present modes.
    ///
    /// Like all input, it is held back until the app has read what came before, within a bound.
    fn send_key(key: KeyCode) -> ();

    /// As [`send_key`](Self::send_key), with modifiers held.
    fn send_key_with_modifiers(key: KeyCode, modifiers: Modifiers) -> ();

    /// As [`send_key`](Self::send_key), by name and in any letter case: `"enter"`, `"ctrl+x"`,
    /// `"Ctrl+Shift+Left"`.
    fn press(key: &str) -> ();

    /// Sends only a press, a repeat or a release, for apps that use the kitty keyboard protocol.
    fn send_key_event(event: KeyEvent) -> ();

    /// Types `text` key by key; `\n` is Enter. In a text of over 1,024 bytes, runs of printable
    /// characters are sent whole.
    fn send_keys(text: &str) -> ();

    /// Types `text`.
    #[deprecated(note = "use `send_keys`")]
    fn send_text(text: &str) -> ();

    /// As [`send_keys`](Self::send_keys), but no error, trace or `assert_screen_snapshot!` shows
    /// the text, even if the app echoes it.
    fn send_secret(text: &str) -> ();

    /// Sends bytes as they are.
    fn send_bytes(bytes: &[u8]) -> ();

    /// Pastes `text` as xterm does: bracketed if the app asked for that, with newlines as CR and
    /// the control characters that could break out of a paste as spaces.
    fn send_paste(text: &str) -> ();

    /// Sends a mouse event. It is an error if the app is not tracking the mouse, or if the
    /// position is off the screen.
    fn send_mouse(event: MouseEvent) -> ();

    /// Tells the app that the window gained or lost the focus, if it asked to be told.
    fn send_focus(gained: bool) -> ();

    /// Resizes the screen and the terminal together; the app gets `SIGWINCH`.
    /// [`wait_for_change`](Self::wait_for_change) then waits for its redraw.
    fn send_resize(width: u16, height: u16) -> ();

    /// Waits until `target` matches exactly once and the app tracks the mouse, then clicks it.
    fn click<L: (Into<Locator>)>(target: L) -> ();

    /// Waits until `condition` holds, and returns the screen that it held on.
    ///
    /// Like every wait, it wakes on output, never sees half of a synchronized update, and fails
    /// at once if the app has exited and its last screen does not match.
    fn wait_for<F: (FnMut(&ScreenState) -> bool)>(condition: F) -> ScreenState;

    /// Waits until the screen [contains](ScreenState::contains) `text`.
    fn wait_for_text(text: &str) -> ScreenState;

    /// Waits until the cursor is at `(row, col)`.
    fn wait_for_cursor(row: u16, col: u16) -> ScreenState;

    /// Waits until the screen differs from the one before the last input, or from the one that a
    /// later wait returned. A change that came before this call counts.
    fn wait_for_change() -> ScreenState;

    /// As [`wait_for`](Self::wait_for), with the timeout granted `retries` more times.
    fn wait_with_retry<F: (FnMut(&ScreenState) -> bool)>(condition: F, retries: usize) -> ScreenState;

    /// Waits until `locator` has a match. Give it a style to wait for text to be styled.
    fn wait_for_visible<L: (Into<Locator>)>(locator: L) -> ScreenState;

    /// Waits until `locator` has no match.
    fn wait_for_gone<L: (Into<Locator>)>(locator: L) -> ScreenState;

    /// Waits until `locator` has exactly `count` matches.
    fn wait_for_count<L: (Into<Locator>)>(locator: L, count: usize) -> ScreenState;

    /// Waits until the app has read its input and has nothing left to do: all its threads and
    /// child processes are asleep, with no timer due within the
    /// [idle horizon](HarnessBuilder::with_idle_horizon).
    ///
    /// Where the kernel cannot tell, it waits until the picture has not changed for the horizon;
    /// [`settled_by`](Self::settled_by) says which it was. An app that waits for the network or
    /// for a longer timer is idle, so wait for its text instead.
    fn wait_idle() -> ScreenState;

    /// Waits until the app has ended and all its output is on the screen.
    fn wait_exit() -> ExitStatus;

    /// Waits until the app is stopped, as by Ctrl-Z.
    fn wait_stopped() -> ScreenState;

    /// Waits until `condition` holds of the terminal's settings.
    fn wait_for_tty<F: (FnMut(&TtyState) -> bool)>(condition: F) -> TtyState;

    /// Takes in all that the app has written so far, for [`state`](Self::state) to show.
    fn update_state() -> ();
}

immediate! {
    /// Starts choosing options.
    pub fn builder() -> HarnessBuilder {
        HarnessBuilder::new()
    }

    /// Gives the next call, and only that, another timeout:
    /// `app.within(Duration::from_secs(60)).wait_for_text("Finished")`.
    #[must_use = "the timeout is for the call that follows"]
    pub fn within(&mut self, timeout: Duration) -> &mut Self {
        self.core.next_timeout = Some(timeout);
        self
    }

    /// The screen now. To assert on a screen, prefer the one that a wait returns.
    pub fn state(&self) -> ScreenState {
        self.core.shared.lock().emulator.presented()
    }

    /// What ended the last [`wait_idle`](Self::wait_idle) or settled snapshot, if it succeeded.
    pub fn settled_by(&self) -> Option<SettledBy> {
        self.core.settled_by
    }

    /// Starts keeping every frame that the app completes with a synchronized update, and forgets
    /// those kept so far. Call it before `spawn` to get the first frame too.
    pub fn record_frames(&mut self) {
        self.core.fresh(BACKLOG).emulator.record_frames();
    }

    /// The frames since [`record_frames`](Self::record_frames) or the last call, oldest first.
    ///
    /// It is an error if there were more than the limit (1,000, or fewer on a large screen), or if
    /// the app has never used a synchronized update.
    pub fn take_frames(&mut self) -> Result<Vec<ScreenState>> {
        let frames = self.core.fresh(BACKLOG).emulator.take_frames();
        let problem = if !frames.recording {
            "call record_frames before the frames are drawn".to_owned()
        } else if !frames.ever_synchronized {
            "the app has not used synchronized updates (mode 2026), which mark its frames".to_owned()
        } else if frames.dropped > 0 {
            let kept = frames.screens.len();
            format!("{} did not fit beside the {kept} that were kept; take them more often", frames.dropped)
        } else {
            return Ok(frames.screens);
        };
        Err(TermTestError::invalid_use(format!("cannot give every frame: {problem}")))
    }

    /// Whether the app has been started and has not ended. A stopped app counts as running.
    pub fn is_running(&self) -> bool {
        matches!(self.core.fresh(0).life, Life::Running | Life::Stopped(_))
    }

    /// The app's process id, once it has been started. After it has ended, the system may give
    /// the id to another process; [`signal`](Self::signal) is safe from that.
    pub fn pid(&self) -> Option<u32> {
        self.core.shared.lock().pid
    }

    /// Sends a signal to the app's own process. Later input and waits come after it.
    #[track_caller]
    pub fn signal(&mut self, signal: Signal) -> Result<()> {
        let call = self.core.call();
        self.core.signal(call, signal)
    }

    /// Continues the app in the foreground, like a shell's `fg`.
    #[track_caller]
    pub fn resume(&mut self) -> Result<()> {
        let call = self.core.call();
        self.core.resume(call, true)
    }

    /// Continues the app in the background, like a shell's `bg`.
    #[track_caller]
    pub fn resume_in_background(&mut self) -> Result<()> {
        let call = self.core.call();
        self.core.resume(call, false)
    }

    /// The processor time of the app and its descendants so far, in steps of 10 ms. Linux only.
    pub fn cpu_time(&self) -> Result<Duration> {
        self.core.session()?.cpu_time()
    }

    /// The terminal's settings now, also after the app has ended.
    pub fn tty(&self) -> Result<TtyState> {
        self.core.tty()
    }

    /// Checks that the app, which has ended or is stopped, left the terminal as it found it.
    /// The error names every leftover.
    #[track_caller]
    pub fn ensure_restored(&mut self) -> Result<()> {
        let call = self.core.call();
        self.core.ensure_restored(call)
    }

    /// The bytes that the app has written to the terminal.
    pub fn raw_output(&self) -> Capture {
        self.core.fresh(BACKLOG).output.capture()
    }

    /// What the app has written to standard error. It is an error without
    /// [`with_captured_stderr`](HarnessBuilder::with_captured_stderr).
    pub fn stderr(&self) -> Result<Capture> {
        if !self.core.options.setup.capture_stderr {
            let reason = "standard error goes to the screen: build the harness with_captured_stderr";
            return Err(TermTestError::invalid_use(reason));
        }
        Ok(self.core.fresh(BACKLOG).stderr.capture())
    }

    /// The app's `HOME`, under [`with_temp_home`](HarnessBuilder::with_temp_home).
    pub fn home(&self) -> Option<PathBuf> {
        Some(self.core.home.as_ref()?.path().join(super::environment::HOME))
    }

    /// Writes the run so far as the HTML trace that a failure would write.
    pub fn save_trace(&self, path: impl AsRef<Path>) -> Result<()> {
        self.core.save_trace(path.as_ref())
    }

    /// Writes the run so far as an asciicast v2 recording.
    pub fn save_asciicast(&self, path: impl AsRef<Path>) -> Result<()> {
        self.core.save_asciicast(path.as_ref())
    }
}
