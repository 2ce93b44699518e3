use std::fs;
use std::path::Path;

use tui_harness::{Rect, Result, Snapshot, TuiTestHarness, assert_screen_snapshot};

use crate::support::{builder, inner_command, is_inner, run_inner, run_with};

/// The last row comes after a timer that is beyond the idle horizon.
const LATE: &str = r"printf body; sleep .3; printf '\033[2;1Hbar'; read x";

fn small(script: &str) -> Result<TuiTestHarness> {
    run_with(builder().with_size(16, 2), script)
}

#[test]
fn a_stored_snapshot_is_awaited() -> Result<()> {
    assert_screen_snapshot!(small(LATE)?);
    assert_screen_snapshot!(small(r"sleep .3; printf second; read x")?);
    assert_screen_snapshot!("named", small(LATE)?);
    assert_screen_snapshot!(small(LATE)?, @"
    ┌────────────────┐
    │body            │
    │bar             │
    └────────────────┘ 16x2
    ");
    Ok(())
}

#[test]
fn instas_settings_apply() -> Result<()> {
    let mut app = small(LATE)?;
    insta::with_settings!({ snapshot_suffix => "wide" }, { assert_screen_snapshot!(app) });
    Ok(())
}

#[test]
fn a_screen_works_directly_in_insta() -> Result<()> {
    let screen = small(r"printf '\033[1;31mX\033[m y'; read x")?.wait_idle()?;
    insta::assert_snapshot!(screen, @"
    ┌────────────────┐
    │X y             │
    │                │
    └────────────────┘ 16x2
    ");
    insta::assert_snapshot!(screen.styled(), @r#"
    ┌────────────────┐
    │X y             │
    │                │
    └────────────────┘ 16x2
    cursor: row 0, col 3
    row 0, col 0 "X": fg=red bold
    "#);
    Ok(())
}

#[test]
fn a_mask_keeps_its_width() -> Result<()> {
    let mut app = small(r#"printf '[%8s] end' "$$"; read x"#)?;
    assert_screen_snapshot!(app, Snapshot::new().mask(Rect::new(0, 1, 8, 1)), @"
    ┌────────────────┐
    │[▒▒▒▒▒▒▒▒] end  │
    │                │
    └────────────────┘ 16x2
    ");
    Ok(())
}

#[test]
fn a_masked_or_cropped_spinner_blocks_nothing() -> Result<()> {
    let mut app = small(
        r"while :; do for c in 1 2 3 4; do printf '\r%s \033[32msteady\033[m' $c; sleep .02; done; done",
    )?;
    assert_screen_snapshot!(app, Snapshot::new().mask(Rect::new(0, 0, 1, 1)), @"
    ┌────────────────┐
    │▒ steady        │
    │                │
    └────────────────┘ 16x2
    ");
    assert_screen_snapshot!(app, Snapshot::new().styled().region(Rect::new(0, 2, 6, 1)), @r#"
    ┌──────┐
    │steady│
    └──────┘ 6x1
    row 0, col 0-5 "steady": fg=green
    "#);
    #[cfg(feature = "regex")]
    assert_screen_snapshot!(app, Snapshot::new().mask(tui_harness::Locator::regex(r"\d")?), @"
    ┌────────────────┐
    │▒ steady        │
    │                │
    └────────────────┘ 16x2
    ");
    Ok(())
}

#[test]
#[should_panic(expected = "not within the 16x2 screen")]
fn a_region_off_the_screen_is_refused() {
    assert_screen_snapshot!(small("read x").unwrap(), Snapshot::new().region(Rect::new(1, 0, 4, 2)), @"");
}

/// Runs the calling test again with its snapshots in `folder`.
fn rerun(folder: &Path, word: &str, variables: &[(&str, &str)]) -> (bool, String) {
    let mut command = inner_command();
    for name in ["CI", "INSTA_UPDATE", "INSTA_FORCE_PASS"] {
        command.env_remove(name);
    }
    command
        .env("FOLDER", folder)
        .env("WORD", word)
        .env("TUI_HARNESS_ARTIFACTS", folder);
    run_inner(command.envs(variables.iter().copied()))
}

#[test]
fn snapshots_go_through_instas_review() -> Result<()> {
    if is_inner() {
        let mut app = small("printf $WORD")?;
        let folder = std::env::var("FOLDER").unwrap();
        insta::with_settings!({ snapshot_path => folder, prepend_module_to_snapshot => false }, {
            assert_screen_snapshot!("it", app);
        });
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let (stored, pending) = (
        folder.path().join("it.snap"),
        folder.path().join("it.snap.new"),
    );

    let (passed, text) = rerun(folder.path(), "stored", &[("CI", "true")]);
    assert!(
        !passed && text.contains("no stored snapshot") && !pending.exists(),
        "{text}"
    );

    assert!(!rerun(folder.path(), "stored", &[]).0);
    fs::write(&stored, fs::read_to_string(&pending)?.replace('\n', "\r\n"))?;
    let (passed, text) = rerun(folder.path(), "stored", &[]);
    assert!(passed && !pending.exists(), "{text}");

    let (passed, text) = rerun(folder.path(), "other", &[]);
    assert!(
        !passed && text.contains("did not come to match") && text.contains("trace: "),
        "{text}"
    );
    assert!(fs::read_to_string(&pending)?.contains("other"));
    Ok(())
}
