//! The same four steps through each harness.

use std::io::{Read, Write};
use std::time::Duration;

use tui_harness::{CommandBuilder, TerminalOptions, TuiTestHarness};

use crate::Result;

const TIMEOUT: Duration = Duration::from_secs(600);
/// The quiet window that stands for "settled" where a harness asks for one.
const QUIET: Duration = Duration::from_millis(100);

/// The app to start, and its terminal.
#[derive(Clone)]
pub struct Job {
    pub program: String,
    pub args: Vec<String>,
    pub size: (u16, u16),
    /// For tui-harness; the peers keep their defaults.
    pub scrollback: Option<usize>,
}

impl Job {
    pub fn command(&self) -> CommandBuilder {
        let mut command = CommandBuilder::new(&self.program);
        command.args(&self.args);
        command
    }

    pub fn builder(&self) -> tui_harness::HarnessBuilder {
        let terminal = self.scrollback.map_or_else(TerminalOptions::new, |rows| {
            TerminalOptions::new().with_scrollback(rows)
        });
        TuiTestHarness::builder()
            .with_size(self.size.0, self.size.1)
            .with_timeout(TIMEOUT)
            .with_terminal(terminal)
    }
}

pub trait Driver {
    fn key(&mut self, key: &str) -> Result;
    fn wait(&mut self, text: &str) -> Result;
    fn settle(&mut self) -> Result;
    fn wait_exit(&mut self) -> Result;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Harness {
    Floor,
    Ours,
    Termlens,
    TuiTest,
}

impl Harness {
    pub const ALL: [Self; 4] = [Self::Floor, Self::Ours, Self::Termlens, Self::TuiTest];

    pub fn start(self, job: &Job) -> Result<Box<dyn Driver>> {
        let (cols, rows) = job.size;
        Ok(match self {
            Self::Floor => Box::new(Floor::start(job)?),
            Self::Ours => {
                let mut app = job.builder().build()?;
                app.spawn(job.command())?;
                Box::new(app)
            }
            Self::Termlens => {
                let builder = termlens::Terminal::builder()
                    .size(cols, rows)
                    .timeout(TIMEOUT);
                Box::new(builder.args(&job.args).spawn(&job.program)?)
            }
            Self::TuiTest => {
                let session = tui_test::Session::new("bench");
                let defaults = tui_test::OpenOptions::default();
                session.run(tui_test::RunOptions {
                    program: job.program.clone(),
                    args: job.args.clone(),
                    cols,
                    rows,
                    wait_ready: Some(false),
                    backend: defaults.backend,
                    profile: defaults.profile,
                    style: defaults.style,
                    cwd: defaults.cwd,
                    env: defaults.env,
                    restart: defaults.restart,
                    timeouts: defaults.timeouts,
                    recording: defaults.recording,
                })?;
                Box::new(TuiTest(session))
            }
        })
    }
}

/// A bare PTY with blocking reads and no emulation. The awaited text ends the app's output.
struct Floor {
    child: Box<dyn portable_pty::Child + Send + Sync>,
    reader: Box<dyn Read + Send>,
    writer: Box<dyn Write + Send>,
    buffer: Vec<u8>,
}

impl Floor {
    fn start(job: &Job) -> Result<Self> {
        let (cols, rows) = job.size;
        let pair = portable_pty::native_pty_system().openpty(portable_pty::PtySize {
            rows,
            cols,
            ..Default::default()
        })?;
        Ok(Self {
            child: pair.slave.spawn_command(job.command())?,
            reader: pair.master.try_clone_reader()?,
            writer: pair.master.take_writer()?,
            buffer: vec![0; 1 << 16],
        })
    }
}

impl Driver for Floor {
    fn key(&mut self, key: &str) -> Result {
        Ok(self.writer.write_all(key.as_bytes())?)
    }

    fn wait(&mut self, text: &str) -> Result {
        let mut kept = 0;
        loop {
            let end = match self.reader.read(&mut self.buffer[kept..])? {
                0 => return Err("the app is gone".into()),
                count => kept + count,
            };
            if self.buffer[..end]
                .trim_ascii_end()
                .ends_with(text.as_bytes())
            {
                return Ok(());
            }
            kept = end.min(32);
            self.buffer.copy_within(end - kept..end, 0);
        }
    }

    fn settle(&mut self) -> Result {
        Err("a bare PTY cannot settle".into())
    }

    fn wait_exit(&mut self) -> Result {
        Ok(self.child.wait().map(drop)?)
    }
}

impl Driver for TuiTestHarness {
    fn key(&mut self, key: &str) -> Result {
        Ok(self.send_keys(key)?)
    }

    fn wait(&mut self, text: &str) -> Result {
        Ok(self.wait_for_text(text).map(drop)?)
    }

    fn settle(&mut self) -> Result {
        Ok(self.wait_idle().map(drop)?)
    }

    fn wait_exit(&mut self) -> Result {
        Ok(TuiTestHarness::wait_exit(self).map(drop)?)
    }
}

impl Driver for termlens::Terminal {
    fn key(&mut self, key: &str) -> Result {
        Ok(self.send_str(key)?)
    }

    fn wait(&mut self, text: &str) -> Result {
        Ok(self.wait_until(|screen| screen.contains(text))?)
    }

    fn settle(&mut self) -> Result {
        Ok(self.wait_stable(QUIET).map(drop)?)
    }

    fn wait_exit(&mut self) -> Result {
        Ok(termlens::Terminal::wait_exit(self).map(drop)?)
    }
}

struct TuiTest(tui_test::Session);

impl TuiTest {
    const TIMEOUT: Option<u64> = Some(TIMEOUT.as_millis() as u64);

    fn execute(&self, operation: tui_test::Operation) -> Result {
        Ok(self.0.execute(operation).map(drop)?)
    }
}

impl Driver for TuiTest {
    fn key(&mut self, key: &str) -> Result {
        self.execute(tui_test::Operation::Write {
            data: key.to_owned(),
        })
    }

    fn wait(&mut self, text: &str) -> Result {
        Ok(self.0.get_by_text(text).wait_with_timeout(Self::TIMEOUT)?)
    }

    fn settle(&mut self) -> Result {
        self.execute(tui_test::Operation::WaitIdle {
            timeout_ms: Self::TIMEOUT,
        })
    }

    fn wait_exit(&mut self) -> Result {
        self.execute(tui_test::Operation::WaitExit {
            timeout_ms: Self::TIMEOUT,
        })
    }
}

impl Drop for TuiTest {
    fn drop(&mut self) {
        let _ = self.0.close();
    }
}
