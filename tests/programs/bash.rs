use std::path::Path;

use tui_harness::{Result, TuiTestHarness};

use crate::{command, ends_cleanly, start};

fn bash() -> Result<TuiTestHarness> {
    let mut command = command("bash --norc --noprofile", Path::new("/"));
    command.env("PS1", "ready> ");
    let mut bash = start(command)?;
    bash.wait_for_text("ready>")?;
    Ok(bash)
}

#[test]
#[ignore = "needs bash"]
fn edits_a_line_and_recalls_it() -> Result<()> {
    let mut bash = bash()?;
    bash.send_keys("$((6 * 7)) café")?;
    bash.press("home")?;
    bash.send_keys("echo \n")?;
    bash.wait_for_text("42 café")?;

    bash.press("up")?;
    let screen = bash.wait_idle()?;
    assert_eq!(screen.row_contents(2), "ready> echo $((6 * 7)) café");

    bash.press("ctrl+u")?;
    bash.press("ctrl+d")?;
    ends_cleanly(bash)
}

#[test]
#[ignore = "needs bash"]
fn each_command_is_typed_at_its_prompt() -> Result<()> {
    let mut bash = bash()?;
    bash.send_keys(&"env true\n".repeat(20))?;
    let expected = "ready> env true\n".repeat(20) + "ready>";
    assert_eq!(bash.wait_idle()?.contents().trim_end(), expected);
    Ok(())
}

#[test]
#[ignore = "needs bash"]
fn stops_resumes_and_interrupts_a_job_of_its_own() -> Result<()> {
    let mut bash = bash()?;
    bash.send_keys("cat\n")?;
    bash.wait_idle()?;
    bash.press("ctrl+z")?;
    bash.wait_for_text("Stopped")?;

    bash.send_keys("fg\n")?;
    bash.wait_idle()?;
    bash.press("ctrl+c")?;
    bash.wait_idle()?;
    bash.send_keys("echo status $?\n")?;
    bash.wait_for_text("status 130")?;

    bash.send_keys("exit\n")?;
    ends_cleanly(bash)
}
