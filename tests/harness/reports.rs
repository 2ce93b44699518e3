use tui_harness::{Result, TtyMode, wait};

use crate::support::{BRIEF, assert_fails, builder, run, run_raw, run_with};

#[test]
fn a_timeout_explains_itself() -> Result<()> {
    let script = r"stty raw -echo; printf '\033[?1049hnotes.txt\r\nsaved 3 lines'; cat >/dev/null";
    let mut app = run_with(builder().with_size(20, 2), script)?;
    app.send_keys("hello")?;
    app.press("ctrl+s")?;
    app.wait_idle()?;
    let line = line!() + 1;
    let error = app.within(BRIEF).wait_for_text("Saved").unwrap_err();
    assert_eq!(format!("{error:?}"), error.to_string());

    let report = error.to_string();
    let (varying, fixed): (Vec<_>, Vec<_>) = report
        .lines()
        .partition(|line| line.starts_with("waited: ") || line.starts_with("trace: "));
    assert_eq!(
        fixed.join("\n"),
        format!(
            r#"timed out after 50ms waiting for text "Saved" (tests/harness/reports.rs:{line})
   ┌────────────────────┐
 0 │notes.txt           │
 1 │saved 3 lines       │
   └────────────────────┘ 20x2, cursor at row 1, col 13
nearest text: "saved" at row 1, col 0 (differs in case)
app: running, asleep; raw mode, alternate screen
last input: "hello", ctrl+s"#
        )
    );
    assert!(varying[0].contains(" look"), "{report}");
    assert!(
        std::path::Path::new(&varying[1]["trace: ".len()..]).is_file(),
        "{report}"
    );
    Ok(())
}

#[test]
fn a_closure_tells_what_it_looked_for() -> Result<()> {
    let mut app = run("echo Hello, Alice")?;
    assert_fails(
        app.wait_for(|s| s.contains("Hello, Alicia")),
        &[
            r#"text "Hello, Alicia""#,
            "nearest text",
            "exited with code 0",
        ],
    );
    assert_fails(
        app.wait_for(wait::text_at(0, 1, "Hello")),
        &["at row 0, col 1", r#""ello,""#],
    );
    assert_fails(
        app.wait_for(wait::text_disappears("Alice")),
        &["to disappear"],
    );
    Ok(())
}

#[test]
fn a_key_typed_before_raw_mode_is_pointed_out() -> Result<()> {
    let mut app = run("read line; stty raw; sleep 60")?;
    app.send_keys("\n")?;
    app.wait_for_tty(|tty| tty.mode() == TtyMode::Raw)?;
    assert_fails(
        app.within(BRIEF).wait_for_text("x"),
        &["typed before raw mode", "wait_for_tty"],
    );
    Ok(())
}

#[test]
fn a_query_that_got_no_reply_is_named() -> Result<()> {
    let mut app = run_raw(r"printf '\033[?9999n\033[99;1yasked'; head -c1")?;
    app.wait_for_text("asked")?;
    assert_fails(
        app.within(BRIEF).wait_for_text("answered"),
        &["no reply", "9999", "not understood", "99;1y"],
    );
    Ok(())
}

#[test]
fn a_report_holds_no_control_character_and_no_secret() -> Result<()> {
    let script =
        r#"read x; printf '\033]2;\a\033]999;\033[31m\a' ; printf "\033[2J$x" >&2; echo "$x""#;
    let mut app = run_with(builder().with_captured_stderr(), script)?;
    app.send_secret("hunter2")?;
    app.send_bytes(b"\x1b[31m\n")?;
    let report = app.wait_for_text("\x1b[2J").unwrap_err().to_string();
    assert!(
        !report.contains(|c: char| c.is_control() && c != '\n'),
        "{report:?}"
    );
    assert!(
        !report.contains("hunter") && report.contains("a secret"),
        "{report}"
    );
    Ok(())
}
