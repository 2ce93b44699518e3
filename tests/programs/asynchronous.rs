//! vim, less, nano and bash through the async harness.

use std::fs;

use tui_harness::{AsyncTuiTestHarness, CommandBuilder, Result, TuiTestHarness};

use crate::{TIMEOUT, command, numbered_lines};

async fn start(command: CommandBuilder) -> Result<AsyncTuiTestHarness> {
    let builder = TuiTestHarness::builder().with_timeout(TIMEOUT);
    let mut app = builder.with_temp_home().build_async().await?;
    app.spawn(command).await?;
    Ok(app)
}

async fn ends_cleanly(mut app: AsyncTuiTestHarness) -> Result<()> {
    assert!(app.wait_exit().await?.success());
    app.ensure_restored()
}

#[tokio::test]
#[ignore = "needs vim"]
async fn vim_keeps_its_text_over_a_suspension_and_saves_it() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut vim = start(command("vim --clean poem.txt", folder.path())).await?;
    vim.wait_for_text("[New]").await?;
    vim.send_keys("iπάντα ῥεῖ").await?;
    vim.press("esc").await?;

    vim.press("ctrl+z").await?;
    vim.wait_stopped().await?;
    vim.ensure_restored()?;
    vim.resume()?;
    vim.wait_for_text("πάντα ῥεῖ").await?;

    vim.send_keys(":wq\n").await?;
    ends_cleanly(vim).await?;
    let saved = fs::read_to_string(folder.path().join("poem.txt"))?;
    assert_eq!(saved, "πάντα ῥεῖ\n");
    Ok(())
}

#[tokio::test]
#[ignore = "needs less"]
async fn less_goes_to_the_end_and_no_further() -> Result<()> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("long.txt"), numbered_lines(99))?;
    let mut less = start(command("less long.txt", folder.path())).await?;
    less.wait_for_text("long.txt").await?;

    less.press("G").await?;
    let at_the_end = less.wait_idle().await?;
    assert_eq!(at_the_end.row_contents(22), "line 99");
    less.press("down").await?;
    assert_eq!(less.wait_idle().await?, at_the_end);

    less.press("q").await?;
    ends_cleanly(less).await
}

#[tokio::test]
#[ignore = "needs nano"]
async fn nano_undoes_with_an_alt_key_and_asks_before_it_exits() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut nano = start(command("nano --ignorercfiles draft", folder.path())).await?;
    nano.wait_for_text("Write Out").await?;

    nano.send_keys("keep\nmistake").await?;
    nano.wait_for_text("mistake").await?;
    nano.press("alt+u").await?;
    nano.wait_for_gone("mistake").await?;
    // The line break is an edit of its own.
    nano.press("alt+u").await?;
    nano.wait_for_text("Undid line break").await?;

    nano.press("ctrl+x").await?;
    nano.wait_for_text("Save modified buffer?").await?;
    nano.send_keys("y\n").await?;
    ends_cleanly(nano).await?;
    assert_eq!(fs::read_to_string(folder.path().join("draft"))?, "keep\n");
    Ok(())
}

#[tokio::test]
#[ignore = "needs bash"]
async fn bash_completes_a_name_and_does_not_run_a_paste() -> Result<()> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("greeting.txt"), "hello there\n")?;
    let mut bash = start(command("bash --norc --noprofile", folder.path())).await?;
    bash.wait_for(|screen| screen.modes().bracketed_paste)
        .await?;

    bash.send_keys("cat gr\t\n").await?;
    bash.wait_for_text("hello there").await?;
    bash.wait_idle().await?;

    bash.send_paste("echo $((40 + 2))nd\nexit").await?;
    assert!(!bash.wait_idle().await?.contains("42nd"));
    bash.press("enter").await?;
    bash.wait_for_text("42nd").await?;
    ends_cleanly(bash).await
}
