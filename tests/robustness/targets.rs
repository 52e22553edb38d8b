//! The fuzz targets, which feed arbitrary bytes to purview. Nothing may panic or hang.

use purview::editor::{Position, Workspace};
use purview::{Emit, GraphFormat, Language, Map, Options, Policy, SourceFile};

const MAX_STEPS: u64 = 3000;
const UNDER_ANY_POLICY: [(&str, &str); 3] = [
    ("a.hws", include_str!("../../spec/samples/2-closure.hws")),
    ("a.cj", include_str!("../../spec/samples/3-slots.cj")),
    ("a.o42a", include_str!("../../spec/samples/6-sentences.o42a")),
];

/// `target` is a language, `preprocessor`, `zinc`, `policy` or `map`. Returns whether the bytes were valid.
pub fn feed(target: &str, bytes: &[u8]) -> bool {
    let mut options = Options::default();
    options.most_steps = MAX_STEPS;
    match target {
        "policy" => policy(bytes, options),
        "map" => map(bytes, &options),
        "preprocessor" => compile(bytes, &options, Emit::Vjass),
        "zinc" => {
            // The fuzzer would take long to find the mark by itself.
            let is_marked = bytes.windows(8).any(|it| it == b"//! zinc");
            let marked = [b"//! zinc\n", bytes, b"\n//! endzinc"].concat();
            options.language = Some(Language::Cjass);
            program(if is_marked { bytes } else { &marked }, options)
        }
        _ => {
            options.language = Language::all().find(|it| it.name() == target);
            assert!(options.language.is_some(), "there is no target named `{target}`");
            program(bytes, options)
        }
    }
}

/// The program can include itself.
fn files(bytes: &[u8]) -> (SourceFile, Vec<SourceFile>) {
    (SourceFile::new("main", bytes), ["main", "part"].map(|it| SourceFile::new(it, bytes)).into())
}

fn compile(bytes: &[u8], options: &Options, emit: Emit) -> bool {
    let (main, mut others) = files(bytes);
    let compilation = purview::compile(main, &mut others, options, emit);
    assert_eq!(compilation.script.is_none(), compilation.report.has_errors());
    compilation.report.render(false);
    compilation.script.is_some()
}

/// The input's length picks what is done besides the check, which keeps each round short.
fn program(bytes: &[u8], mut options: Options) -> bool {
    let (main, mut others) = files(bytes);
    let report = purview::check(main.clone(), &mut others, &options);
    report.render(false);
    match bytes.len() % 6 {
        0 => _ = purview::resolve(main, &mut others, &options).graph(None, GraphFormat::Svg),
        1 => edit(Workspace::new(main, &mut others, &options), bytes.len() as u32),
        2 => {
            let language = options.language.unwrap_or_default().name();
            let request = serde_json::json!({ "language": language, "source": String::from_utf8_lossy(bytes) });
            _ = purview::page::answer("source", request.to_string().as_bytes());
        }
        3 => {
            options.policy = Policy::all().nth(bytes.len() / 6 % Policy::all().count());
            purview::run(main, &mut others, &options);
        }
        4 if options.language == Some(Language::Cjass) => {
            let [optimize, auto_flush] = [1, 2].map(|bit| (bytes.len() / 6) & bit != 0);
            (options.optimize, options.layouts, options.auto_flush) =
                (optimize, optimize, auto_flush);
            compile(bytes, &options, Emit::Jass);
        }
        _ => {
            options.trace = true;
            purview::run(main, &mut others, &options).render_trace();
        }
    }
    !report.has_errors()
}

fn edit(workspace: Workspace, seed: u32) {
    workspace.findings().count();
    workspace.outline("main");
    workspace.search("a");
    workspace.folds("main");
    workspace.highlights("main");
    for line in 0..4 {
        let position = Position { line: line + seed % 5, character: seed % 13 };
        workspace.completions("main", position);
        workspace.hover("main", position);
        workspace.call_at("main", position);
        if let Ok(target) = workspace.rename_target("main", position) {
            workspace.renamed_files(&target.places, "other");
        }
    }
}

fn policy(bytes: &[u8], mut options: Options) -> bool {
    let policy = Policy::from_toml(SourceFile::new("own.toml", bytes));
    let Ok(policy) = policy.map_err(|report| report.render(false)) else { return false };
    let again = Policy::from_toml(SourceFile::new("own.toml", policy.to_toml()));
    assert_eq!(again.expect("a printed policy is valid").to_toml(), policy.to_toml());
    options.policy = Some(policy);
    let (name, source) = UNDER_ANY_POLICY[bytes.len() % UNDER_ANY_POLICY.len()];
    purview::check(SourceFile::new(name, source), &mut Vec::new(), &options);
    purview::run(SourceFile::new(name, source), &mut Vec::new(), &options);
    true
}

fn map(bytes: &[u8], options: &Options) -> bool {
    let Ok(map) = Map::open(SourceFile::new("a.w3x", bytes)) else { return false };
    for file in map.extract().unwrap_or_default() {
        assert!(!file.name.contains("..") && !file.name.starts_with('/'), "{}", file.name);
    }
    if let Ok(rewritten) = map.with_script(b"new", Emit::Jass) {
        let reopened =
            Map::open(SourceFile::new("b.w3x", rewritten)).expect("a rewritten map opens");
        assert!(reopened.script().ends_with(b"\nnew"));
    }
    map.check(&mut Vec::new(), options).is_ok()
}
