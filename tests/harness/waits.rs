use std::time::Duration;

use tui_harness::{KeyCode, Result, TermTestError, wait};

use crate::support::{BRIEF, assert_fails, builder, run, run_raw, run_with};

#[test]
fn a_wait_never_sees_half_of_a_synchronized_update() -> Result<()> {
    let mut app = run(r"printf '\033[?2026hLEFT'; sleep .2; printf ' RIGHT\033[?2026l'; read x")?;
    assert_eq!(app.wait_for_text("LEFT")?.row_contents(0), "LEFT RIGHT");
    Ok(())
}

#[test]
fn an_update_left_open_is_given_up() -> Result<()> {
    let mut app = run(r"printf '\033[?2026hstuck'; read x")?;
    assert_eq!(app.wait_for_text("stuck")?.row_contents(0), "stuck");
    Ok(())
}

#[test]
fn an_update_left_open_at_exit_is_shown() -> Result<()> {
    let mut app = run(r"printf '\033[?2026hlast'")?;
    app.wait_exit()?;
    assert_eq!(app.state().row_contents(0), "last");
    Ok(())
}

#[test]
fn wait_for_change_refuses_the_screen_from_before_the_key() -> Result<()> {
    let mut app = run(r"stty -echo; printf ok; read x; sleep .3; printf '\rok 2'; read x")?;
    app.wait_for_text("ok")?;
    app.send_key(KeyCode::Enter)?;
    assert_eq!(app.wait_for_change()?.row_contents(0), "ok 2");
    assert_fails(
        app.within(BRIEF).wait_for_change(),
        &["the screen to change"],
    );
    Ok(())
}

#[test]
fn wait_for_change_sees_a_change_that_came_before_the_call() -> Result<()> {
    let mut app = run(r"stty -echo; printf ok; read x; printf '\rok 2'")?;
    app.wait_for_text("ok")?;
    app.send_key(KeyCode::Enter)?;
    app.wait_exit()?;
    assert_eq!(app.wait_for_change()?.row_contents(0), "ok 2");
    Ok(())
}

#[test]
fn the_clipped_picture_is_no_redraw() -> Result<()> {
    let mut app = run(
        r#"trap 'sleep .2; printf "\r\033[K$(stty size)"' WINCH; printf 'a long first line'
           while :; do sleep 60 & wait; done"#,
    )?;
    app.wait_for_text("first line")?;
    app.send_resize(30, 5)?;
    let screen = app.wait_for_change()?;
    assert_eq!(
        (screen.size(), screen.row_contents(0).as_str()),
        ((30, 5), "5 30")
    );
    Ok(())
}

#[test]
fn waits_wake_on_output_and_not_on_the_poll_interval() -> Result<()> {
    let slow = builder()
        .with_poll_interval(Duration::MAX)
        .with_timeout(Duration::MAX);
    let mut app = run_with(slow, "sleep .1; echo late; sleep .1")?;
    assert_eq!(app.wait_for_text("late")?.row_contents(0), "late");
    assert!(app.wait_exit()?.success());
    Ok(())
}

#[test]
fn a_zero_timeout_looks_once() -> Result<()> {
    let mut app = run_with(builder().with_timeout(Duration::ZERO), "echo here; read x")?;
    app.within(Duration::MAX).wait_for_text("here")?;
    app.wait_for_text("here")?;
    let error = app.wait_for_text("gone").unwrap_err();
    assert!(
        matches!(error, TermTestError::Timeout { timeout_ms: 0, .. }),
        "{error}"
    );
    assert!(error.to_string().contains(", 1 look\n"), "{error}");
    Ok(())
}

#[test]
fn a_wait_fails_at_once_when_the_app_has_exited() -> Result<()> {
    let mut app = run("echo bye; exit 3")?;
    let error = app
        .within(Duration::MAX)
        .wait_for_text("hello")
        .unwrap_err();
    assert!(matches!(error, TermTestError::Exited { status, .. } if status.code() == Some(3)));
    assert_eq!(app.wait_for_text("bye")?.row_contents(0), "bye");
    Ok(())
}

#[test]
fn conditions_hold_on_the_screen_that_is_returned() -> Result<()> {
    let mut app = run_raw(r"printf '\033[3;5f漢字 X'; head -c1 >/dev/null; printf '\033[2J'; cat")?;
    let drawn = app.wait_for(wait::text_at(2, 4, "漢字 X"))?;
    assert!(!wait::text_at(2, 5, "字")(&drawn));
    assert_eq!(app.wait_for_cursor(2, 10)?, drawn);
    let either = app.wait_for_any(vec![
        Box::new(|s| s.contains("no")),
        Box::new(|s| s.contains("X")),
    ])?;
    assert_eq!(either, drawn);
    app.send_keys("k")?;
    assert!(!app.wait_for(wait::screen_changed(&drawn))?.contains("X"));
    assert_eq!(
        app.wait_for(wait::text_disappears("X"))?.contents().trim(),
        ""
    );
    assert_fails(app.wait_for_any(Vec::new()), &["at least one condition"]);
    Ok(())
}

#[test]
fn each_retry_grants_the_timeout_again() -> Result<()> {
    let mut app = run("read x")?;
    let error = app.within(BRIEF).wait_with_retry(|_| false, 2).unwrap_err();
    assert!(
        matches!(
            error,
            TermTestError::Timeout {
                timeout_ms: 150,
                ..
            }
        ),
        "{error}"
    );
    Ok(())
}

#[test]
fn a_wait_times_out_in_an_endless_flood() -> Result<()> {
    let mut app = run("yes")?;
    app.wait_for_text("y")?;
    assert_fails(app.within(BRIEF).wait_for_text("n"), &["timed out"]);
    Ok(())
}

#[test]
fn every_frame_is_kept_in_order() -> Result<()> {
    let mut app = builder().build()?;
    assert_fails(app.take_frames(), &["record_frames"]);
    app.record_frames();
    assert_fails(app.take_frames(), &["synchronized updates"]);
    app.spawn(crate::support::sh(
        r"printf '\033[?2026h\r%s\033[?2026l' 1 2 3",
    ))?;
    app.wait_exit()?;
    let frames: Vec<_> = app
        .take_frames()?
        .iter()
        .map(|frame| frame.row_contents(0))
        .collect();
    assert_eq!(frames, ["1", "2", "3"]);
    Ok(())
}

#[test]
fn frames_past_the_limit_are_an_error() -> Result<()> {
    let mut app = run(r"read x; printf '\033[?2026h\r%s\033[?2026l' $(seq 1001)")?;
    app.record_frames();
    app.press("enter")?;
    app.wait_exit()?;
    assert_fails(app.take_frames(), &["cannot give every frame"]);
    Ok(())
}
