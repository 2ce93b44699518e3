//! Traces: when they are written, what they hold, and the viewer in a real browser.

#![cfg(unix)]

mod artifacts;
mod browser;
mod exports;
mod secrets;
mod viewer;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tui_harness::{CommandBuilder, Result, TuiTestHarness};

/// A harness that runs `script` in `sh`.
fn shell(width: u16, height: u16, script: &str) -> Result<TuiTestHarness> {
    let mut command = CommandBuilder::new("sh");
    command.args(["-c", script]);
    let mut app = TuiTestHarness::new(width, height)?;
    app.spawn(command)?;
    Ok(app)
}

/// The message of a wait that fails.
fn fail(app: &mut TuiTestHarness) -> String {
    let result = app.within(Duration::ZERO).wait_for_text("never printed");
    result.unwrap_err().to_string()
}

/// The trace that `message` names.
fn trace_path(message: &str) -> PathBuf {
    let path = message
        .lines()
        .find_map(|line| line.strip_prefix("trace: "));
    path.unwrap_or_else(|| panic!("no trace in:\n{message}"))
        .into()
}

/// The data in the trace at `path`.
fn trace_data(path: &Path) -> serde_json::Value {
    let html = fs::read_to_string(path).unwrap();
    let (_, rest) = html.split_once(r#"type="application/json">"#).unwrap();
    rest.split_once("</script>").unwrap().0.parse().unwrap()
}
