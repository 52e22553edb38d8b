//! Fixes must reach a fixpoint, keep a program valid, and keep what it prints.

use purview::{Options, SourceFile};

const MAX_ROUNDS: usize = 8;

/// Each of `expected` must start a line of the fixed program.
pub fn verify(
    main: &SourceFile,
    parts: &[SourceFile],
    options: &Options,
    expected: &[String],
) -> Result<(), String> {
    let fixed = fix_to_fixpoint(main, parts, options)?;
    let text = String::from_utf8_lossy(&fixed.bytes);
    let has = |wanted: &&String| {
        let mut rests = text.lines().filter_map(|it| it.trim().strip_prefix(wanted.as_str()));
        rests.any(|rest| rest.is_empty() || rest.starts_with("  "))
    };
    if let Some(missing) = expected.iter().find(|it| !has(it)) {
        return Err(format!("`{missing}` is not a line of:\n{text}"));
    } else if fixed.bytes == main.bytes {
        return Ok(());
    }
    let behavior = |file: &SourceFile| {
        let run = purview::run(file.clone(), &mut parts.to_vec(), options);
        (run.output, run.report.has_errors())
    };
    match behavior(main) == behavior(&fixed) {
        true => Ok(()),
        false => Err(format!("the fixed program behaves differently:\n{text}")),
    }
}

fn fix_to_fixpoint(
    main: &SourceFile,
    parts: &[SourceFile],
    options: &Options,
) -> Result<SourceFile, String> {
    let mut file = main.clone();
    for round in 0..MAX_ROUNDS {
        let report = purview::check(file.clone(), &mut parts.to_vec(), options);
        if round > 0 && report.has_errors() {
            return Err(format!("a fix broke the program:\n{}", report.render(false)));
        }
        match report.fixed(&file) {
            Some((bytes, _)) => file.bytes = bytes,
            None => return Ok(file),
        }
    }
    Err(format!("the fixes do not reach a fixpoint:\n{}", String::from_utf8_lossy(&file.bytes)))
}

fn fixed(file: &SourceFile) -> Option<(Vec<u8>, usize)> {
    purview::check(file.clone(), &mut Vec::new(), &Options::default()).fixed(file)
}

#[rstest::rstest]
#[case::utf8(|it: &str| it.as_bytes().to_vec())]
#[case::utf8_with_a_mark(|it: &str| [b"\xEF\xBB\xBF", it.as_bytes()].concat())]
#[case::utf16_le(|it: &str| format!("\u{FEFF}{it}").encode_utf16().flat_map(u16::to_le_bytes).collect())]
#[case::utf16_be(|it: &str| format!("\u{FEFF}{it}").encode_utf16().flat_map(u16::to_be_bytes).collect())]
#[case::code_page(|it: &str| it.chars().map(|it| u8::try_from(it).unwrap_or(0x83)).collect())]
#[case::mixed(|it: &str| it.split('ß').map(str::as_bytes).collect::<Vec<_>>().join(&0xDF))]
fn a_fix_keeps_every_other_byte(
    #[case] encode: fn(&str) -> Vec<u8>,
    #[values("\n", "\r\n", "\r")] line_end: &str,
    #[values(0, 1)] program: usize,
) {
    let (name, before, after) = [
        (
            "a.hws",
            "; Größe été Ã😀\nFunction f()\nLocal spare\nNPrint(\"éß\") n = 1 Return(n)\nEndFunction ; ß",
            "; Größe été Ã😀\nFunction f()\nNPrint(\"éß\") Local n = 1 Return(n)\nEndFunction ; ß",
        ),
        (
            "a.j",
            "// Größe été Ã😀\nnothing f() {\n\tinteger spare\n\tgroup g = CreateGroup() // ß\n\tDestroyGroup(g)\n}",
            "// Größe été Ã😀\nnothing f() {\n\tgroup g = CreateGroup() // ß\n\tDestroyGroup(g)\n    set g = null\n}",
        ),
    ][program];
    let [before, after] = [before, after].map(|it| encode(&it.replace('\n', line_end)));
    assert_eq!(fixed(&SourceFile::new(name, before)), Some((after, 2)));
}

#[test]
fn only_the_file_that_was_read_is_fixed() {
    let main = SourceFile::new("a.hws", "@INCLUDE \"b.hws\"\n");
    let part = SourceFile::new("b.hws", "Local spare\nNPrint(1)\n");
    let report = purview::check(main.clone(), &mut vec![part.clone()], &Options::default());
    assert_eq!(report.fixed(&part), Some((b"NPrint(1)\n".to_vec(), 1)));
    assert_eq!(report.fixed(&main), None);
    assert_eq!(report.fixed(&SourceFile::new("c.hws", part.bytes)), None);
    assert_eq!(report.fixed(&SourceFile::new("b.hws", "Local saved\nNPrint(saved)\n")), None);
}

/// After `setup`, `trigger` may run `g`, which changes the global that `f` is using.
fn with_callback(setup: &str, trigger: &str) -> String {
    let g = "Function g()\n n = 9\n Return(n)\nEndFunction";
    format!("{g}\nt = {{}}\n{setup}\nFunction f()\n n = 1\n {trigger}\n Return(n)\nEndFunction\n")
}

#[rstest::rstest]
#[case("a.hws", "While Rnd(2) Do\n  Local spare\nNPrint(1)\n")]
#[case("a.hws", "f = NPrint\nLocal spare\n(f)(1)\n")]
#[case("a.hws", "Local spare ; kept for the next version\n")]
#[case("a.hws", "Local spare = Rnd(2)\n")]
#[case("a.hws", "Function f()\n Repeat\n  n = Rnd(2)\n  NPrint(n)\n Until n\nEndFunction\n")]
#[case("a.hws", "Function f()\n For i = 1 To 2 Do NPrint(1)\n Return(i)\nEndFunction\n")]
#[case("a.hws", "Function f()\n For i = 1 To 4 Do i = i + 1\nEndFunction\n")]
#[case("a.hws", "Function f(d)\n n = d\n If d Then f(d - 1)\n NPrint(n)\nEndFunction\n")]
#[case("a.hws", "Function f()\n For i = 1 To 2 Do NPrint(i)\nEndFunction\nf()\nNPrint(i)\n")]
#[case::operator("a.hws", &with_callback("SetMetaTable(t, {__add = g})", "NPrint(t + t)"))]
#[case::index("a.hws", &with_callback("SetMetaTable(t, {__newindex = g})", "t.x = 1"))]
#[case::printing("a.hws", &with_callback("SetMetaTable(t, {__tostring = g})", "NPrint(t)"))]
#[case::through_a_call("a.hws", &with_callback("SetMetaTable(t, {__unm = Function() g() EndFunction})", "NPrint(-t)"))]
#[case::stored_callback("a.hws", &with_callback("t.order = g", "Sort({1, 2}, t.order)"))]
#[case::event("a.hws", &with_callback("SetInterval(1, g, 10)", "WaitEvent"))]
#[case::error_handler("a.hws", &with_callback("RaiseOnError(g)", "LoadBrush(1, \"a\")"))]
#[case::unread_reader(
    "a.hws",
    "@INCLUDE \"b.hwa\"\nFunction f()\n n = 1\n Return(n)\nEndFunction\n"
)]
#[case("a.g", "func f\n{\n   str name\n}\n")]
#[case("a.j", "nothing f() {\n group g = CreateGroup()\n DestroyGroup(g) }\n")]
#[case("a.j", "nothing f() {\n vblock {\n  group g = CreateGroup()\n  DestroyGroup(g)\n }\n}\n")]
#[case(
    "a.j",
    "define SPARE = {\n integer spare\n}\nnothing f() {\n SPARE\n}\nnothing g() {\n SPARE\n}\n"
)]
fn an_unsafe_change_is_not_offered_as_a_fix(#[case] name: &str, #[case] source: &str) {
    let file = SourceFile::new(name, source);
    let report = purview::check(file.clone(), &mut Vec::new(), &Options::default());
    assert!(report.diagnostics().len() > 0 && !report.has_errors(), "{}", report.render(false));
    assert_eq!(report.fixed(&file), None);
}
