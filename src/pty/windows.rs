//! A session on Windows, through portable-pty's ConPTY.
//!
//! ConPTY has only blocking pipes, so one thread reads, one writes and one waits for the app.
//! - It stalls until its `ESC[6n` is answered, which the emulator does like any other query.
//! - It gives no end of file when the app exits, so the console is closed to get the last output.
//! - Closing it blocks unless output is read, so the reader goes on to the end.
//! - Closing its input kills the app, so the writer lives until the hang-up.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use portable_pty::{Child, ChildKiller, CommandBuilder, MasterPty};

use super::{Activity, Event, GRACE, Launch, PtySize, Ready};
use crate::error::{Result, TermTestError};
use crate::signal::Signal;
use crate::status::{Ending, ExitStatus};
use crate::tty::TtyState;

/// Never applies, since there is no termios to say that the mode is cooked.
pub(crate) const COOKED_LINE_LIMIT: usize = usize::MAX;
/// How many bytes may wait in each direction.
const QUEUE_LIMIT: usize = 64 * 1024;
/// How long the last output, and the end of a killed app, are waited for.
const END_LIMIT: Duration = Duration::from_secs(5);

#[derive(Default)]
struct Queues {
    console: Option<Box<dyn MasterPty + Send>>,
    output: VecDeque<u8>,
    input: Vec<u8>,
    events: VecDeque<Event>,
    woken: bool,
    hung_up: bool,
    output_ended: bool,
    app_ended: bool,
}

#[derive(Default)]
struct Link {
    queues: Mutex<Queues>,
    changed: Condvar,
}

impl Link {
    /// Changes the queues and tells every waiting thread.
    fn change<T>(&self, change: impl FnOnce(&mut Queues) -> T) -> T {
        let result = change(&mut self.queues.lock().unwrap_or_else(PoisonError::into_inner));
        self.changed.notify_all();
        result
    }

    fn until(&self, limit: Duration, done: impl Fn(&Queues) -> bool) -> MutexGuard<'_, Queues> {
        let queues = self.queues.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = self
            .changed
            .wait_timeout_while(queues, limit, |queues| !done(queues));
        waited.unwrap_or_else(PoisonError::into_inner).0
    }

    fn read_from(&self, mut reader: Box<dyn Read + Send>) {
        let mut buffer = [0; 8192];
        while let Ok(count @ 1..) = reader.read(&mut buffer) {
            let mut queues =
                self.until(Duration::MAX, |q| q.output.len() < QUEUE_LIMIT || q.hung_up);
            if !queues.hung_up {
                queues.output.extend(&buffer[..count]);
            }
            self.changed.notify_all();
        }
        self.change(|queues| queues.output_ended = true);
    }

    fn write_to(&self, mut writer: Box<dyn Write + Send>) {
        loop {
            let mut queues = self.until(Duration::MAX, |q| !q.input.is_empty() || q.hung_up);
            let (bytes, hung_up) = (std::mem::take(&mut queues.input), queues.hung_up);
            drop(queues);
            self.changed.notify_all();
            if hung_up || writer.write_all(&bytes).is_err() {
                return;
            }
        }
    }

    fn watch(&self, mut app: Box<dyn Child + Send + Sync>) {
        let event = app.wait().map_or(Event::Lost, |status| {
            Event::Exited(ExitStatus(Ending::Code(status.exit_code() as i32)))
        });
        drop(self.change(|queues| queues.console.take()));
        drop(self.until(END_LIMIT, |queues| queues.output_ended));
        self.change(|queues| {
            queues.events.push_back(event);
            queues.app_ended = true;
        });
    }
}

pub(crate) struct Session {
    link: Arc<Link>,
    /// Holds a handle to the process, so it cannot hit another.
    killer: Mutex<Box<dyn ChildKiller + Send + Sync>>,
}

fn unsupported<T>(what: &'static str) -> Result<T> {
    Err(TermTestError::Unsupported { what })
}

fn command(launch: &Launch) -> Result<CommandBuilder> {
    let setup = &launch.setup;
    let refused = [
        (launch.background, "job control"),
        (setup.tty.is_some(), "termios"),
        (setup.stdin.is_some(), "standard input from a pipe"),
        (setup.capture_stderr, "capturing standard error"),
        (setup.spare_daemons, "sparing daemons"),
    ];
    if let Some((_, what)) = refused.into_iter().find(|&(asked, _)| asked) {
        return unsupported(what);
    }
    // portable-pty would silently take the home folder for an unset or missing directory.
    let cwd = launch.cwd.clone().map_or_else(std::env::current_dir, Ok)?;
    if !cwd.is_dir() {
        return Err(launch.error(format!("the working directory {cwd:?} is not a folder")));
    }
    let mut command = CommandBuilder::from_argv(launch.argv.clone());
    command.cwd(cwd);
    command.env_clear();
    for (name, value) in &launch.env {
        command.env(name, value);
    }
    Ok(command)
}

impl Session {
    pub(crate) fn start(launch: &Launch) -> Result<Self> {
        let command = command(launch)?;
        let no_console =
            |error| TermTestError::io("cannot open a console", io::Error::other(error));
        let pair = portable_pty::native_pty_system()
            .openpty(launch.size)
            .map_err(no_console)?;
        let reader = pair.master.try_clone_reader().map_err(no_console)?;
        let writer = pair.master.take_writer().map_err(no_console)?;
        let link = Arc::new(Link::default());
        let run = |work: Box<dyn FnOnce(&Link) + Send>| {
            let link = Arc::clone(&link);
            let started = thread::Builder::new().spawn(move || work(&link));
            started
                .map(drop)
                .map_err(|error| TermTestError::io("cannot start a thread", error))
        };
        run(Box::new(|link| link.read_from(reader)))?;
        let app = pair
            .slave
            .spawn_command(command)
            .map_err(|error| launch.error(error.to_string()))?;
        drop(pair.slave);
        let session = Self {
            link: Arc::clone(&link),
            killer: Mutex::new(app.clone_killer()),
        };
        link.change(|queues| {
            queues.console = Some(pair.master);
            queues
                .events
                .push_back(app.process_id().map_or(Event::Lost, Event::Started));
        });
        run(Box::new(|link| link.watch(app)))?;
        run(Box::new(|link| link.write_to(writer)))?;
        Ok(session)
    }

    pub(crate) fn wait(&self, writing: bool, timeout: Option<Duration>) -> io::Result<Ready> {
        let mut queues = self.link.until(timeout.unwrap_or(Duration::MAX), |q| {
            q.woken
                || !q.output.is_empty()
                || !q.events.is_empty()
                || writing && q.input.len() < QUEUE_LIMIT
        });
        queues.woken = false;
        Ok(Ready::ALL)
    }

    pub(crate) fn wake(&self) {
        self.link.change(|queues| queues.woken = true);
    }

    pub(crate) fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        self.link.change(|queues| queues.output.read(buffer))
    }

    pub(crate) fn read_stderr(&self, _buffer: &mut [u8]) -> io::Result<usize> {
        Ok(0)
    }

    pub(crate) fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        self.link.change(|queues| {
            let count = bytes.len().min(QUEUE_LIMIT - queues.input.len());
            queues.input.write(&bytes[..count])
        })
    }

    pub(crate) fn next_event(&self) -> Option<Event> {
        self.link.change(|queues| queues.events.pop_front())
    }

    pub(crate) fn resize(&self, size: PtySize) -> Result<()> {
        // Resizing makes the console redraw, so the reader must not be locked out meanwhile.
        let Some(console) = self.link.change(|queues| queues.console.take()) else {
            return Ok(());
        };
        let resized = console.resize(size);
        self.link.change(|queues| queues.console = Some(console));
        resized.map_err(|error| {
            TermTestError::io("cannot resize the console", io::Error::other(error))
        })
    }

    pub(crate) fn tty(&self) -> Result<TtyState> {
        unsupported("termios")
    }

    pub(crate) fn start_tty(&self) -> Result<TtyState> {
        self.tty()
    }

    pub(crate) fn has_unread_input(&self) -> bool {
        self.link.change(|queues| !queues.input.is_empty())
    }

    pub(crate) fn signal(&self, signal: Signal) -> Result<()> {
        if signal != Signal::Kill {
            return unsupported("a signal other than Kill");
        }
        self.kill();
        self.link
            .change(|queues| queues.events.push_back(Event::Done));
        Ok(())
    }

    pub(crate) fn resume(&self, _foreground: bool) -> Result<()> {
        unsupported("job control")
    }

    pub(crate) fn activity(&self, _horizon: Duration) -> Activity {
        Activity::Unknown
    }

    pub(crate) fn cpu_time(&self) -> Result<Duration> {
        unsupported("cpu_time")
    }

    pub(crate) fn hang_up(&self) {
        self.link.change(|queues| queues.hung_up = true);
    }

    fn kill(&self) {
        // This fails if the app has ended already.
        let _ = self
            .killer
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .kill();
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.hang_up();
        if !self.link.until(GRACE, |queues| queues.app_ended).app_ended {
            self.kill();
            drop(self.link.until(END_LIMIT, |queues| queues.app_ended));
        }
    }
}
