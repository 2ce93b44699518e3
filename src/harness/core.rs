//! The harness behind both faces, and the bookkeeping around each call.

use std::fmt;
use std::panic::Location;
use std::sync::Arc;
use std::time::Duration;

use tempfile::TempDir;

use super::artifacts::Artifacts;
use super::builder::HarnessBuilder;
use super::idle::SettledBy;
use super::line::CookedLine;
use super::pacing::Pacing;
use super::pause::Face;
use super::pump::{Guard, Pump, Shared};
use super::report::Inputs;
use super::state::State;
use crate::emulator::Emulator;
use crate::error::{Result, TermTestError};
use crate::pty::{Ready, Session};
use crate::screen::ScreenState;
use crate::trace::{Outcome, Step, StepKind};

/// One call by the test.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub(super) caller: &'static Location<'static>,
    pub(super) timeout: Duration,
}

pub(super) struct Core {
    // The app must be gone before its home folder is removed.
    pub(super) pump: Option<Pump>,
    pub(super) home: Option<TempDir>,
    pub(super) shared: Arc<Shared>,
    pub(super) face: Face,
    pub(super) options: HarnessBuilder,
    /// What `within` set for the next call.
    pub(super) next_timeout: Option<Duration>,
    /// The screen before the last input, or the one that a later wait returned.
    pub(super) known: ScreenState,
    pub(super) settled_by: Option<SettledBy>,
    pub(super) pacing: Pacing,
    pub(super) line: CookedLine,
    pub(super) inputs: Inputs,
    pub(super) artifacts: Artifacts,
}

impl Core {
    pub(super) fn new(options: HarnessBuilder, face: Face) -> Result<Self> {
        let (width, height) = options.size;
        let emulator = Emulator::with_options(width, height, options.terminal.clone())?;
        let home = options
            .temp_home
            .then(super::environment::temp_home)
            .transpose();
        Ok(Self {
            pump: None,
            home: home.map_err(|error| TermTestError::io("cannot make a temporary home", error))?,
            known: emulator.screen(),
            shared: Arc::new(Shared::new(State::new(emulator))),
            face,
            options,
            next_timeout: None,
            settled_by: None,
            pacing: Pacing::default(),
            line: CookedLine::default(),
            inputs: Inputs::default(),
            artifacts: Artifacts::new(),
        })
    }

    /// Notes where the test stands, before a future that cannot know it is made.
    #[track_caller]
    pub(super) fn call(&mut self) -> Call {
        let timeout = self.next_timeout.take().unwrap_or(self.options.timeout);
        Call {
            caller: Location::caller(),
            timeout,
        }
    }

    pub(super) fn session(&self) -> Result<&Session> {
        self.pump
            .as_ref()
            .map(|pump| &*pump.session)
            .ok_or(TermTestError::NotSpawned)
    }

    /// The state, after taking in up to `limit` bytes that the pump has not read yet.
    pub(super) fn fresh(&self, limit: usize) -> Guard<'_> {
        let mut state = self.shared.lock();
        state.take_in(Ready::ALL, limit);
        state
    }

    /// Opens a step of the trace. `point` is where the mouse acts.
    pub(super) fn begin(
        &mut self,
        call: Call,
        kind: StepKind,
        label: String,
        point: Option<(u16, u16)>,
    ) {
        self.artifacts.outdate();
        let state = &mut *self.shared.lock();
        let step = Step {
            kind,
            label,
            caller: call.caller,
            point,
        };
        state.trace.begin(state.now(), step, &state.emulator);
    }

    /// Closes the open step.
    pub(super) fn end(&self, outcome: Outcome) {
        let state = &mut *self.shared.lock();
        state.trace.end(state.now(), outcome);
    }

    /// Closes the open step with its result. A failure that has a report gets a trace file too.
    pub(super) async fn conclude<T>(&mut self, mut result: Result<T>) -> Result<T> {
        match &mut result {
            Ok(_) => self.end(Outcome::Passed),
            Err(error) => {
                self.end(Outcome::Failed {
                    report: error.to_string(),
                });
                if let Some(report) = error.report_mut()
                    && let Some(line) = self.write_trace().await
                {
                    report.push('\n');
                    report.push_str(&line);
                }
            }
        }
        result
    }
}

impl fmt::Debug for Core {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = self.shared.lock();
        f.debug_struct("App")
            .field("size", &state.emulator.size())
            .field("pid", &state.pid)
            .field("life", &state.life)
            .finish_non_exhaustive()
    }
}
