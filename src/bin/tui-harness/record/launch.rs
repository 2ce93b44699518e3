//! How the test starts the app. Cargo runs a test in its package's folder, not where it was recorded.

use std::ffi::{OsStr, OsString};
use std::path::{self, Path};
use std::{env, fs};

use crate::Result;

#[derive(Debug, PartialEq)]
pub enum Program {
    /// A binary of the test's own package, which Cargo builds for it.
    CargoBin(String),
    Path(String),
}

#[derive(Debug)]
pub struct Launch {
    pub program: Program,
    pub args: Vec<String>,
    /// The working directory, unless the test's own will do.
    pub cwd: Option<String>,
}

impl Launch {
    /// For the command `argv`, run here, and a test in the file `test`.
    pub fn new(argv: &[OsString], test: &Path) -> Result<Self> {
        let mut args = argv
            .iter()
            .map(|arg| unicode(arg))
            .collect::<Result<Vec<_>>>()?;
        let (here, test) = (env::current_dir()?, path::absolute(test)?);
        // Resolved, so that `..` and links do not hide that two folders are one.
        let folders = test
            .ancestors()
            .skip(1)
            .find_map(|folder| folder.canonicalize().ok());
        let folder = folders.unwrap_or_default();
        let package = folder
            .ancestors()
            .find(|folder| folder.join("Cargo.toml").is_file());
        let cwd = match package {
            Some(package) => Some(here.strip_prefix(package).unwrap_or(&here)),
            None => args
                .iter()
                .any(|arg| is_local_file(arg))
                .then_some(here.as_path()),
        };
        let cwd = cwd.map(Path::as_os_str).filter(|cwd| !cwd.is_empty());
        let program = args.remove(0);
        let in_tests = test.components().any(|part| part.as_os_str() == "tests");
        let own = package
            .filter(|_| in_tests)
            .and_then(|package| own_binary(package, &program));
        Ok(Self {
            program: own.map_or(Program::Path(program), Program::CargoBin),
            args,
            cwd: cwd.map(unicode).transpose()?,
        })
    }
}

fn unicode(text: &OsStr) -> Result<String> {
    let error = || format!("{text:?} is not Unicode, so it cannot be written into a test");
    Ok(text.to_str().ok_or_else(error)?.to_owned())
}

fn is_local_file(arg: &str) -> bool {
    Path::new(arg).is_relative() && Path::new(arg).exists()
}

/// The name of the package's binary, if `program` is what Cargo built from it.
fn own_binary(package: &Path, program: &str) -> Option<String> {
    let program = Path::new(program);
    let name = program.file_stem()?.to_str()?;
    let built = ["debug", "release"]
        .iter()
        .any(|dir| program.parent().is_some_and(|p| p.ends_with(dir)));
    let manifest = fs::read_to_string(package.join("Cargo.toml")).ok()?;
    let has = |source: String| package.join("src").join(source).is_file();
    let mut table = "";
    let declared = manifest.lines().map(str::trim).any(|line| {
        if line.starts_with('[') {
            table = line;
        }
        line.replace(' ', "") == format!("name=\"{name}\"")
            && (table == "[[bin]]" || table == "[package]" && has("main.rs".to_owned()))
    });
    let found = declared || has(format!("bin/{name}.rs")) || has(format!("bin/{name}/main.rs"));
    (built && found).then(|| name.to_owned())
}
