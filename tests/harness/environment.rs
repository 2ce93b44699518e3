use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use tui_harness::{CommandBuilder, HarnessBuilder, Result};

use crate::support::{
    assert_fails, assert_inner_passes, builder, inner_command, is_inner, last_words, run_with,
};

/// The sorted variables that `env` sees, after `change` to its command.
fn seen(builder: HarnessBuilder, change: impl FnOnce(&mut CommandBuilder)) -> Result<Vec<String>> {
    let mut command = CommandBuilder::new("env");
    change(&mut command);
    let mut app = builder.build()?;
    app.spawn(command)?;
    app.wait_exit()?;
    let text = app.raw_output().text();
    let ours = |line: &&str| !line.starts_with("SHELL=") && !line.starts_with("TUI_HARNESS_");
    let mut lines: Vec<_> = text.lines().filter(ours).map(str::to_owned).collect();
    lines.sort();
    Ok(lines)
}

#[test]
fn the_host_does_not_leak_in() -> Result<()> {
    if !is_inner() {
        let inner = inner_command();
        let mut hostile = inner_command();
        hostile
            .env_clear()
            .envs(inner.get_envs().map(|(name, value)| (name, value.unwrap())));
        let host = "NO_COLOR=1 TERM=dumb COLUMNS=7 CI=true LANG=C LC_ALL=C TMUX=x KITTY_PID=1 LLVM_PROFILE_FILE=/dev/null";
        hostile.envs(host.split(' ').filter_map(|pair| pair.split_once('=')));
        assert_inner_passes(hostile.env("ODD", OsStr::from_bytes(b"\xff")));
        return Ok(());
    }
    let (colour, lang, term) = ("COLORTERM=truecolor", "LANG=C.UTF-8", "TERM=xterm-256color");
    let (profile, odd) = ("LLVM_PROFILE_FILE=/dev/null", "ODD=\u{fffd}");
    assert_eq!(seen(builder(), |_| {})?, [colour, lang, profile, odd, term]);
    assert_eq!(
        seen(builder(), CommandBuilder::env_clear)?,
        [colour, lang, term]
    );
    let changed = seen(builder().without_env("COLORTERM"), |command| {
        command.env("NO_COLOR", "1");
        command.env("TERM", "dumb");
        command.env_remove("LANG");
        command.env_remove("ODD");
    })?;
    assert_eq!(changed, [profile, "NO_COLOR=1", "TERM=dumb"]);
    Ok(())
}

#[test]
fn a_variable_that_cannot_be_read_back_is_not_dropped() {
    assert_fails(
        seen(builder(), |command| {
            command.env("ODD", OsStr::from_bytes(b"\xff"))
        }),
        &["not UTF-8"],
    );
}

#[test]
fn a_temporary_home_is_empty_and_is_removed() -> Result<()> {
    let script = r#"find "$HOME" "$XDG_CONFIG_HOME" "$XDG_CACHE_HOME" "$XDG_DATA_HOME" "$XDG_STATE_HOME" \
        "$XDG_RUNTIME_DIR" -maxdepth 0 -empty | wc -l; echo kept > ~/file"#;
    let mut app = run_with(builder().with_temp_home(), script)?;
    assert_eq!(last_words(&mut app)?, "6");
    let home = app.home().unwrap();
    assert_eq!(std::fs::read_to_string(home.join("file"))?, "kept\n");
    drop(app);
    assert!(!home.parent().unwrap().exists());
    Ok(())
}
