//! less, nano, htop, fzf and dialog.

use std::fs;

use tui_harness::{Result, TtyMode};

use crate::{command, ends_cleanly, numbered_lines, start};

#[test]
#[ignore = "needs less"]
fn less_pages_and_searches() -> Result<()> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("lines.txt"), numbered_lines(200))?;
    let mut less = start(command("less lines.txt", folder.path()))?;
    less.wait_for_text("lines.txt")?;

    less.press("pagedown")?;
    assert_eq!(less.wait_idle()?.row_contents(0), "line 24");
    less.send_keys("/line 150\n")?;
    assert_eq!(less.wait_idle()?.row_contents(0), "line 150");

    less.press("q")?;
    ends_cleanly(less)
}

#[test]
#[ignore = "needs nano"]
fn nano_saves_a_file() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut nano = start(command("nano --ignorercfiles notes.txt", folder.path()))?;
    nano.wait_for_text("Write Out")?;

    nano.send_keys("première\n二行目")?;
    nano.press("ctrl+s")?;
    nano.wait_for_text("Wrote 2 lines")?;
    let saved = fs::read_to_string(folder.path().join("notes.txt"))?;
    assert_eq!(saved, "première\n二行目\n");

    nano.press("ctrl+x")?;
    ends_cleanly(nano)
}

#[test]
#[ignore = "needs htop"]
fn htop_takes_function_keys_and_clicks() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let line = format!("htop --readonly --pid {}", std::process::id());
    let mut htop = start(command(&line, folder.path()))?;
    htop.wait_for_text("Load average")?;

    htop.press("f2")?;
    htop.wait_for_text("Display options")?;
    htop.press("f10")?;
    htop.wait_for_gone("Display options")?;

    htop.click("Quit")?;
    ends_cleanly(htop)
}

#[test]
#[ignore = "needs fzf"]
fn fzf_narrows_a_list_and_prints_the_choice() -> Result<()> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("lines.txt"), numbered_lines(500))?;
    let mut command = command("sh -c", folder.path());
    command.arg("exec fzf < lines.txt");
    let mut fzf = start(command)?;
    fzf.wait_for_text("500/500")?;

    fzf.send_keys("499")?;
    let screen = fzf.wait_idle()?;
    assert_eq!(screen.row_contents(21), "> line 499");
    assert!(screen.contains(" 1/500"), "{screen}");

    fzf.press("enter")?;
    fzf.wait_for(|screen| screen.row_contents(0) == "line 499")?;
    ends_cleanly(fzf)
}

#[test]
#[ignore = "needs dialog"]
fn dialog_reports_the_checked_boxes() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let line = "dialog --checklist Toppings 12 40 3 a anchovy off b basil off c capers on";
    let mut dialog = start(command(line, folder.path()))?;
    let screen = dialog.wait_for_text("Cancel")?;
    assert!(screen.contains("┌────"), "{screen}");
    assert_eq!(dialog.tty()?.mode(), TtyMode::Cbreak);

    dialog.press("down")?;
    dialog.press("space")?;
    dialog.wait_for_count("[*]", 2)?;

    dialog.click("OK")?;
    dialog.wait_for_text("b c")?;
    ends_cleanly(dialog)
}
