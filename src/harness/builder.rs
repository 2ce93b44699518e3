//! The options of a harness.

use std::ffi::OsString;
use std::time::Duration;

use super::core::Core;
use super::pause::Face;
use super::sync_face::TuiTestHarness;
use crate::emulator::TerminalOptions;
use crate::error::Result;
use crate::pty::Setup;
use crate::tty::TtyState;

/// Chooses the options of a harness. [`TuiTestHarness::builder`] makes one.
///
/// ```
/// use std::time::Duration;
/// use tui_harness::TuiTestHarness;
///
/// let app = TuiTestHarness::builder()
///     .with_size(120, 40)
///     .with_timeout(Duration::from_secs(20))
///     .with_temp_home()
///     .build()?;
/// assert_eq!(app.state().size(), (120, 40));
/// # tui_harness::Result::<()>::Ok(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct HarnessBuilder {
    pub(super) size: (u16, u16),
    pub(super) timeout: Duration,
    pub(super) poll_interval: Duration,
    pub(super) idle_horizon: Duration,
    pub(super) terminal: TerminalOptions,
    pub(super) temp_home: bool,
    pub(super) trace_files: bool,
    pub(super) removed_env: Vec<OsString>,
    pub(super) setup: Setup,
}

impl HarnessBuilder {
    pub(super) fn new() -> Self {
        Self {
            size: (80, 24),
            timeout: Duration::from_secs(5),
            poll_interval: Duration::from_millis(100),
            idle_horizon: Duration::from_millis(100),
            terminal: TerminalOptions::default(),
            temp_home: false,
            trace_files: true,
            removed_env: Vec::new(),
            setup: Setup::default(),
        }
    }

    /// The size in cells, each side from 1 to 2000. The default is 80x24.
    pub fn with_size(mut self, width: u16, height: u16) -> Self {
        self.size = (width, height);
        self
    }

    /// How long a wait may take. The default is 5 s. With zero a wait looks once; with
    /// `Duration::MAX` it never gives up.
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// How often a wait looks again although the app has written nothing, for conditions on
    /// things outside the screen. The default is 100 ms, and the least is 1 ms.
    pub fn with_poll_interval(mut self, interval: Duration) -> Self {
        self.poll_interval = interval.max(Duration::from_millis(1));
        self
    }

    /// The longest timer that [`wait_idle`](TuiTestHarness::wait_idle) waits for, and how long
    /// the picture must stand still where the kernel cannot tell. The default is 100 ms.
    pub fn with_idle_horizon(mut self, horizon: Duration) -> Self {
        self.idle_horizon = horizon;
        self
    }

    /// What the terminal is like: its scrollback, theme, cell size, extensions and more.
    pub fn with_terminal(mut self, options: TerminalOptions) -> Self {
        self.terminal = options;
        self
    }

    /// The termios settings that the app starts with, instead of a login's.
    pub fn with_tty(mut self, tty: TtyState) -> Self {
        self.setup.tty = Some(tty);
        self
    }

    /// Gives the app an empty `HOME` and empty XDG folders, which are removed with the harness.
    /// [`home`](TuiTestHarness::home) tells where, for a test that puts a file there.
    pub fn with_temp_home(mut self) -> Self {
        self.temp_home = true;
        self
    }

    /// Leaves out a variable that the harness would set, such as `COLORTERM`.
    pub fn without_env(mut self, name: impl Into<OsString>) -> Self {
        self.removed_env.push(name.into());
        self
    }

    /// Makes standard input a pipe that holds `bytes` and then ends. Keys still reach the app
    /// through `/dev/tty`.
    pub fn with_stdin(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.setup.stdin = Some(bytes.into());
        self
    }

    /// Sends standard error to [`stderr`](TuiTestHarness::stderr) instead of the screen.
    pub fn with_captured_stderr(mut self) -> Self {
        self.setup.capture_stderr = true;
        self
    }

    /// Lets descendants that have left the terminal's session (`setsid`) outlive the harness.
    pub fn with_daemons_spared(mut self) -> Self {
        self.setup.spare_daemons = true;
        self
    }

    /// Writes no trace file on a failure or a panic, for code that expects waits to fail.
    /// [`save_trace`](TuiTestHarness::save_trace) still works.
    pub fn without_trace_files(mut self) -> Self {
        self.trace_files = false;
        self
    }

    /// Makes the harness, or says which option is wrong.
    pub fn build(self) -> Result<TuiTestHarness> {
        Ok(TuiTestHarness {
            core: Box::new(Core::new(self, Face::Blocking)?),
        })
    }

    /// Makes the async harness, or says which option is wrong.
    #[cfg(feature = "async-tokio")]
    pub async fn build_async(self) -> Result<super::AsyncTuiTestHarness> {
        Ok(super::AsyncTuiTestHarness {
            core: Box::new(Core::new(self, Face::Yielding)?),
        })
    }
}
