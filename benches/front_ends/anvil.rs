//! Generated Anvil programs, since no real ones could be found. They are the same on every run.

use std::fmt::{Result, Write};

use purview::SourceFile;

const TOTAL_BYTES: usize = 2_000_000;

const NOUNS: [&str; 16] = [
    "order", "customer", "price", "item", "page", "session", "total", "row", "title", "account",
    "message", "index", "query", "stock", "address", "user",
];
const VERBS: [&str; 8] = ["load", "render", "update", "find", "check", "format", "store", "count"];
const OPERATORS: [&str; 5] = ["+", "-", "*", "&", "%"];
const COMPARISONS: [&str; 4] = ["==", "!=", "<", ">="];

pub(crate) fn programs() -> Vec<SourceFile> {
    let (mut writer, mut programs, mut bytes) = (Writer::default(), Vec::new(), 0);
    while bytes < TOTAL_BYTES {
        writer.module(programs.len()).expect("a string takes any text");
        bytes += writer.text.len();
        let name = format!("generated/{}.anvil", programs.len());
        programs.push(SourceFile::new(name, std::mem::take(&mut writer.text)));
    }
    programs
}

#[derive(Default)]
struct Writer {
    text: String,
    random: u64,
    depth: usize,
    /// The variables in scope. Each scope drops its own when it ends.
    variables: Vec<String>,
    functions: Vec<String>,
    classes: Vec<String>,
    definitions: usize,
}

impl Writer {
    fn module(&mut self, number: usize) -> Result {
        self.definitions = 0;
        self.classes.clear();
        self.functions = vec!["io.write".into()];
        self.block(&format!("module site{number}"), |this| {
            this.line("import anvil.io;")?;
            this.line("const PAGE_SIZE = 4 * 5, TITLE = \"Catalogue\";")?;
            this.line("var visits = 0;")?;
            this.variables.push("module.visits".into());
            (0..10 + this.below(50)).try_for_each(|_| match this.below(10) {
                0 | 1 => this.variable("var"),
                2 | 3 => this.class(),
                4 => this.namespace(),
                _ => this.function("function"),
            })
        })?;
        self.variables.clear();
        Ok(())
    }

    fn namespace(&mut self) -> Result {
        let head = format!("namespace util.{}_tools", self.pick(&NOUNS));
        self.scope(&head, |this| {
            this.variable("var")?;
            this.function("function")
        })
    }

    fn class(&mut self) -> Result {
        let name = self.fresh_name(&["Basic", "Cached", "Remote"]);
        let base = self.classes.last().map(|base| format!(" extends {base}"));
        let base = base.filter(|_| self.below(2) == 0).unwrap_or_default();
        self.scope(&format!("class {name}{base}"), |this| {
            this.variable("static var")?;
            this.function("static function")?;
            (0..1 + this.below(4)).try_for_each(|_| this.variable("var"))?;
            let member = this.variables.last().cloned().unwrap_or_default();
            this.block(&format!("function {name}({member})"), |this| {
                this.line("super();")?;
                this.line(&format!("this.{member} = {member};"))
            })?;
            (0..1 + this.below(5)).try_for_each(|_| this.function("function"))
        })?;
        self.classes.push(name);
        Ok(())
    }

    fn variable(&mut self, keywords: &str) -> Result {
        let (name, value) = (self.fresh_name(&["last", "first", "default"]), self.expression(1));
        self.line(&format!("{keywords} {name} = {value};"))?;
        self.variables.push(name);
        Ok(())
    }

    fn function(&mut self, keywords: &str) -> Result {
        let (name, first) = (self.fresh_name(&VERBS), self.below(NOUNS.len() - 3));
        let parameters = &NOUNS[first..first + 1 + self.below(3)];
        writeln!(self.text)?;
        self.line(&format!("/* Works out the {} for one request. */", parameters[0]))?;
        self.scope(&format!("{keywords} {name}({})", parameters.join(", ")), |this| {
            this.variables.extend(parameters.iter().map(|it| it.to_string()));
            (0..2 + this.below(7)).try_for_each(|_| this.statement(2))?;
            let result = this.expression(1);
            this.line(&format!("return {result};"))
        })?;
        self.functions.push(name);
        Ok(())
    }

    /// `levels` is how many more blocks may nest in it.
    fn statement(&mut self, levels: usize) -> Result {
        let (variable, noun, value) =
            (self.variable_in_scope(), self.pick(&NOUNS), self.expression(2));
        let body =
            |this: &mut Self| (0..1 + this.below(3)).try_for_each(|_| this.statement(levels - 1));
        match self.below(if levels == 0 { 10 } else { 15 }) {
            kind @ 0..=3 => {
                self.variables.push(noun.into());
                self.line(&format!("{}{noun} = {value};", if kind == 0 { "var " } else { "" }))
            }
            4 => self.line(&format!("{variable} += {value};")),
            5 => self.line(&format!("{variable}.add({value});")),
            6 => self.line(&format!("println \"<td>${{{variable}}}</td>\";")),
            7 => self.line(&format!("// The {noun} may have changed since the last request.")),
            8 => {
                self.line(&format!("{noun} = \\{{ foreach (var each; {variable}) each.{noun} }};"))
            }
            9 => self.line(&format!(
                "{variable}.sort(function (a, b) {{ return a.{noun} - b.{noun}; }});"
            )),
            10 | 11 => {
                let comparison = self.pick(&COMPARISONS);
                self.block(&format!("if ({variable} {comparison} {value})"), body)?;
                if self.below(3) == 0 { self.block("else", body) } else { Ok(()) }
            }
            12 => {
                self.variables.push(noun.into());
                self.block(&format!("foreach (key; var {noun}; {variable})"), body)
            }
            13 => self.block("for (i = 0; i < PAGE_SIZE; i += 1)", body),
            _ => {
                self.block("try", body)?;
                self.block("catch (var failure)", |this| this.line("println TITLE, failure;"))
            }
        }
    }

    fn expression(&mut self, levels: usize) -> String {
        match self.below(if levels == 0 { 6 } else { 11 }) {
            0 => self.below(500).to_string(),
            1 => format!("\"no such {}\"", self.pick(&NOUNS)),
            2 => format!("{}.{}", self.variable_in_scope(), self.pick(&NOUNS)),
            3..=5 => self.variable_in_scope(),
            6 | 7 => {
                let (left, operator) = (self.expression(levels - 1), self.pick(&OPERATORS));
                format!("{left} {operator} {}", self.expression(levels - 1))
            }
            8 if !self.classes.is_empty() => {
                let (index, argument) = (self.below(self.classes.len()), self.expression(0));
                format!("new {}({argument})", self.classes[index])
            }
            _ => {
                let (index, argument) =
                    (self.below(self.functions.len()), self.expression(levels - 1));
                format!("{}({argument})", self.functions[index])
            }
        }
    }

    fn scope(&mut self, head: &str, inside: impl FnOnce(&mut Self) -> Result) -> Result {
        let (variables, functions) = (self.variables.len(), self.functions.len());
        self.block(head, inside)?;
        self.variables.truncate(variables);
        self.functions.truncate(functions);
        Ok(())
    }

    fn block(&mut self, head: &str, inside: impl FnOnce(&mut Self) -> Result) -> Result {
        self.line(&format!("{head} {{"))?;
        self.depth += 1;
        inside(self)?;
        self.depth -= 1;
        self.line("}")
    }

    fn line(&mut self, line: &str) -> Result {
        writeln!(self.text, "{:width$}{line}", "", width = 2 * self.depth)
    }

    /// A variable in scope. Recent ones are likelier, as they are in real code.
    fn variable_in_scope(&mut self) -> String {
        let reach = self.variables.len().min(8);
        let back = self.below(reach);
        self.variables[self.variables.len() - 1 - back].clone()
    }

    fn fresh_name(&mut self, starts: &[&'static str]) -> String {
        self.definitions += 1;
        format!("{}_{}{}", self.pick(starts), self.pick(&NOUNS), self.definitions)
    }

    fn pick(&mut self, words: &[&'static str]) -> &'static str {
        words[self.below(words.len())]
    }

    /// A linear congruential generator, with Knuth's constants.
    fn below(&mut self, bound: usize) -> usize {
        self.random =
            self.random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.random >> 33) as usize % bound
    }
}
