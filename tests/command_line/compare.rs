//! `purview compare`

use serde_json::{Value, json};

use crate::project::Project;

const SOURCE: &str = "Local x = 1
Local same = 5
Block
    Local x = x + same
    NPrint(x)
EndBlock
NPrint(x)";

fn column(row: &Value, field: &str) -> Value {
    row["cells"].as_array().expect("a list").iter().map(|it| it[field].clone()).collect()
}

#[test]
fn rows_that_differ_name_their_axes() {
    let project = Project::with(&[("a.hws", SOURCE)]);
    let comparison = project
        .run("compare a.hws --policies hollywood,gentee,anvil,cjass --format json")
        .exits(0)
        .json();
    let rows = comparison["rows"].as_array().unwrap();
    let places: Vec<_> = rows.iter().map(|it| json!([it["line"], it["column"]])).collect();
    assert_eq!(json!(places), json!([[4, 11], [4, 15], [5, 12], [null, null]]));
    assert_eq!(column(&rows[0], "kind"), json!(["declares", "declares", "declared", "error"]));
    assert_eq!(rows[0]["cells"][3]["rule"], "cjass/no-shadowing");
    assert_eq!(rows[0]["cells"][3]["causes"][0]["key"], "may-not-hide");
    assert_eq!(
        rows[1]["cells"][1]["causes"][0]["values"],
        json!(["after-statement", "from-declaration"])
    );
    assert_eq!(column(&rows[3], "output"), json!(["6\n1\n", "5\n1\n", "6\n6\n", null]));
    let keys: Vec<_> =
        rows[3]["cells"][2]["causes"].as_array().unwrap().iter().map(|it| &it["key"]).collect();
    assert_eq!(keys, ["scopes"]);
}

#[test]
fn the_files_own_policy_comes_first() {
    let project = Project::with(&[("a.hws", SOURCE)]);
    let policies = |flags: &str| {
        project.run(&format!("compare a.hws --format json{flags}")).json()["policies"].clone()
    };
    assert_eq!(policies(""), json!(["hollywood", "cjass", "gentee", "anvil", "o42a"]));
    assert_eq!(policies(" --policies c"), json!(["hollywood", "c"]));
    assert_eq!(policies(" --policy lua --policies c"), json!(["lua", "c"]));
    project.run("compare a.hws --policies lua").exits(0).prints("agree on every name");
}

#[test]
fn a_kept_axis_causes_no_difference() {
    let project = Project::with(&[("a.hws", "Local Total = 1 NPrint(total)")]);
    project.run("compare a.hws --policies lua").exits(0).prints("`equal-names`");
    project.run("compare a.hws --policies lua --keep equal-names").exits(0).prints("agree");
    project.run("compare a.hws --keep names").exits(2).says("no axis named `names`");
}

#[test]
fn an_error_under_every_policy_is_reported_as_one() {
    let run = Project::with(&[("a.hws", "Local = 1")]).run("compare a.hws").exits(1);
    let run = run.says("hollywood/syntax").prints("Each of these policies rejects the program");
    assert!(!run.text().contains("agree"), "{}", run.text());
}

#[test]
fn output_stays_text_in_markdown() {
    let source = "Block Local x = \"a|<b>\" EndBlock\nNPrint(x)";
    let run =
        Project::with(&[("a.hws", source)]).run("compare a.hws --policies anvil --format markdown");
    run.exits(0).prints("\n\n    a|<b>\n\n").prints("| 2:8 x | global | line 1 (1) |");
}

#[test]
fn a_type_or_a_member_is_never_called_a_new_variable() {
    let source =
        "struct Box { integer size }\nBox box\nnothing main() { box = Box.create(); box.size = 4 }";
    let project = Project::with(&[("a.cj", source)]);
    let json = project.run("compare a.cj --policies cjass,hollywood --format json").json();
    let rows = json["rows"].as_array().expect("a list");
    let row = rows.iter().find(|it| it["name"] == "Box").expect("`Box` means `box` there");
    assert_eq!(column(row, "kind"), json!(["declared", "declared"]));
    assert_eq!(row["cells"][0]["declaration"]["line"], 1);
}

#[test]
fn a_cause_is_a_sentence_with_its_key() {
    let project = Project::with(&[("a.hws", SOURCE)]);
    let sentence = "a new scope does not start at a block";
    let run = project.run("compare a.hws --policies anvil").exits(0);
    run.prints(&format!("    6\n    6\n  Because {sentence} (`scopes`)."));
    let json = project.run("compare a.hws --policies anvil --format json").json();
    let sentences = &json["rows"][2]["cells"][1]["causes"][0]["sentences"];
    assert_eq!(*sentences, json!(["a new scope starts at a block", sentence]));
}

#[test]
fn a_run_that_was_cut_short_is_not_said_to_agree() {
    let project = Project::with(&[("a.hws", "Repeat Forever")]);
    let run = project.run("compare a.hws --policies lua --max-steps 100").exits(0);
    let run = run.prints("The run did not finish").prints("purview ends the run at line 1");
    assert!(!run.text().contains("error and output"), "{}", run.text());
}

#[test]
fn a_construct_that_a_language_lacks_is_noted() {
    let project =
        Project::with(&[("a.hws", "Local n = 1\nLocal f = Function() NPrint(n) EndFunction")]);
    let json = project.run("compare a.hws --policies hollywood,lua,c --format json").json();
    let note = json["notes"][0]["message"].as_str().unwrap();
    assert!(note.starts_with("Line 2 has an anonymous function, and c has no anonymous"), "{note}");
    assert_eq!((&json["notes"][0]["line"], &json["notes"][1]), (&json!(2), &Value::Null));
}

#[test]
fn a_function_that_is_declared_before_its_body_is_not_anonymous() {
    let source = "integer n = 1\nnothing f() { BJDebugMsg(I2S(n)) }\nnothing main() { f() }";
    let project = Project::with(&[("a.cj", source)]);
    let json = project.run("compare a.cj --policies cjass,c --format json").json();
    assert_eq!(json["notes"], json!([]));
    // PHP's named functions see no globals.
    project.run("check a.cj --policy php").says("a.cj:2:30");
}

#[test]
fn each_language_names_its_own_error() {
    let source = "Local n = 1\nFunction f()\n NPrint(n)\n Local n = 2\nEndFunction\nf()";
    let run = Project::with(&[("a.hws", source)]).run("compare a.hws --policies python,javascript");
    run.prints("line 3: UnboundLocalError").prints("line 3: ReferenceError");
}

#[test]
fn a_long_comparison_shows_what_differs_and_offers_the_rest() {
    let quiet =
        String::from_iter((0..20).map(|it| format!("Local v{it} Block Local v{it} EndBlock\n")));
    let source = format!("{quiet}For Local i = 1 To 30 NPrint(i) Next\n{SOURCE}");
    let project = Project::with(&[("a.hws", &source)]);
    let short = project.run("compare a.hws --policies anvil").exits(0);
    let short =
        short.prints("32 lines, with this difference:\n     32 | 6\n").prints("`--all`").text();
    assert!(short.lines().count() < 30, "{short}");
    project.run("compare a.hws --policies anvil --all").prints("v19");
}
