//! Lets an example be its own app under test. A real test would use `cargo_bin!("my-app")`.

#[path = "../../fixtures/src/menu.rs"]
mod menu;

use std::{env, process};

use tui_harness::{CommandBuilder, Result};

/// A command that runs the ratatui app. In the process that it starts, this call is the app.
pub fn menu_app() -> Result<CommandBuilder> {
    if env::args().any(|arg| arg == "--be-the-app") {
        menu::run()?;
        process::exit(0);
    }
    let mut command = CommandBuilder::new(env::current_exe()?);
    command.arg("--be-the-app");
    Ok(command)
}
