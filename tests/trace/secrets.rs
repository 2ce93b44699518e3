//! What no trace or error may show.

use std::fs;

use tui_harness::{CommandBuilder, Result, TtyMode, TuiTestHarness};

use crate::{fail, shell, trace_path};

/// None of its letters is anywhere else in a trace, so even one would be noticed.
const SECRET: &str = "ЖЯФЩЮЦЧШЭЫ";

/// The error of a failed wait, its trace, and the asciicast.
fn everything_written(app: &mut TuiTestHarness) -> Result<[String; 3]> {
    let error = fail(app);
    let html = fs::read_to_string(trace_path(&error))?;
    let cast = tempfile::NamedTempFile::new()?;
    app.save_asciicast(cast.path())?;
    Ok([error, html, fs::read_to_string(cast)?])
}

fn assert_hidden(app: &mut TuiTestHarness) -> Result<()> {
    for text in everything_written(app)? {
        assert!(text.contains("done"));
        assert_eq!(text.chars().find(|&c| SECRET.contains(c)), None);
    }
    Ok(())
}

#[test]
fn a_secret_that_wraps_and_is_put_in_the_title_and_a_link_is_hidden() -> Result<()> {
    let script = r#"printf 'password: '; read s
        printf '\033]2;%s\007\033]8;;x:%s\007done\033]8;;\007' "$s" "$s"; read x"#;
    let mut app = shell(12, 5, script)?;
    app.wait_for_text("password:")?;
    app.send_secret(SECRET)?;
    app.press("enter")?;
    let screen = app.wait_for_text("done")?;
    assert!(screen.contains(SECRET), "the test itself sees it");
    app.wait_for_text(SECRET)?;
    assert_hidden(&mut app)
}

#[test]
fn a_secret_echoed_key_by_key_between_escape_sequences_is_hidden() -> Result<()> {
    let script = r#"stty raw -echo; for n in 0 1 2 3 4 5 6 7 0 1; do
        printf '\033[3%sm' $n; dd bs=1 count=2 2>/dev/null; done; printf ' done'; read x"#;
    let mut app = shell(40, 2, script)?;
    app.wait_for_tty(|tty| tty.mode() == TtyMode::Raw)?;
    app.send_secret(SECRET)?;
    app.wait_for_text("done")?;
    assert_hidden(&mut app)
}

#[test]
fn a_secret_is_hidden_from_the_nearest_text() -> Result<()> {
    let mut app = shell(40, 2, "read s; seq 5; printf done; read x")?;
    app.send_secret(SECRET)?;
    app.press("enter")?;
    app.wait_for_text("done")?;
    let near_miss = SECRET.to_lowercase();
    let result = app.within(Default::default()).wait_for_text(&near_miss);
    let error = result.unwrap_err().to_string();
    assert!(!error.contains(|c| SECRET.contains(c)), "{error}");
    Ok(())
}

#[test]
fn the_environment_is_not_stored() -> Result<()> {
    let mut command = CommandBuilder::new("sh");
    command.args(["-c", "printf done; read x"]);
    command.env("API_TOKEN", SECRET);
    let mut app = TuiTestHarness::new(20, 2)?;
    app.spawn(command)?;
    app.wait_for_text("done")?;
    assert_hidden(&mut app)?;
    assert!(!everything_written(&mut app)?.concat().contains("API_TOKEN"));
    Ok(())
}
