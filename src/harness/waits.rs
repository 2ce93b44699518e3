//! The loop behind every wait, and the waits on the screen.

use std::time::{Duration, Instant};

use super::core::{Call, Core};
use super::pause::after;
use super::state::{BACKLOG, Life};
use crate::error::{Result, TermTestError};
use crate::screen::probe::{self, Note};
use crate::screen::{Locator, ScreenState, query};
use crate::trace::StepKind;

/// What a wait sees in one look.
pub(super) struct View {
    pub(super) screen: ScreenState,
    pub(super) life: Life,
    pub(super) orders: usize,
    /// The time is up or the app is gone, so no look follows.
    pub(super) is_last: bool,
}

pub(super) enum Verdict<T> {
    Done(T),
    /// Look again on news, or after the poll interval.
    NotYet,
    /// Look again on news, or after this long.
    LookIn(Duration),
    Fail(TermTestError),
}

/// Stands for a closure until it has shown what it looks for.
const CONDITION: &str = "a condition on the screen";

/// Adds a line to the report, if this look is the last.
pub(super) fn remark(line: impl FnOnce() -> String) {
    probe::note(|| Note {
        wanted: String::new(),
        found: Some(line()),
    });
}

impl Core {
    /// Looks until `look` is done, the app is gone or the time is up. `wanted` follows the words
    /// "waiting for". The notes of the last look go into the report.
    pub(super) async fn watch<T>(
        &self,
        call: Call,
        wanted: &str,
        mut look: impl FnMut(&Self, &View) -> Verdict<T>,
    ) -> Result<T> {
        let start = Instant::now();
        let deadline = after(start, call.timeout);
        let mut now = start;
        let mut looks = 0_u64;
        loop {
            looks += 1;
            let expired = deadline <= now;
            let (seen, view) = {
                let state = if expired {
                    self.fresh(BACKLOG)
                } else {
                    self.shared.lock()
                };
                let (life, screen) = (state.life.clone(), state.emulator.presented());
                (
                    state.news,
                    View {
                        is_last: expired || life.is_over(),
                        screen,
                        life,
                        orders: state.orders,
                    },
                )
            };
            let (verdict, notes) = if view.is_last {
                probe::watch(|| look(self, &view))
            } else {
                (look(self, &view), Vec::new())
            };
            let gap = match verdict {
                Verdict::Done(value) => return Ok(value),
                Verdict::Fail(error) => return Err(error),
                _ if view.is_last => {
                    return Err(self.give_up(
                        call,
                        wanted,
                        &view,
                        &notes,
                        (start.elapsed(), looks),
                    ));
                }
                Verdict::NotYet => self.options.poll_interval,
                Verdict::LookIn(gap) => gap,
            };
            // A held screen would keep its scrollback alive.
            drop(view);
            self.pause(seen, after(Instant::now(), gap).min(deadline))
                .await;
            now = Instant::now();
        }
    }

    fn give_up(
        &self,
        call: Call,
        wanted: &str,
        view: &View,
        notes: &[Note],
        effort: (Duration, u64),
    ) -> TermTestError {
        let mut wanted = wanted.to_owned();
        if wanted == CONDITION && !notes.is_empty() {
            let asked: Vec<_> = notes.iter().map(|note| note.wanted.as_str()).collect();
            wanted = format!("a condition that looks for {}", asked.join(", "));
        }
        let mut details: Vec<_> = notes.iter().filter_map(|note| note.found.clone()).collect();
        let (elapsed, looks) = effort;
        details.push(format!(
            "waited: {elapsed:.1?}, {looks} look{}",
            if looks == 1 { "" } else { "s" }
        ));
        let report = |headline: String| {
            self.report(call, &headline, Some(&view.screen), &details.join("\n"))
        };
        if view.life.is_over() {
            return self.gone(&view.life, &format!("while waiting for {wanted}"), report);
        }
        TermTestError::Timeout {
            timeout_ms: call.timeout.as_millis().try_into().unwrap_or(u64::MAX),
            report: report(format!(
                "timed out after {:?} waiting for {wanted}",
                call.timeout
            )),
        }
    }

    /// [`watch`](Self::watch), as a step of the trace.
    pub(super) async fn wait<T>(
        &mut self,
        call: Call,
        wanted: String,
        look: impl FnMut(&Self, &View) -> Verdict<T>,
    ) -> Result<T> {
        self.session()?;
        self.begin(call, StepKind::Wait, ["wait for ", &wanted].concat(), None);
        let result = self.watch(call, &wanted, look).await;
        self.pacing.waited();
        self.conclude(result).await
    }

    /// [`wait`](Self::wait) for a screen, which the test knows from then on.
    pub(super) async fn wait_screen(
        &mut self,
        call: Call,
        wanted: String,
        look: impl FnMut(&Self, &View) -> Verdict<ScreenState>,
    ) -> Result<ScreenState> {
        let screen = self.wait(call, wanted, look).await?;
        self.known = screen.clone();
        Ok(screen)
    }

    async fn wait_until(
        &mut self,
        call: Call,
        wanted: String,
        mut holds: impl FnMut(&ScreenState) -> bool,
    ) -> Result<ScreenState> {
        self.wait_screen(call, wanted, move |_, view| {
            if holds(&view.screen) {
                Verdict::Done(view.screen.clone())
            } else {
                Verdict::NotYet
            }
        })
        .await
    }

    pub(super) async fn wait_for(
        &mut self,
        call: Call,
        condition: impl FnMut(&ScreenState) -> bool,
    ) -> Result<ScreenState> {
        self.wait_until(call, CONDITION.to_owned(), condition).await
    }

    pub(super) async fn wait_for_text(&mut self, call: Call, text: &str) -> Result<ScreenState> {
        self.wait_until(call, ["text ", &query::quoted(text)].concat(), |screen| {
            screen.contains(text)
        })
        .await
    }

    pub(super) async fn wait_for_cursor(
        &mut self,
        call: Call,
        row: u16,
        col: u16,
    ) -> Result<ScreenState> {
        let wanted = format!("the cursor at row {row}, col {col}");
        self.wait_until(call, wanted, |screen| {
            screen.cursor_position() == (row, col)
        })
        .await
    }

    pub(super) async fn wait_for_change(&mut self, call: Call) -> Result<ScreenState> {
        let known = self.known.clone();
        self.wait_until(call, "the screen to change".to_owned(), |screen| {
            *screen != known
        })
        .await
    }

    pub(super) async fn wait_for_any<F: Fn(&ScreenState) -> bool>(
        &mut self,
        call: Call,
        conditions: Vec<F>,
    ) -> Result<ScreenState> {
        if conditions.is_empty() {
            return Err(TermTestError::invalid_use(
                "wait_for_any needs at least one condition",
            ));
        }
        self.wait_for(call, move |screen| {
            conditions.iter().any(|holds| holds(screen))
        })
        .await
    }

    pub(super) async fn wait_with_retry(
        &mut self,
        mut call: Call,
        condition: impl FnMut(&ScreenState) -> bool,
        retries: usize,
    ) -> Result<ScreenState> {
        let rounds = u32::try_from(retries).unwrap_or(u32::MAX).saturating_add(1);
        call.timeout = call.timeout.saturating_mul(rounds);
        self.wait_for(call, condition).await
    }

    pub(super) async fn wait_for_visible(
        &mut self,
        call: Call,
        locator: impl Into<Locator>,
    ) -> Result<ScreenState> {
        self.wait_matches(call, locator.into(), "to be visible", |count| count > 0)
            .await
    }

    pub(super) async fn wait_for_gone(
        &mut self,
        call: Call,
        locator: impl Into<Locator>,
    ) -> Result<ScreenState> {
        self.wait_matches(call, locator.into(), "to be gone", |count| count == 0)
            .await
    }

    pub(super) async fn wait_for_count(
        &mut self,
        call: Call,
        locator: impl Into<Locator>,
        count: usize,
    ) -> Result<ScreenState> {
        let aim = format!("to match {count} time{}", if count == 1 { "" } else { "s" });
        self.wait_matches(call, locator.into(), &aim, |found| found == count)
            .await
    }

    async fn wait_matches(
        &mut self,
        call: Call,
        locator: Locator,
        aim: &str,
        enough: impl Fn(usize) -> bool,
    ) -> Result<ScreenState> {
        locator.check()?;
        self.wait_until(call, format!("{locator} {aim}"), move |screen| {
            enough(screen.find(locator.clone()).len())
        })
        .await
    }

    pub(super) async fn update_state(&mut self, _call: Call) -> Result<()> {
        drop(self.fresh(BACKLOG));
        Ok(())
    }
}
