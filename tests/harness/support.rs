//! Shorthands that all the tests use.

use std::fmt::Debug;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use tui_harness::{CommandBuilder, HarnessBuilder, Result, TtyMode, TuiTestHarness};

/// The timeout of a wait that is meant to fail.
pub const BRIEF: Duration = Duration::from_millis(50);

pub fn sh(script: &str) -> CommandBuilder {
    let mut command = CommandBuilder::new("sh");
    command.args(["-c", script]);
    command
}

pub fn builder() -> HarnessBuilder {
    TuiTestHarness::builder().with_timeout(Duration::from_secs(30))
}

pub fn run_with(builder: HarnessBuilder, script: &str) -> Result<TuiTestHarness> {
    let mut app = builder.build()?;
    app.spawn(sh(script))?;
    Ok(app)
}

pub fn run(script: &str) -> Result<TuiTestHarness> {
    run_with(builder(), script)
}

/// Runs `script` in raw mode, once that is on.
pub fn run_raw(script: &str) -> Result<TuiTestHarness> {
    let mut app = run(&format!("stty raw -echo opost; {script}"))?;
    app.wait_for_tty(|tty| tty.mode() == TtyMode::Raw)?;
    Ok(app)
}

/// A script that prints each of its next `count` reads on a line, in hex.
pub fn show_reads(count: usize) -> String {
    format!(
        "for i in $(seq {count}); do dd bs=999 count=1 2>/dev/null | od -An -tx1 | tr -d ' '; done"
    )
}

/// The screen's text after the app has exited with success.
pub fn last_words(app: &mut TuiTestHarness) -> Result<String> {
    assert!(app.wait_exit()?.success(), "{:?}", app.state());
    Ok(app.state().contents().trim_end().to_owned())
}

/// Checks that `result` is an error whose message holds each of `parts`.
#[track_caller]
pub fn assert_fails<T: Debug>(result: Result<T>, parts: &[&str]) {
    let message = result.unwrap_err().to_string();
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in:\n{message}");
    }
}

/// Whether a process of this id exists, zombies included.
pub fn exists(pid: u32) -> bool {
    Path::new(&format!("/proc/{pid}")).exists()
}

/// The numbers on the screen.
pub fn pids(app: &TuiTestHarness) -> Vec<u32> {
    app.state()
        .contents()
        .split_whitespace()
        .filter_map(|word| word.parse().ok())
        .collect()
}

/// Set in a copy of this program that runs one test, which then plays the inner part.
const INNER: &str = "TUI_HARNESS_TEST_INNER";

pub fn is_inner() -> bool {
    std::env::var_os(INNER).is_some()
}

/// A command that runs the calling test again, in a process of its own.
pub fn inner_command() -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let test = std::thread::current().name().unwrap().to_owned();
    command
        .args([&test, "--exact", "--nocapture"])
        .env(INNER, "1");
    command
}

/// Runs an [`inner_command`], and returns whether its one test passed, and all that it printed.
pub fn run_inner(command: &mut Command) -> (bool, String) {
    let output = command.output().unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(text.contains("running 1 test"), "{text}");
    (output.status.success(), text)
}

#[track_caller]
pub fn assert_inner_passes(command: &mut Command) {
    let (passed, text) = run_inner(command);
    assert!(passed, "{text}");
}
