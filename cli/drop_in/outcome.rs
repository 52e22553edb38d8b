//! Reports the result of a build to the calling editor and the user, as the old tools do.

use std::fs;
use std::path::{Path, PathBuf};

use crate::FatalError;
use crate::output::{terminal, write};

/// Editors start the tools without a console, so errors are also written to this file.
pub(super) const LOG_PATH: &str = "logs/compileerrors.txt";
/// Some editors detect a failure only by these words of JassHelper's, and show what follows them.
const FAILURE_MARKERS: [&str; 2] = ["Compile error", "compile errors"];

/// The messages of a build, and whether it succeeded.
pub(super) struct Outcome {
    pub(super) text: String,
    pub(super) has_succeeded: bool,
}

/// Where the tool that purview replaces shows its errors.
#[derive(Clone)]
pub(super) struct ErrorDisplay {
    pub(super) log: PathBuf,
    /// Whether the tool opens a window for its errors, in which case the editor does not show them.
    pub(super) has_window: bool,
}

impl Outcome {
    pub(super) fn succeeded(text: String) -> Self {
        Self { text, has_succeeded: true }
    }

    pub(super) fn failed(FatalError(message): FatalError) -> Self {
        Self { text: format!("error: {}\n", terminal::sanitize(&message)), has_succeeded: false }
    }

    /// Returns the exit status, which shows the result even if the log and the output cannot be
    /// written.
    pub(super) fn report(self, display: &ErrorDisplay) -> u8 {
        if self.has_succeeded {
            // A warning may quote a failure marker from the user's script.
            let break_marker =
                |text: String, marker: &&str| text.replace(marker, &marker.replace(' ', "  "));
            let text = FAILURE_MARKERS.iter().fold(self.text, break_marker);
            let _ = fs::remove_file(&display.log);
            let _ = terminal::print(format!("{text}Success!\n").as_bytes());
            return 0;
        }
        let text = format!("{}.\n{}", FAILURE_MARKERS[0], self.text);
        let _ = terminal::print(text.as_bytes());
        if save(&display.log, &text) {
            display.show(&display.log);
        } else if cfg!(windows) && display.has_window {
            // The editor may be installed in a folder that the user cannot write to.
            let fallback = std::env::temp_dir().join("purview").join(LOG_PATH);
            save(&fallback, &text).then(|| display.show(&fallback));
        }
        1
    }
}

impl ErrorDisplay {
    /// Opens the log in Notepad, which scrolls, keeps columns aligned, and does not block the
    /// caller.
    pub(super) fn show(&self, log: &Path) {
        if cfg!(windows)
            && self.has_window
            && let Ok(log) = std::path::absolute(log)
        {
            // Notepad gets this as its whole command line. A Windows path cannot contain a quote.
            let _ = open::with_detached(format!("\"{}\"", log.display()), "notepad.exe");
        }
    }
}

/// Returns whether the log could be written.
fn save(log: &Path, text: &str) -> bool {
    // Older versions of Notepad need a byte order mark to read UTF-8, and CRLF line ends.
    let text =
        if cfg!(windows) { &format!("\u{FEFF}{}", text.replace('\n', "\r\n")) } else { text };
    fs::create_dir_all(log.with_file_name("")).is_ok()
        && write::to_file(log, text.as_bytes()).is_ok()
}
