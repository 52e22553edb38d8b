//! Edits all over a real project in vJass, whose `purview.toml` names its entry and its API.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, io};

use serde_json::{Value, json};
use walkdir::WalkDir;

use crate::client::{Client, uri};

const FILES: usize = 30;
/// The time between two keys of a fast typist.
const PAUSE: Duration = Duration::from_millis(100);

/// What is typed before a call, or else at the top of the file, and whether it leaves an error.
const EDITS: [(&str, &str, bool, bool); 4] = [
    ("a new statement", "call DoNothing()\n", true, false),
    ("a syntax error", "call DoNothing(\n", true, true),
    ("an unknown name", "call DoNoth()\n", true, true),
    ("a new global", "globals\ninteger addedByBenchmark = 0\nendglobals\n", false, false),
];

/// Waits for those of one version of a file.
fn diagnostics(client: &mut Client, uri: &str, version: usize) -> Value {
    loop {
        let mut message = client.receive()["params"].take();
        if message["uri"] == uri && message["version"] == version {
            return message["diagnostics"].take();
        }
    }
}

fn time_check(entry: &Path) -> io::Result<f64> {
    let start = Instant::now();
    let check = Command::new(env!("CARGO_BIN_EXE_purview")).arg("check").arg(entry).output()?;
    assert!(check.status.success(), "{}", String::from_utf8_lossy(&check.stderr));
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

pub fn measure(entry: &Path) -> io::Result<()> {
    let folder = entry.parent().unwrap_or(entry);
    let mut files = Vec::new();
    for file in WalkDir::new(folder).sort_by_file_name() {
        let path = file?.into_path();
        let text = fs::read_to_string(&path).ok().filter(|_| path.extension() == entry.extension());
        let lines = text.iter().flat_map(|it| it.lines()).zip(0..);
        let calls: Vec<u32> =
            lines.filter(|it| it.0.trim_start().starts_with("call ")).map(|it| it.1).collect();
        files.extend(text.zip(calls.get(calls.len() / 2)).map(|(text, line)| (path, text, *line)));
    }
    let (mut client, mut version) = (Client::start(folder), 0);
    let (mut times, mut checks) = (EDITS.map(|_| Vec::new()), Vec::new());
    for (path, text, call) in files.iter().step_by(files.len().div_ceil(FILES).max(1)) {
        let uri = uri(path);
        let mut set_text = |client: &mut Client, text: String| {
            version += 1;
            let change = json!({
                "textDocument": { "uri": uri, "version": version },
                "contentChanges": [{ "text": text }],
            });
            std::thread::sleep(PAUSE);
            let start = Instant::now();
            client.notify("textDocument/didChange", change);
            let found = diagnostics(client, &uri, version);
            let has_error = found.as_array().into_iter().flatten().any(|it| it["severity"] == 1);
            (start.elapsed().as_secs_f64() * 1e3, has_error)
        };
        client.open(&uri, text);
        let mut results = Vec::new();
        // A file with an error is not part of the project.
        if !set_text(&mut client, text.clone()).1 {
            for (_, typed, is_in_function, _) in EDITS {
                let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
                lines.insert(if is_in_function { *call as usize } else { 0 }, typed);
                results.push(set_text(&mut client, lines.concat()));
                set_text(&mut client, text.clone());
            }
        }
        // Otherwise the line is in a comment, or in code that is not compiled.
        if results.iter().map(|it| it.1).eq(EDITS.map(|it| it.3)) {
            times.iter_mut().zip(results).for_each(|(times, result)| times.push(result.0));
        }
        std::thread::sleep(PAUSE);
        // After a pause, a virtual machine may have to get its memory back, which flatters the edits.
        time_check(entry)?;
        checks.push(time_check(entry)?);
    }
    checks.sort_by(f64::total_cmp);
    let check = checks[checks.len() / 2];
    println!("`check` {check:.1} ms, edits in {} files", times[0].len());
    for ((name, ..), mut times) in EDITS.into_iter().zip(times) {
        times.sort_by(f64::total_cmp);
        let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
        let ratio = median / check;
        println!(
            "{name:17} median {median:5.1} ms, slowest {slowest:5.1} ms, {ratio:.2} of a `check`"
        );
    }
    Ok(())
}
