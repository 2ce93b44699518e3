use crate::{Outcome, tui_harness};

fn run(options: &str, script: &str) -> Outcome {
    let options: Vec<_> = options.split_whitespace().collect();
    tui_harness(
        &[&["run"], options.as_slice(), &["--", "sh", "-c", script]].concat(),
        "",
    )
}

#[test]
fn steps_are_done_in_the_order_given() {
    let outcome = run(
        "--wait one: --type -a --press enter --wait two: --press b --type c --press Enter",
        r#"printf one:; read x; printf two:; read y; echo "$y$x"; read z"#,
    );
    assert_eq!(outcome.printed(), "one:-a\ntwo:bc\nbc-a\n");
}

#[test]
fn the_size_and_the_format_can_be_chosen() {
    assert_eq!(
        run("--size 9x2 --format json", "stty size").printed(),
        "{\"cols\":9,\"rows\":2,\"cursor\":[1,0],\"lines\":[\"2 9\",\"\"],\"styles\":[]}\n",
    );
}

#[test]
fn a_failed_wait_names_the_step_and_shows_the_screen() {
    let outcome = run("--timeout 0.1 --type saved --wait Saved", "read x");
    outcome.assert_fails(1, r#"step 2, --wait "Saved": timed out"#);
    outcome.assert_fails(1, "│saved ");
    assert_eq!(outcome.stdout, "");
}

#[test]
fn an_app_that_fails_has_its_screen_printed_and_fails_the_command() {
    let outcome = run("", "echo broken; exit 3");
    outcome.assert_fails(1, "the app exited with code 3");
    assert_eq!(outcome.stdout, "broken\n");
}

#[test]
fn a_missing_program_is_named() {
    tui_harness(&["run", "--", "no-such-program"], "").assert_fails(1, "no-such-program");
}
