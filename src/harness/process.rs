//! The app as a process: its start, signals, stops and end, and the terminal that it leaves.

use std::time::{Duration, Instant};

use portable_pty::CommandBuilder;

use super::core::{Call, Core};
use super::pacing::Owed;
use super::pause::{Backoff, after};
use super::pump::Pump;
use super::state::{BACKLOG, Life};
use super::waits::{Verdict, remark};
use crate::error::{Result, TermTestError};
use crate::pty::{Activity, Session};
use crate::screen::ScreenState;
use crate::signal::Signal;
use crate::status::ExitStatus;
use crate::trace::StepKind;
use crate::tty::TtyState;

/// The least time that the system gets to start the program, whatever the timeout of waits.
const START_LIMIT: Duration = Duration::from_secs(30);
/// How long the rest of a job gets to stop too, once the app has stopped.
const STOP_LIMIT: Duration = Duration::from_secs(1);

impl Core {
    pub(super) async fn spawn(&mut self, call: Call, command: CommandBuilder) -> Result<()> {
        self.start(call, command, false).await
    }

    pub(super) async fn spawn_in_background(
        &mut self,
        call: Call,
        command: CommandBuilder,
    ) -> Result<()> {
        self.start(call, command, true).await
    }

    async fn start(&mut self, call: Call, command: CommandBuilder, background: bool) -> Result<()> {
        // A start that failed after its call was cancelled does not count.
        if self.pump.is_some() && !matches!(self.shared.lock().life, Life::NotStarted(_)) {
            return Err(TermTestError::AlreadySpawned);
        }
        self.pump = None;
        let launch = self.launch(command, background)?;
        let session = Session::start(&launch)?;
        let words: Vec<_> = launch
            .argv
            .iter()
            .map(|word| word.to_string_lossy())
            .collect();
        self.shared.lock().trace.set_command(words.join(" "));
        self.begin(call, StepKind::Spawn, format!("spawn {}", words[0]), None);
        self.pacing.owe(Owed::Start);
        self.pump = Some(Pump::start(&self.shared, session)?);

        let limit = call.timeout.max(START_LIMIT);
        let deadline = after(Instant::now(), limit);
        let failure = loop {
            let seen = {
                let state = self.shared.lock();
                match &state.life {
                    _ if state.pid.is_some() => break None,
                    Life::NotStarted(reason) | Life::Lost(reason) => break Some(reason.clone()),
                    _ if deadline <= Instant::now() => {
                        break Some(format!("it did not start within {limit:?}"));
                    }
                    _ => state.news,
                }
            };
            self.pause(seen, deadline).await;
        };
        let result = failure.map_or(Ok(()), |reason| {
            self.pump = None;
            Err(launch.error(reason))
        });
        self.conclude(result).await
    }

    pub(super) async fn wait_exit(&mut self, call: Call) -> Result<ExitStatus> {
        self.wait(call, "the app to exit".to_owned(), |_, view| {
            match view.life {
                Life::Exited(status) => Verdict::Done(status),
                _ => Verdict::NotYet,
            }
        })
        .await
    }

    pub(super) async fn wait_stopped(&mut self, call: Call) -> Result<ScreenState> {
        let mut backoff = Backoff::new();
        let mut since = None;
        self.wait_screen(call, "the app to stop".to_owned(), |core, view| {
            if !matches!(view.life, Life::Stopped(_)) || view.orders > 0 {
                return Verdict::NotYet;
            }
            // Under a wrapper script the real app may still be restoring the terminal.
            let hurry =
                view.is_last || since.get_or_insert_with(Instant::now).elapsed() > STOP_LIMIT;
            if !hurry && core.activity() == Activity::Busy {
                return Verdict::LookIn(backoff.next());
            }
            Verdict::Done(core.fresh(BACKLOG).emulator.presented())
        })
        .await
    }

    pub(super) async fn wait_for_tty(
        &mut self,
        call: Call,
        mut condition: impl FnMut(&TtyState) -> bool,
    ) -> Result<TtyState> {
        // The kernel sends no news of a change.
        let mut backoff = Backoff::new();
        self.wait(
            call,
            "a condition on the tty".to_owned(),
            |core, _| match core.tty() {
                Ok(tty) if condition(&tty) => Verdict::Done(tty),
                Ok(tty) => {
                    remark(|| format!("tty: {tty:?}"));
                    Verdict::LookIn(backoff.next() * 3)
                }
                Err(error) => Verdict::Fail(error),
            },
        )
        .await
    }

    pub(super) fn tty(&self) -> Result<TtyState> {
        match self.session() {
            Err(_) if cfg!(unix) => Ok(self.options.setup.tty.unwrap_or_default()),
            session => session?.tty(),
        }
    }

    pub(super) fn activity(&self) -> Activity {
        self.session().map_or(Activity::Unknown, |session| {
            session.activity(self.options.idle_horizon)
        })
    }

    pub(super) fn signal(&mut self, call: Call, signal: Signal) -> Result<()> {
        self.order(call, signal.to_string(), |session| session.signal(signal))
    }

    pub(super) fn resume(&mut self, call: Call, foreground: bool) -> Result<()> {
        let label = if foreground { "fg" } else { "bg" };
        self.order(call, label.to_owned(), |session| session.resume(foreground))
    }

    fn order(
        &mut self,
        call: Call,
        label: String,
        send: impl FnOnce(&Session) -> Result<()>,
    ) -> Result<()> {
        self.session()?;
        self.begin(call, StepKind::Process, label.clone(), None);
        let result = self.admit(call, label).and_then(|()| {
            let mut state = self.shared.lock();
            send(self.session()?)?;
            state.orders += 1;
            Ok(())
        });
        self.pacing.owe(Owed::Reaction);
        self.blocking(async |core| core.conclude(result).await)
    }

    pub(super) fn ensure_restored(&mut self, call: Call) -> Result<()> {
        let start = self.session()?.start_tty()?;
        let (life, mut leftovers) = {
            let state = self.fresh(BACKLOG);
            (state.life.clone(), state.emulator.leftovers())
        };
        let tty = self.tty()?;
        let settings = tty.differences(&start);
        if !settings.is_empty() {
            leftovers.insert(
                0,
                format!("termios: {} mode ({})", tty.mode(), settings.join(", ")),
            );
        }
        self.begin(call, StepKind::Process, "ensure_restored".to_owned(), None);
        let result = if life == Life::Running {
            Err(TermTestError::invalid_use(format!(
                "the app is still running: call wait_exit or wait_stopped before ensure_restored ({})",
                super::report::place(call)
            )))
        } else if leftovers.is_empty() {
            Ok(())
        } else {
            let lines: Vec<_> = leftovers
                .iter()
                .map(|leftover| format!("left over: {leftover}"))
                .collect();
            let report = self.report(
                call,
                "the app did not restore the terminal",
                None,
                &lines.join("\n"),
            );
            Err(TermTestError::NotRestored { leftovers, report })
        };
        self.blocking(async |core| core.conclude(result).await)
    }
}
