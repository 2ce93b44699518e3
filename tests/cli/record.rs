//! The recorder's files, signals and terminal. `fixtures/tests/record` runs what it writes.

use std::fs;

use tempfile::TempDir;
use tui_harness::{Color, CommandBuilder, Locator, Result, Signal, TuiTestHarness};

use crate::{BINARY, tui_harness};

/// Shows a full screen with the mouse on, and then echoes lines.
const APP: &str = r"printf '\033[?1049h\033[?1000h\033[?1004h\033[6 q\033[31mready\033[m\n'; cat";

/// The recorder in a harness, which stands for the person's terminal.
struct Session {
    terminal: TuiTestHarness,
    folder: TempDir,
}

impl Session {
    fn start(script: &str, prepare: impl FnOnce(&mut CommandBuilder, &TempDir)) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let mut command = CommandBuilder::new(BINARY);
        command.args(["record", "-o", "tests/flow.rs"]);
        command.cwd(folder.path());
        prepare(&mut command, &folder);
        command.args(["--", "sh", "-c", script]);
        let mut terminal = TuiTestHarness::new(100, 40)?;
        terminal.spawn(command)?;
        terminal.wait_for_text("ready")?;
        Ok(Self { terminal, folder })
    }

    /// Types text, and waits until the recorder has passed it on.
    fn type_echoed(&mut self, text: &str) -> Result<()> {
        self.terminal.send_keys(text)?;
        self.terminal.wait_for_text(text).map(drop)
    }

    /// Waits for the end with this exit code, and gives the file.
    fn end(&mut self, code: i32) -> Result<String> {
        assert_eq!(
            self.terminal.wait_exit()?.code(),
            Some(code),
            "{:?}",
            self.terminal.state()
        );
        self.terminal.ensure_restored()?;
        Ok(fs::read_to_string(
            self.folder.path().join("tests/flow.rs"),
        )?)
    }
}

fn write_flow(folder: &TempDir) {
    fs::create_dir(folder.path().join("tests")).unwrap();
    fs::write(folder.path().join("tests/flow.rs"), "mine").unwrap();
}

#[test]
fn a_signal_restores_the_terminal_and_keeps_the_recording() -> Result<()> {
    for (signal, code) in [(Signal::Hup, 129), (Signal::Int, 130), (Signal::Term, 143)] {
        let mut session = Session::start(APP, |_, _| {})?;
        session.type_echoed("hello")?;
        session.terminal.signal(signal)?;
        assert!(session.end(code)?.contains(r#"app.send_keys("hello")?;"#));
    }
    Ok(())
}

#[test]
fn a_crash_of_the_app_restores_the_terminal_and_is_recorded() -> Result<()> {
    let mut session = Session::start(&APP.replace("cat", "read x; kill -9 $$"), |_, _| {})?;
    session.terminal.press("enter")?;
    assert!(
        session
            .end(0)?
            .contains("assert_eq!(app.wait_exit()?.signal(), Some(9));")
    );
    assert!(
        session
            .terminal
            .state()
            .contains("the app was killed by signal 9")
    );
    Ok(())
}

#[test]
fn an_existing_file_is_refused_before_the_app_starts() {
    let folder = tempfile::tempdir().unwrap();
    write_flow(&folder);
    let path = folder.path().join("tests/flow.rs");
    tui_harness(&["record", "-o", path.to_str().unwrap(), "--", "true"], "")
        .assert_fails(1, "--force");
    assert_eq!(fs::read_to_string(path).unwrap(), "mine");
}

#[test]
fn force_overwrites_and_the_stop_key_can_be_chosen() -> Result<()> {
    let mut session = Session::start(APP, |command, folder| {
        write_flow(folder);
        command.args(["--force", "--stop-key", "F2"]);
    })?;
    session.terminal.press("f2")?;
    assert!(session.end(0)?.contains("fn flow()"));
    Ok(())
}

#[test]
fn a_file_that_appears_meanwhile_is_kept_and_the_test_is_printed() -> Result<()> {
    let mut session = Session::start(APP, |_, _| {})?;
    write_flow(&session.folder);
    session.terminal.press("ctrl+]")?;
    assert_eq!(session.end(1)?, "mine");
    assert!(session.terminal.state().contains("fn flow()"));
    Ok(())
}

#[test]
fn recording_needs_a_terminal_and_a_place_to_write() {
    let record = |path| tui_harness(&["record", "-o", path, "--", "true"], "");
    record("flow.rs").assert_fails(1, "needs a terminal");
    record(".").assert_fails(1, "is a folder");
    record(&format!("{BINARY}/flow.rs")).assert_fails(1, "cannot write");
}

#[test]
fn the_apps_colours_are_shown_unless_no_color_is_set() -> Result<()> {
    for (no_color, color) in [("", Color::Indexed(1)), ("1", Color::Default)] {
        let mut session = Session::start(APP, |command, _| command.env("NO_COLOR", no_color))?;
        session
            .terminal
            .wait_for_visible(Locator::text("ready").with_fg(color))?;
    }
    Ok(())
}

#[test]
fn a_binary_of_the_tests_own_package_is_started_through_cargo() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let root = folder.path();
    fs::create_dir_all(root.join("target/debug"))?;
    fs::write(root.join("Cargo.toml"), "[[bin]]\nname = \"my-app\"\n")?;
    std::os::unix::fs::symlink("/bin/sh", root.join("target/debug/my-app"))?;
    let mut command = CommandBuilder::new(BINARY);
    command.args([
        "record",
        "-o",
        "../tests/flow.rs",
        "--",
        "debug/my-app",
        "-c",
        "exit",
    ]);
    command.cwd(root.join("target"));
    let mut terminal = TuiTestHarness::new(80, 24)?;
    terminal.spawn(command)?;
    let test = Session { terminal, folder }.end(0)?;
    assert!(
        test.contains(r#"cargo_bin!("my-app");"#) && test.contains(r#"cwd("target");"#),
        "{test}"
    );
    Ok(())
}
