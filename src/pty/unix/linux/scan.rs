//! Reads from `/proc` what the leader's descendants are doing.

use std::fs::{self, File};
use std::io::{self, Read};
use std::time::Duration;

use libc::pid_t;

use super::timers::Timers;
use crate::error::{Result, TermTestError};
use crate::pty::Activity;

/// The most processes that one scan follows.
const MAX_PROCESSES: usize = 4096;

/// Reads a small file of `/proc`, whose size is not known in advance.
pub(super) fn read(path: &str) -> io::Result<String> {
    let mut file = File::open(path)?;
    let mut bytes = Vec::new();
    let mut buffer = [0; 4096];
    loop {
        match file.read(&mut buffer)? {
            0 => break,
            count => bytes.extend_from_slice(&buffer[..count]),
        }
    }
    // A thread's name can be any bytes.
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}

/// The ids that name the entries of a folder of `/proc`.
pub(super) fn ids(folder: &str) -> io::Result<Vec<pid_t>> {
    let entries = fs::read_dir(folder)?.flatten();
    Ok(entries
        .filter_map(|entry| entry.file_name().to_str()?.parse().ok())
        .collect())
}

/// A `stat` file, from its third field on: the name before that may hold anything.
pub(super) struct Stat(String);

impl Stat {
    // Fields are numbered as in proc_pid_stat(5).
    const STATE: usize = 3;
    const PARENT: usize = 4;
    const USER_TIME: usize = 14;
    const REAPED_USER_TIME: usize = 16;
    const REAPED_SYSTEM_TIME: usize = 17;
    const THREADS: usize = 20;
    pub(super) const CAUGHT_SIGNALS: usize = 34;

    fn read(task: &str) -> io::Result<Self> {
        let mut text = read(&format!("{task}/stat"))?;
        text.drain(..text.rfind(") ").map_or(0, |end| end + 2));
        Ok(Self(text))
    }

    fn state(&self) -> u8 {
        self.0.bytes().next().unwrap_or(b'?')
    }

    pub(super) fn number(&self, field: usize) -> u64 {
        let text = self.0.split(' ').nth(field - Self::STATE);
        text.and_then(|text| text.parse().ok()).unwrap_or(0)
    }
}

/// A thread that was asleep, stopped or dead when it was seen.
struct Sleeper {
    task: String,
    state: u8,
    /// Changes whenever the thread runs.
    mark: String,
    children: Vec<pid_t>,
}

/// How long and how often a thread has run; where the kernel does not count that, its switches.
fn mark(task: &str) -> io::Result<String> {
    match read(&format!("{task}/schedstat")) {
        Ok(counts) if !counts.starts_with("0 0 0") => Ok(counts),
        _ => {
            let status = read(&format!("{task}/status"))?;
            Ok(status
                .lines()
                .filter(|line| line.contains("ctxt_switches"))
                .collect())
        }
    }
}

/// The system call that a thread rests in, empty if that is hidden. `None` if the thread runs.
///
/// The state in `stat` cannot tell: a thread sets it before it leaves the processor, and is
/// "asleep" for all of a `waitpid` that reaps. This file answers only for a thread that has left.
fn resting_call(task: &str) -> Option<String> {
    let call = read(&format!("{task}/syscall")).unwrap_or_default();
    (!call.starts_with("running")).then_some(call)
}

fn children(task: &str) -> io::Result<Vec<pid_t>> {
    let list = read(&format!("{task}/children"))?;
    Ok(list
        .split_ascii_whitespace()
        .filter_map(|pid| pid.parse().ok())
        .collect())
}

fn main_task(pid: pid_t) -> String {
    format!("/proc/{pid}/task/{pid}")
}

/// Whether `/proc` shows this process's own children, and lists theirs.
fn is_visible(leader: pid_t) -> bool {
    let task = main_task(leader);
    Stat::read(&task).is_ok_and(|stat| stat.number(Stat::PARENT) == u64::from(std::process::id()))
        && children(&task).is_ok()
}

/// The activity of the leader and its descendants. `read_timer` gives the timeout that a read of
/// the terminal has now.
///
/// The leader counts because it may be about to report an exit, or to feed a pipe.
pub(in crate::pty::unix) fn activity(
    leader: pid_t,
    horizon: Duration,
    read_timer: &dyn Fn() -> Option<Duration>,
) -> Activity {
    match scan(leader, Timers::new(horizon, read_timer)) {
        Ok(activity) => activity,
        // A thread that vanishes in mid-scan has just run.
        Err(error) if is_gone(&error) && is_visible(leader) => Activity::Busy,
        Err(_) => Activity::Unknown,
    }
}

fn is_gone(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::ENOENT | libc::ESRCH))
}

/// One thread can wake another and fall asleep behind the scan's back. So all are looked at a
/// second time: if none has run in between, there was a moment when all were asleep.
fn scan(leader: pid_t, mut timers: Timers) -> io::Result<Activity> {
    let mut sleepers = Vec::new();
    let mut processes = vec![leader];
    let mut next = 0;
    while let Some(&pid) = processes.get(next) {
        next += 1;
        if next > MAX_PROCESSES {
            return Ok(Activity::Unknown);
        }
        let mut tasks = vec![main_task(pid)];
        let mut sleeps_on_descriptors = false;
        let mut is_main = true;
        while let Some(task) = tasks.pop() {
            let mark = mark(&task)?;
            let stat = Stat::read(&task)?;
            if pid == leader && stat.number(Stat::PARENT) != u64::from(std::process::id()) {
                return Ok(Activity::Unknown);
            }
            let state = stat.state();
            if !b"STtZ".contains(&state) {
                return Ok(Activity::Busy);
            }
            if std::mem::take(&mut is_main) {
                if stat.number(Stat::THREADS) > 1 {
                    let others = ids(&format!("/proc/{pid}/task"))?
                        .into_iter()
                        .filter(|&id| id != pid);
                    tasks.extend(others.map(|id| format!("/proc/{pid}/task/{id}")));
                }
                if pid != leader && state == b'S' {
                    timers.add_signal_timers(pid, &stat);
                }
            }
            if state != b'Z' {
                let Some(call) = resting_call(&task) else {
                    return Ok(Activity::Busy);
                };
                if state == b'S' {
                    sleeps_on_descriptors |= timers.add_system_call(pid, &call);
                }
            }
            let children = children(&task)?;
            processes.extend(&children);
            sleepers.push(Sleeper {
                task,
                state,
                mark,
                children,
            });
        }
        if sleeps_on_descriptors && pid != leader {
            timers.add_timer_descriptors(pid);
        }
    }
    Ok(if slept_on(&sleepers)? {
        timers.verdict()
    } else {
        Activity::Busy
    })
}

/// Whether none of the threads has run since it was seen, and none was missed.
fn slept_on(sleepers: &[Sleeper]) -> io::Result<bool> {
    // An ancestor adopts an orphan without waking. This check comes first, because an orphan that
    // is off the list again has been reaped, which only the marks show.
    for parent in sleepers.iter().filter(|one| !one.children.is_empty()) {
        if children(&parent.task)? != parent.children {
            return Ok(false);
        }
    }
    for sleeper in sleepers {
        if Stat::read(&sleeper.task)?.state() != sleeper.state
            || mark(&sleeper.task)? != sleeper.mark
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The user and system time of the leader's descendants, living and reaped.
pub(in crate::pty::unix) fn cpu_time(leader: pid_t) -> Result<Duration> {
    let ticks = ticks(leader)
        .map_err(|error| TermTestError::io("cannot read CPU time from /proc", error))?;
    // SAFETY: no memory is involved.
    let per_second = unsafe { libc::sysconf(libc::_SC_CLK_TCK) }.max(1) as u64;
    Ok(Duration::from_millis(ticks * 1000 / per_second))
}

fn ticks(leader: pid_t) -> io::Result<u64> {
    let mut total = 0;
    let mut processes = vec![leader];
    while let Some(pid) = processes.pop() {
        let first = if pid == leader {
            Stat::REAPED_USER_TIME
        } else {
            Stat::USER_TIME
        };
        let mut add = || -> io::Result<()> {
            let stat = Stat::read(&format!("/proc/{pid}"))?;
            total += (first..=Stat::REAPED_SYSTEM_TIME)
                .map(|field| stat.number(field))
                .sum::<u64>();
            for id in ids(&format!("/proc/{pid}/task"))? {
                processes.extend(children(&format!("/proc/{pid}/task/{id}"))?);
            }
            Ok(())
        };
        match add() {
            Err(error) if pid == leader || !is_gone(&error) => return Err(error),
            _ => {}
        }
    }
    Ok(total)
}
