use tui_harness::{KeyCode, KeyEvent, KeyEventKind, Modifiers, MouseEvent, Result, TermTestError};

use crate::support::{BRIEF, assert_fails, builder, last_words, run, run_raw, show_reads};

#[test]
fn keys_follow_the_apps_modes() -> Result<()> {
    let mut app = run_raw(&format!(r"printf '\033[?1h'; {}", show_reads(4)))?;
    app.wait_for(|screen| screen.modes().application_cursor_keys)?;
    app.send_key(KeyCode::Home)?;
    app.send_key(KeyCode::Up)?;
    app.press("Ctrl+SHIFT+left")?;
    app.send_key_with_modifiers(KeyCode::Char('é'), Modifiers::ALT)?;
    assert_eq!(
        last_words(&mut app)?,
        "1b4f48\n1b4f41\n1b5b313b3644\n1bc3a9"
    );
    Ok(())
}

#[test]
fn each_key_comes_in_a_read_of_its_own() -> Result<()> {
    let mut app = run_raw(&show_reads(5))?;
    app.send_keys("hi\n")?;
    app.send_key(KeyCode::Esc)?;
    app.send_keys("j")?;
    assert_eq!(last_words(&mut app)?, "68\n69\n0d\n1b\n6a");
    Ok(())
}

#[test]
fn a_stroke_includes_its_release_and_an_event_does_not() -> Result<()> {
    let mut app = run_raw(&format!(r"printf '\033[>3u'; {}", show_reads(3)))?;
    app.wait_for(|screen| !screen.modes().kitty_keyboard.is_empty())?;
    app.send_key(KeyCode::Up)?;
    app.send_key_event(KeyEvent::new(KeyCode::Up).with_kind(KeyEventKind::Repeat))?;
    assert_eq!(
        last_words(&mut app)?,
        "1b5b41\n1b5b313b313a3341\n1b5b313b313a3241"
    );
    Ok(())
}

#[test]
fn the_first_key_waits_for_the_app_to_start() -> Result<()> {
    let mut app = run(&format!(
        r"stty raw -echo opost; printf '\033[?1h'; {}",
        show_reads(1)
    ))?;
    app.send_key(KeyCode::Up)?;
    assert_eq!(last_words(&mut app)?, "1b4f41");
    Ok(())
}

#[test]
fn a_cooked_line_past_the_limit_is_refused_whole() -> Result<()> {
    let mut app = run("stty -echo; wc -c")?;
    let error = app.send_keys(&"x".repeat(5000)).unwrap_err();
    assert!(
        matches!(error, TermTestError::LineTooLong { length: 5000, .. }),
        "{error}"
    );
    app.send_keys(&"x".repeat(4095))?;
    assert_fails(app.send_bytes(b"x"), &["cooked line limit", "4095"]);
    app.send_keys("\n\x04")?;
    assert_eq!(last_words(&mut app)?, "4096");
    Ok(())
}

#[test]
fn in_raw_mode_every_byte_of_a_long_line_arrives() -> Result<()> {
    let mut app = run_raw("head -c 5000 | wc -c")?;
    app.send_keys(&"x".repeat(5000))?;
    assert_eq!(last_words(&mut app)?, "5000");
    Ok(())
}

#[test]
fn a_megabyte_can_be_pasted_into_an_app_that_echoes_it() -> Result<()> {
    let text = "0123456789".repeat(100_000);
    let mut app = run_raw("head -c 1000000")?;
    app.send_paste(&text)?;
    assert!(app.wait_exit()?.success());
    assert!(app.raw_output().text() == text);
    Ok(())
}

#[test]
fn an_app_that_has_stopped_reading_is_an_error() -> Result<()> {
    let mut app = run_raw("sleep 60")?;
    let error = app
        .within(BRIEF)
        .send_bytes(&vec![b'x'; 1 << 20])
        .unwrap_err();
    assert!(
        matches!(
            error,
            TermTestError::InputBlocked {
                unsent: 900_000..,
                ..
            }
        ),
        "{error}"
    );
    assert!(error.to_string().contains("stopped reading"), "{error}");
    Ok(())
}

#[test]
fn keys_can_be_typed_ahead_of_an_app_that_does_not_read() -> Result<()> {
    let mut app = run("sleep 60")?;
    app.send_keys(&"line\n".repeat(20))?;
    app.press("ctrl+c")?;
    assert_eq!(app.wait_exit()?.signal(), Some(2));
    Ok(())
}

#[test]
fn input_needs_a_living_app() -> Result<()> {
    assert!(matches!(
        builder().build()?.send_keys("x"),
        Err(TermTestError::NotSpawned)
    ));
    let mut app = run("exit 7")?;
    app.wait_exit()?;
    assert_fails(
        app.press("enter"),
        &["exited with code 7", "before it could be sent"],
    );
    assert_fails(app.send_resize(10, 10), &["exited with code 7"]);
    Ok(())
}

#[test]
fn input_that_cannot_be_encoded_is_an_error() -> Result<()> {
    let mut app = run("read x")?;
    assert!(matches!(
        app.send_key(KeyCode::F(0)),
        Err(TermTestError::InvalidKey { .. })
    ));
    assert!(matches!(
        app.press("ctrl+nosuch"),
        Err(TermTestError::InvalidKey { .. })
    ));
    assert!(matches!(
        app.send_resize(0, 5),
        Err(TermTestError::InvalidSize { .. })
    ));
    assert_fails(app.send_mouse(MouseEvent::click(0, 0)), &["tracking"]);
    Ok(())
}

#[test]
fn a_query_gets_one_reply_with_the_state_at_the_query() -> Result<()> {
    let mut app = run_raw(&format!(r"printf 'ab\033[6ncd\n'; {}", show_reads(1)))?;
    assert_eq!(last_words(&mut app)?, "abcd\n1b5b313b3352");
    Ok(())
}

#[test]
fn replies_come_in_order() -> Result<()> {
    let mut app = run_raw(r"printf '\033[?u\033[c'; head -c 8 | tr '\033' E")?;
    assert_eq!(last_words(&mut app)?, "E[?0uE[?");
    Ok(())
}

#[test]
fn a_resize_is_reported_in_band_on_request() -> Result<()> {
    let mut app = run_raw(r"printf '\033[?2048h'; cat -v")?;
    app.wait_for_text("^[[48;24;80;")?;
    app.send_resize(100, 30)?;
    assert_eq!(app.wait_for_text("^[[48;30;100;")?.size(), (100, 30));
    Ok(())
}

#[test]
fn a_line_is_not_begun_while_the_app_is_about_to_switch_modes() -> Result<()> {
    let mut app = run("printf Name:; read x; printf Password:; stty -echo; read y; echo ${#y}")?;
    app.send_keys("me\n")?;
    app.wait_for_text("Password:")?;
    app.send_keys("secret\n")?;
    assert_eq!(last_words(&mut app)?, "Name:me\nPassword:6");
    Ok(())
}

#[test]
fn a_prompt_that_no_enter_led_to_is_waited_for_too() -> Result<()> {
    let mut app = run("cat; printf Password:; stty -echo; read y; echo ${#y}")?;
    app.press("ctrl+d")?;
    app.wait_for_text("Password:")?;
    app.send_keys("secret\n")?;
    assert_eq!(last_words(&mut app)?, "Password:6");
    Ok(())
}

#[test]
fn an_app_that_never_sleeps_still_gets_its_lines() -> Result<()> {
    let mut app = run("stty -echo; yes >/dev/null & echo go; head -n 500 | wc -l")?;
    app.wait_for_text("go")?;
    app.send_keys(&"x\n".repeat(500))?;
    assert_eq!(last_words(&mut app)?, "go\n500");
    Ok(())
}
