//! Runs the `colorfull` command as a user would.

use std::path::Path;
use std::process::{Command, Output};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_colorfull");

/// Runs a line of shell, with the command on the path.
pub fn shell(folder: &Path, line: &str) -> Output {
    let path =
        format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    Command::new("sh").args(["-c", line]).env("PATH", path).current_dir(folder).output().unwrap()
}

#[track_caller]
pub fn printed_in(folder: &Path, line: &str) -> String {
    let output = shell(folder, line);
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{line}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub fn printed(arguments: &str) -> String {
    printed_in(tempfile::tempdir().unwrap().path(), &format!("colorfull {arguments}"))
}

/// The line must succeed with one warning, which has these words. Returns what it prints.
#[track_caller]
pub fn warned_in(folder: &Path, line: &str, words: &str) -> String {
    let output = shell(folder, line);
    let message = String::from_utf8_lossy(&output.stderr);
    let is_warned = message.starts_with("colorfull: warning: ") && message.lines().count() == 1;
    assert!(output.status.success() && is_warned && message.contains(words), "{line}: {message}");
    String::from_utf8(output.stdout).unwrap()
}

/// The line must end with status 1, and with these words in its message.
#[track_caller]
pub fn assert_refused(folder: &Path, line: &str, words: &str) {
    let output = shell(folder, line);
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && message.contains(words), "{line}: {message}");
}
