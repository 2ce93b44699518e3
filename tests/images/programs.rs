//! The output of real encoders.

use std::fs;

use tui_harness::{CommandBuilder, ImageProtocol, Result, ScreenState, TuiTestHarness};

use crate::gradient_png;

/// Runs `script` beside a picture `in.png`. Returns the last screen, and `out.png` if it made one.
fn run(script: &str, picture: &[u8]) -> Result<(ScreenState, Vec<u8>)> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("in.png"), picture)?;
    let mut command = CommandBuilder::new("sh");
    command.args(["-ec", script]);
    command.cwd(folder.path());
    let mut app = TuiTestHarness::builder()
        .with_timeout(std::time::Duration::from_secs(30))
        .build()?;
    app.spawn(command)?;
    assert!(app.wait_exit()?.success(), "{:?}", app.state());
    Ok((
        app.state(),
        fs::read(folder.path().join("out.png")).unwrap_or_default(),
    ))
}

#[test]
#[ignore = "needs libsixel-bin"]
fn img2sixel_gives_the_source_and_the_pixels_of_sixel2png() -> Result<()> {
    let source = gradient_png(97, 61);
    for (options, tolerance) in [("", 6.0), ("-d none -E size", 6.0), ("-p 16", 24.0)] {
        let script =
            format!("img2sixel {options} in.png >six; cat six; sixel2png -i six -o out.png");
        let (screen, theirs) = run(&script, &source)?;
        screen.ensure_image_matches(&source, tolerance)?;
        screen.ensure_image_matches(&theirs, 0.0)?;
    }
    Ok(())
}

#[test]
#[ignore = "needs chafa and libsixel-bin"]
fn chafa_gives_the_source_and_the_pixels_of_sixel2png() -> Result<()> {
    let source = gradient_png(120, 120);
    let chafa = |format| format!("chafa --format {format} --size 12x6 --stretch in.png");
    let (screen, _) = run(&chafa("sixels"), &source)?;
    screen.ensure_image_matches(&source, 6.0)?;
    let (screen, theirs) = run(
        &format!(
            "{} >six; cat six; sixel2png -i six -o out.png",
            chafa("sixels")
        ),
        &source,
    )?;
    screen.ensure_image_matches(&theirs, 0.0)?;

    let (screen, _) = run(&chafa("kitty"), &source)?;
    screen.ensure_image_matches(&source, 1.0)?;
    assert_eq!(screen.images()[0].protocol(), ImageProtocol::Kitty);
    Ok(())
}
