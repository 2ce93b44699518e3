//! The file that the test goes to.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::{Result, output};

/// The words that a function cannot be named, in any edition.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro main match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

pub struct Destination {
    path: PathBuf,
    overwrite: bool,
}

impl Destination {
    /// Checks that the file can be written, before the person has put any work in.
    pub fn new(path: PathBuf, overwrite: bool) -> Result<Self> {
        let name = path.display();
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(format!("{name} is a folder; name a file, such as tests/flow.rs").into());
        }
        let writable = if path.symlink_metadata().is_err() {
            let nearest = path.ancestors().skip(1).find(|folder| folder.exists());
            tempfile::tempfile_in(nearest.unwrap_or(Path::new(".")))
        } else if overwrite {
            File::options().append(true).open(&path)
        } else {
            return Err(format!("{name} exists; pass --force to overwrite it").into());
        };
        writable.map_err(|error| format!("cannot write {name}: {error}"))?;
        Ok(Self { path, overwrite })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn test_name(&self) -> String {
        function_name(&self.path.file_stem().unwrap_or_default().to_string_lossy())
    }

    /// Writes the test. If that fails it is printed, so that the recording is not lost.
    pub fn save(&self, source: &str) -> Result<()> {
        self.write(source).or_else(|error| {
            output::print(source)?;
            let name = self.path.display();
            Err(format!("cannot write {name}: {error}; the test is printed above instead").into())
        })
    }

    fn write(&self, source: &str) -> io::Result<()> {
        self.path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let create = if self.overwrite {
            File::create
        } else {
            File::create_new
        };
        create(&self.path)?.write_all(source.as_bytes())
    }
}

/// A file's name as a short function name in snake case.
fn function_name(stem: &str) -> String {
    let stem: String = stem.chars().take(50).collect();
    let words = stem
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join("_").to_lowercase();
    if name.starts_with(char::is_alphabetic) && !KEYWORDS.split(' ').any(|word| word == name) {
        return name;
    }
    format!("recorded_{name}").trim_end_matches('_').to_owned()
}

#[cfg(test)]
mod tests {
    use super::function_name;

    #[test]
    fn any_file_name_gives_a_valid_function_name() {
        assert_eq!(
            ["Log--in flow", "2fa", "match", "漢"].map(function_name),
            ["log_in_flow", "recorded_2fa", "recorded_match", "recorded"],
        );
    }
}
