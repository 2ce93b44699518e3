//! Finds the timers that will wake sleeping threads.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::time::Duration;

use libc::{c_long, pid_t};

use super::scan::{Stat, ids, read};
use crate::pty::Activity;

/// Where a blocking system call has its timeout. Numbers are the positions of arguments.
enum Timeout {
    Never,
    /// None, but for the terminal's own `VTIME`.
    Read,
    Millis(usize),
    Timespec(usize),
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    Timeval(usize),
    /// A timespec that is a reading of this clock.
    Until(usize, libc::clockid_t),
}

/// The timeout of a call, and whether it waits for descriptors. `None` for an unknown call.
fn timeout_of(number: c_long, args: &[u64; 6]) -> Option<(Timeout, bool)> {
    use Timeout::*;
    // Pointers and times are read as 64-bit words.
    if !cfg!(target_pointer_width = "64") {
        return None;
    }
    Some(match number {
        libc::SYS_read | libc::SYS_readv => (Read, true),
        libc::SYS_ppoll => (Timespec(2), true),
        libc::SYS_pselect6 => (Timespec(4), true),
        libc::SYS_epoll_pwait => (Millis(3), true),
        libc::SYS_epoll_pwait2 => (Timespec(3), true),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_poll => (Millis(2), true),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_select => (Timeval(4), true),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_epoll_wait => (Millis(3), true),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_pause | libc::SYS_open => (Never, false),
        libc::SYS_nanosleep => (Timespec(0), false),
        libc::SYS_clock_nanosleep if args[1] as i32 & libc::TIMER_ABSTIME == 0 => {
            (Timespec(2), false)
        }
        libc::SYS_clock_nanosleep => (Until(2, args[0] as _), false),
        libc::SYS_rt_sigtimedwait => (Timespec(2), false),
        libc::SYS_futex => {
            let operation = args[1] as i32;
            let realtime = operation & libc::FUTEX_CLOCK_REALTIME != 0;
            let clock = if realtime {
                libc::CLOCK_REALTIME
            } else {
                libc::CLOCK_MONOTONIC
            };
            match operation & libc::FUTEX_CMD_MASK {
                libc::FUTEX_WAIT => (Timespec(3), false),
                libc::FUTEX_WAIT_BITSET => (Until(3, clock), false),
                _ => return None,
            }
        }
        libc::SYS_wait4
        | libc::SYS_waitid
        | libc::SYS_rt_sigsuspend
        | libc::SYS_accept
        | libc::SYS_accept4
        | libc::SYS_recvfrom
        | libc::SYS_recvmsg
        | libc::SYS_flock
        | libc::SYS_fcntl
        | libc::SYS_openat
        | libc::SYS_splice
        | libc::SYS_write
        | libc::SYS_writev => (Never, false),
        _ => return None,
    })
}

/// Collects the timers of one scan.
pub(super) struct Timers<'a> {
    horizon: Duration,
    /// Asked only once a thread is seen in its read: until then it can change the settings.
    read_timer: &'a dyn Fn() -> Option<Duration>,
    /// The longest one within the horizon.
    near: Option<Duration>,
    /// Some may have been missed.
    hidden: bool,
    /// A timerfd shows no time left.
    at_zero: bool,
}

impl<'a> Timers<'a> {
    pub(super) fn new(horizon: Duration, read_timer: &'a dyn Fn() -> Option<Duration>) -> Self {
        Self {
            horizon,
            read_timer,
            near: None,
            hidden: false,
            at_zero: false,
        }
    }

    pub(super) fn verdict(&self) -> Activity {
        match self.near {
            Some(timer) => Activity::Timer(timer),
            None if self.hidden => Activity::Asleep,
            None if self.at_zero => Activity::IdleOrDue,
            None => Activity::Idle,
        }
    }

    fn add(&mut self, timer: Duration) {
        if timer <= self.horizon {
            self.near = self.near.max(Some(timer));
        }
    }

    /// Adds the timeout of the call that a thread sleeps in. The kernel does not show when a
    /// relative one began, so it counts with its full length.
    ///
    /// Returns whether the call waits for descriptors, one of which may be a timer.
    pub(super) fn add_system_call(&mut self, pid: pid_t, call: &str) -> bool {
        let on_descriptors = self.add_call(pid, call);
        self.hidden |= on_descriptors.is_none();
        on_descriptors.unwrap_or(false)
    }

    fn add_call(&mut self, pid: pid_t, text: &str) -> Option<bool> {
        let mut words = text.split_ascii_whitespace();
        let number = words.next()?.parse().ok()?;
        let mut args = [0; 6];
        for arg in &mut args {
            *arg = u64::from_str_radix(words.next()?.strip_prefix("0x")?, 16).ok()?;
        }
        let (timeout, on_descriptors) = timeout_of(number, &args)?;
        let timer = match timeout {
            Timeout::Never => None,
            Timeout::Read => (self.read_timer)(),
            Timeout::Millis(at) => u64::try_from(args[at] as i32)
                .ok()
                .map(Duration::from_millis),
            Timeout::Timespec(at) | Timeout::Timeval(at) | Timeout::Until(at, _)
                if args[at] == 0 =>
            {
                None
            }
            Timeout::Timespec(at) => Some(peek_time(pid, args[at], 1)?),
            Timeout::Timeval(at) => Some(peek_time(pid, args[at], 1000)?),
            Timeout::Until(at, clock) => {
                Some(peek_time(pid, args[at], 1)?.saturating_sub(now(clock)?))
            }
        };
        if let Some(timer) = timer {
            self.add(timer);
        }
        Some(on_descriptors)
    }

    /// Adds each armed timerfd. A pseudo-terminal of the app's own, as tmux has, is a hidden timer:
    /// bytes cross it by way of a kernel thread, while both sides sleep.
    pub(super) fn add_timer_descriptors(&mut self, pid: pid_t) {
        let Ok(descriptors) = ids(&format!("/proc/{pid}/fd")) else {
            self.hidden = true;
            return;
        };
        for fd in descriptors {
            let target = fs::read_link(format!("/proc/{pid}/fd/{fd}")).unwrap_or_default();
            match target.to_str() {
                Some("anon_inode:[timerfd]") => match time_left(pid, fd) {
                    Some(Duration::ZERO) => self.at_zero = true,
                    Some(left) => self.add(left),
                    None => self.hidden = true,
                },
                Some("/dev/ptmx" | "/dev/pts/ptmx") => self.hidden = true,
                _ => {}
            }
        }
    }

    /// The kernel does not show when `alarm`, `setitimer` or a POSIX timer is due, so a process
    /// that seems to use one has hidden timers. Shells, vim and Go catch every fatal signal,
    /// `SIGXCPU` among them, which tells nothing.
    pub(super) fn add_signal_timers(&mut self, pid: pid_t, stat: &Stat) {
        let caught = stat.number(Stat::CAUGHT_SIGNALS);
        let catches = |signal: i32| caught & 1 << (signal - 1) != 0;
        self.hidden |= !catches(libc::SIGXCPU)
            && (catches(libc::SIGALRM)
                || read(&format!("/proc/{pid}/timers")).is_ok_and(|list| !list.is_empty()));
    }
}

/// The `it_value: (seconds, nanoseconds)` of a timerfd; zero when it is off or overdue.
fn time_left(pid: pid_t, fd: i32) -> Option<Duration> {
    let info = read(&format!("/proc/{pid}/fdinfo/{fd}")).ok()?;
    let (seconds, nanos) = info
        .split_once("it_value: (")?
        .1
        .split_once(')')?
        .0
        .split_once(", ")?;
    Some(Duration::new(seconds.parse().ok()?, nanos.parse().ok()?))
}

/// Reads seconds and a fraction, in units of `unit_nanos`, from the process's memory.
fn peek_time(pid: pid_t, address: u64, unit_nanos: u64) -> Option<Duration> {
    let mut words = [[0; 8]; 2];
    let memory = File::open(format!("/proc/{pid}/mem")).ok()?;
    memory
        .read_exact_at(words.as_flattened_mut(), address)
        .ok()?;
    let [seconds, fraction] = words.map(u64::from_ne_bytes);
    Duration::from_secs(seconds)
        .checked_add(Duration::from_nanos(fraction.checked_mul(unit_nanos)?))
}

fn now(clock: libc::clockid_t) -> Option<Duration> {
    let mut time = crate::pty::unix::timespec(Duration::ZERO);
    // SAFETY: clock_gettime writes one timespec.
    let known = unsafe { libc::clock_gettime(clock, &raw mut time) } == 0;
    known.then(|| Duration::new(time.tv_sec as u64, time.tv_nsec as u32))
}
