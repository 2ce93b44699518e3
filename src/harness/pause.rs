//! How a call waits: the only place where the two harnesses differ.

use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::{Duration, Instant};

use super::core::Core;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Face {
    Blocking,
    #[cfg(feature = "async-tokio")]
    Yielding,
}

/// Runs a call of the blocking face, whose pauses block instead of returning `Pending`.
pub(super) fn finish<T>(call: impl Future<Output = T>) -> T {
    match pin!(call).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => unreachable!("the blocking face never yields"),
    }
}

/// The moment `duration` after `start`. Ten years stand for anything longer.
pub(super) fn after(start: Instant, duration: Duration) -> Instant {
    start + duration.min(Duration::from_secs(10 * 365 * 24 * 3600))
}

/// The growing gaps between looks at something that sends no news, such as a thread's state.
pub(super) struct Backoff(Duration);

impl Backoff {
    const FIRST: Duration = Duration::from_micros(30);
    pub(super) const LONGEST: Duration = Duration::from_millis(4);

    pub(super) fn new() -> Self {
        Self(Self::FIRST)
    }

    pub(super) fn next(&mut self) -> Duration {
        let gap = self.0;
        self.0 = (gap * 3 / 2).min(Self::LONGEST);
        gap
    }
}

impl Core {
    /// Waits for news after `seen`, but not past `until`. It may return early.
    ///
    /// The pump keeps the time for a task, so a runtime's paused clock does not affect it.
    pub(super) async fn pause(&self, seen: u64, until: Instant) {
        match self.face {
            Face::Blocking => self.shared.block(seen, until),
            #[cfg(feature = "async-tokio")]
            Face::Yielding => {
                let mut yielded = false;
                std::future::poll_fn(|context| {
                    if self.shared.is_due(seen, until, context.waker()) {
                        return Poll::Ready(());
                    }
                    yielded = true;
                    Poll::Pending
                })
                .await;
                // In a flood there is always news, and other tasks must still get their turn.
                if !yielded {
                    tokio::task::yield_now().await;
                }
            }
        }
    }

    /// Does slow, bounded work without holding up a runtime. `None` if it panicked.
    pub(super) async fn offload<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Option<T> {
        #[cfg(feature = "async-tokio")]
        if self.face == Face::Yielding
            && let Ok(runtime) = tokio::runtime::Handle::try_current()
        {
            return runtime.spawn_blocking(work).await.ok();
        }
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).ok()
    }

    /// Runs a call that neither face awaits.
    pub(super) fn blocking<T>(&mut self, call: impl AsyncFnOnce(&mut Self) -> T) -> T {
        let face = std::mem::replace(&mut self.face, Face::Blocking);
        let result = finish(call(self));
        self.face = face;
        result
    }
}
