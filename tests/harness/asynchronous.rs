use std::time::Duration;

use tokio::time::timeout;
use tui_harness::{AsyncTuiTestHarness, KeyCode, Result, TermTestError, TtyMode};

use crate::support::{BRIEF, assert_fails, builder, sh};

async fn run(script: &str) -> Result<AsyncTuiTestHarness> {
    let mut app = builder().build_async().await?;
    app.spawn(sh(script)).await?;
    Ok(app)
}

#[tokio::test(flavor = "multi_thread")]
async fn a_whole_test_can_run_in_a_spawned_task() -> Result<()> {
    let test = tokio::spawn(async {
        let mut app = run(r#"printf 'name: '; read x; echo "Hello, $x!"; exit 4"#).await?;
        app.wait_for_text("name:").await?;
        app.send_keys("Alice").await?;
        app.wait_for_cursor(0, 11).await?;
        app.wait_idle().await?;
        app.send_key(KeyCode::Enter).await?;
        app.wait_for(|screen| screen.contains("Hello, Alice!"))
            .await?;
        app.wait_for_any(vec![Box::new(|screen| screen.contains("Hello"))])
            .await?;
        app.update_state().await?;
        app.wait_exit().await
    });
    assert_eq!(test.await.unwrap()?.code(), Some(4));
    Ok(())
}

#[tokio::test]
async fn a_cancelled_wait_leaves_the_harness_usable() -> Result<()> {
    let mut app = run("sleep 60").await?;
    let other = tokio::spawn(async {});
    assert!(
        timeout(BRIEF, app.within(Duration::MAX).wait_for_text("never"))
            .await
            .is_err()
    );
    assert!(other.is_finished());
    app.send_keys("still here").await?;
    app.wait_for_text("still here").await?;
    Ok(())
}

#[tokio::test]
async fn other_tasks_run_during_a_flood() -> Result<()> {
    let mut app = run("yes").await?;
    app.wait_for_text("y").await?;
    let other = tokio::spawn(tokio::task::yield_now());
    app.wait_for(|_| other.is_finished()).await?;
    Ok(())
}

#[tokio::test]
async fn a_cancelled_paste_still_arrives_whole() -> Result<()> {
    let mut app = run("stty raw -echo; kill -STOP $$; head -c 200000 | wc -c").await?;
    app.wait_stopped().await?;
    assert_eq!(app.tty()?.mode(), TtyMode::Raw);
    assert!(
        timeout(BRIEF, app.send_paste(&"x".repeat(200_000)))
            .await
            .is_err()
    );
    app.resume()?;
    app.wait_for_text("200000").await?;
    Ok(())
}

#[tokio::test(start_paused = true)]
async fn a_paused_clock_does_not_cut_a_wait_short() -> Result<()> {
    let mut app = run("sleep .2; echo late; read x").await?;
    app.wait_for_text("late").await?;
    assert!(matches!(
        app.within(BRIEF).wait_exit().await,
        Err(TermTestError::Timeout { .. })
    ));
    Ok(())
}

#[tokio::test]
async fn a_failure_names_the_callers_line() -> Result<()> {
    let mut app = run("read x").await?;
    let (result, line) = (app.within(BRIEF).wait_for_text("never").await, line!());
    assert_fails(
        result,
        &[&format!("tests/harness/asynchronous.rs:{line})"), "trace: "],
    );
    Ok(())
}

#[cfg(feature = "insta")]
#[tokio::test(flavor = "multi_thread")]
async fn a_snapshot_is_awaited() -> Result<()> {
    tokio::spawn(async {
        let mut app = builder().with_size(10, 2).build_async().await?;
        app.spawn(sh("printf body; sleep .3; printf ' bar'; read x"))
            .await?;
        tui_harness::assert_screen_snapshot!(app, @"
        ┌──────────┐
        │body bar  │
        │          │
        └──────────┘ 10x2
        ")
        .await;
        Ok(())
    })
    .await
    .unwrap()
}
