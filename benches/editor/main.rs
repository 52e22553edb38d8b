//! How soon the language server's diagnostics follow an edit.
//!
//! ```text
//! cargo bench --bench editor -- [COMMON.J BLIZZARD.J]
//! cargo bench --bench editor -- --project ENTRY
//! ```
//!
//! The first edits a file of 5,000 lines in each language. As a baseline, the same run times a
//! whole process of `purview check`.

#[expect(dead_code, reason = "only the tests shut the server down")]
#[path = "../../tests/editor/client.rs"]
mod client;
mod project;

use std::process::Command;
use std::time::Instant;
use std::{fs, io};

use self::client::{Client, uri};

const LINES: usize = 5000;
const EDITS: usize = 41;

/// A function in each language, where `#` stands for its number.
const FUNCTIONS: [(&str, &str); 8] = [
    (
        "cj",
        "integer Sum#(integer n) {\n    integer sum = 0\n    for (integer i = 0; i < n; i++) {\n        integer twice = i * 2\n        if (twice > 4) { sum += twice }\n    }\n    return sum\n}\n",
    ),
    (
        "g",
        "func uint sum#( uint n ) {\n    uint sum i\n    fornum i, n {\n        uint twice = i * 2\n        if twice > 4 : sum += twice\n    }\n    return sum\n}\n",
    ),
    (
        "hws",
        "Function p_Sum#(n)\n    Local sum = 0\n    For Local i = 0 To n\n        Local twice = i * 2\n        If twice > 4 Then sum = sum + twice\n    Next\n    Return(sum)\nEndFunction\n",
    ),
    (
        "anvil",
        "function sum#(n) {\n    sum = 0;\n    for (i = 0; i < n; i += 1) {\n        twice = i * 2;\n        if (twice > 4) { sum += twice; }\n    }\n    return sum;\n}\n",
    ),
    (
        "o42a",
        "Sum # := integer (\n  Limit := 10\n  $twice := limit * 2\n  $twice > 4? = $twice + 1\n  = $twice\n)\n",
    ),
    (
        "lua",
        "function Sum#(n)\n    local sum = 0\n    for i = 1, n do\n        local twice = i * 2\n        if twice > 4 then sum = sum + twice end\n    end\n    return sum\nend\n",
    ),
    (
        "py",
        "def sum#(n):\n    total = 0\n    for i in range(n):\n        twice = i * 2\n        if twice > 4:\n            total += twice\n    return total\n",
    ),
    (
        "js",
        "function sum#(n) {\n    let sum = 0;\n    for (let i = 0; i < n; i++) {\n        const twice = i * 2;\n        if (twice > 4) sum += twice;\n    }\n    return sum;\n}\n",
    ),
];

fn main() -> io::Result<()> {
    let api: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    if let [flag, entry] = api.as_slice()
        && flag == "--project"
    {
        return project::measure(&fs::canonicalize(entry)?);
    }
    for (extension, function) in FUNCTIONS {
        measure(extension, function, &[])?;
    }
    if !api.is_empty() {
        measure(FUNCTIONS[0].0, FUNCTIONS[0].1, &api)?;
    }
    Ok(())
}

fn measure(extension: &str, function: &str, api: &[String]) -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().canonicalize()?.join(format!("large.{extension}"));
    let functions = 0..LINES.div_ceil(function.lines().count());
    let text: String = functions.map(|it| function.replace('#', &it.to_string())).collect();
    fs::write(&path, &text)?;
    let api = api.iter().map(std::path::absolute).collect::<io::Result<Vec<_>>>()?;
    fs::write(folder.path().join("purview.toml"), format!("api = {api:?}"))?;

    let (mut client, uri) = (Client::start(folder.path()), uri(&path));
    client.open(&uri, &text);
    let (mut edits, mut checks) = (Vec::new(), Vec::new());
    let line = (LINES / 2).next_multiple_of(function.lines().count()) as u32 + 1;
    for version in 1..=EDITS as i32 {
        // The edits alternately add and remove a stray bracket.
        let is_broken = version % 2 == 1;
        let (start, typed) = (Instant::now(), if is_broken { "]" } else { " " });
        let diagnostics = client.edit(&uri, version, [line, 0, 1], typed);
        edits.push(start.elapsed().as_secs_f64() * 1e3);
        assert_eq!(diagnostics.to_string().contains("/syntax"), is_broken, "{diagnostics}");
        let start = Instant::now();
        let check = Command::new(env!("CARGO_BIN_EXE_purview")).arg("check").arg(&path).output()?;
        checks.push(start.elapsed().as_secs_f64() * 1e3);
        assert!(check.status.success(), "{}", String::from_utf8_lossy(&check.stderr));
    }
    [&mut edits, &mut checks].into_iter().for_each(|it| it.sort_by(f64::total_cmp));
    let (median, slowest, check) = (edits[EDITS / 2], edits[EDITS - 1], checks[EDITS / 2]);
    let name = format!(".{extension}{}", if api.is_empty() { "" } else { " with the API" });
    println!(
        "{name:17} median {median:5.1} ms, slowest {slowest:5.1} ms, {:.2} of a `check`",
        median / check
    );
    Ok(())
}
