//! The page for one program, with every answer inside it.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use purview_spec::switches;
use serde_json::json;

use super::offsets::Offsets;
use super::rules::{self, Rules};
use super::{MOST_STEPS, Refusal, Subject};
use crate::{Language, Loader, Options, Policy, Report, SourceFile, threads};

/// Once the answers are this large, further rules are left out.
const MOST_BYTES: usize = 12 << 20;
const VIEWS: [&str; 3] = ["source", "steps", "column"];

/// One HTML file, and what is wrong with the program. An error says why there is no page.
pub fn handout(
    main: SourceFile,
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<(String, Report), String> {
    let language = options.language_of(&main);
    let own = options.policy_for(language);
    let options = Options { most_steps: MOST_STEPS, ..options.clone() };
    threads::run(|| {
        Handout {
            subject: Subject { main, loader, options },
            answers: IndexSet::new(),
            keys: BTreeMap::new(),
        }
        .write(language, own)
    })
}

struct Handout<'a> {
    subject: Subject<'a>,
    /// Many rules give the same answer.
    answers: IndexSet<String>,
    keys: BTreeMap<String, usize>,
}

impl Handout<'_> {
    fn write(mut self, language: Language, mut own: Policy) -> Result<(String, Report), String> {
        let mut policies: Vec<Policy> = Policy::all().collect();
        if !policies.contains(&own) {
            if Policy::built_in(own.name()).is_some() {
                own.0.name += "-changed";
            }
            policies.push(own.clone());
        }
        if language == Language::Cjass {
            self.add("compile", "compile")?;
        }
        let plain = |name: &str| Rules { policy: name.into(), ..Rules::default() };
        let switched = switches::ALL.iter().flat_map(|switch| {
            let values = (0..switch.values.len()).map(|it| rules::value_name(switch, it));
            values.map(|value| Rules {
                switches: [(switch.path.into(), value)].into(),
                ..plain(own.name())
            })
        });
        let names =
            [own.name(), language.name()].into_iter().chain(policies.iter().map(Policy::name));
        for (index, rules) in names.map(plain).chain(switched).enumerate() {
            if index >= 2 && self.answers.iter().map(String::len).sum::<usize>() > MOST_BYTES {
                break;
            }
            self.subject.options.policy = Some(rules.policy(language, Some(&own))?);
            let switches: String =
                rules.switches.iter().map(|(path, value)| format!(" {path}:{value}")).collect();
            for route in VIEWS {
                self.add(route, &format!("{route} {}{switches}", rules.policy))?;
            }
        }
        self.subject.options.policy = Some(own.clone());
        let workspace = self.subject.check();
        let file = self.subject.main.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let mut start = super::start(&policies);
        start["handout"] = json!({
            "source": Offsets::new(workspace.sources()).text(),
            "language": language.name(),
            "policy": own.name(),
            "autoFlush": self.subject.options.auto_flush,
            "keys": self.keys,
            "answers": Vec::from_iter(&self.answers),
        });
        Ok((purview_backends::page::html(file, &start.to_string()), workspace.resolution.report))
    }

    /// The page can turn `--auto-flush` on and off, so cJass gets an answer for both.
    fn add(&mut self, route: &str, key: &str) -> Result<(), String> {
        let asked = std::mem::replace(&mut self.subject.options.auto_flush, false);
        self.store(route, key.into())?;
        if self.subject.language() == Language::Cjass {
            self.subject.options.auto_flush = true;
            self.store(route, format!("{key} auto-flush"))?;
        }
        self.subject.options.auto_flush = asked;
        Ok(())
    }

    fn store(&mut self, route: &str, key: String) -> Result<(), String> {
        if !self.keys.contains_key(&key) {
            let answer = match self.subject.answer(route) {
                Ok(answer) => answer.to_string(),
                Err(Refusal::Unreasonable(why)) => return Err(why),
                Err(Refusal::NoSuchQuestion) => return Ok(()),
            };
            self.keys.insert(key, self.answers.insert_full(answer).0);
        }
        Ok(())
    }
}
