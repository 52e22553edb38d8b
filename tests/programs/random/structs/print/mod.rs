//! Writes the model as source, and picks at random among equivalent notations.

mod declarations;
mod expressions;
mod statements;

use super::layout::{Item, Section, SectionKind};
use super::model::{Dialect, Local, Program, StructId, StructKind, Type};
use crate::random::rng::Rng;

/// The library's name sorts first, so it is emitted above all other code.
const PRELUDE: &str = "globals
endglobals

library Aid
    function Show takes integer n returns integer
        call BJDebugMsg(I2S(n))
        return n
    endfunction
    function Bit takes boolean b returns integer
        if b then
            return 1
        endif
        return 0
    endfunction
endlibrary
";

struct Printer<'a> {
    rng: &'a Rng,
    program: &'a Program,
    text: String,
    indent: usize,
    /// The declaration that is being printed.
    item: Option<Item>,
    locals: &'a [Local],
}

pub fn program(rng: &Rng, program: &Program) -> String {
    let mut printer =
        Printer { rng, program, text: PRELUDE.into(), indent: 0, item: None, locals: &[] };
    program.layout.sections.iter().for_each(|it| printer.section(it));
    program.steps.iter().for_each(|it| printer.item(Item::Function(*it)));
    printer.line("function main takes nothing returns nothing");
    printer.indented(|printer| {
        printer.line("call InitBlizzard()");
        for step in &program.steps {
            printer.line(format!("call {}()", program.routines[*step].name));
        }
    });
    printer.line("endfunction");
    printer.text
}

impl Printer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text += &format!("{}{}\n", "    ".repeat(self.indent), line.as_ref());
    }

    fn indented(&mut self, contents: impl FnOnce(&mut Self)) {
        self.indent += 1;
        contents(self);
        self.indent -= 1;
    }

    /// Prints a block in braces, or closed by `end` and the keyword.
    fn block(&mut self, header: &str, keyword: &str, contents: impl FnOnce(&mut Self)) {
        let has_braces = self.writes_cjass();
        self.line(if has_braces { format!("{header} {{") } else { header.into() });
        self.indented(contents);
        self.line(if has_braces { "}".into() } else { format!("end{keyword}") });
    }

    fn is_mixed(&self) -> bool {
        self.program.dialect == Dialect::Mixed
    }

    /// Chooses the notation at random on each call.
    fn writes_cjass(&self) -> bool {
        self.is_mixed() && self.rng.percent(60)
    }

    /// A word and a space that cJass may leave out.
    fn optional(&self, word: &str) -> String {
        if self.writes_cjass() { String::new() } else { format!("{word} ") }
    }

    fn section(&mut self, section: &Section) {
        let items = |printer: &mut Self| section.items.iter().for_each(|it| printer.item(*it));
        let keyword = match section.kind {
            SectionKind::Library => "library",
            SectionKind::Scope => "scope",
            SectionKind::TopLevel => return items(self),
        };
        let mut header = format!("{keyword} {}", section.name);
        if let Some(initializer) = section.initializer {
            header += &format!(" initializer {}", self.program.routines[initializer].name);
        }
        if !section.requires.is_empty() {
            let word = self.rng.pick(&["requires", "uses", "needs"]);
            header += &format!(" {word} {}", section.requires.join(", "));
        }
        self.block(&header, keyword, items);
    }

    fn owner(&self) -> Option<StructId> {
        if let Some(Item::Struct(id)) = self.item { Some(id) } else { None }
    }

    /// A public name may go without its prefix in its own section, from its declaration on.
    fn name(&self, item: Item) -> String {
        let layout = &self.program.layout;
        let is_in_scope = self.item.is_some_and(|here| {
            layout.section_of(item).is_some_and(|it| it.items.contains(&here))
                && !layout.is_above(here, item)
        });
        match is_in_scope && self.rng.percent(70) {
            true => self.program.declared_name(item).into(),
            false => self.program.full_name(item),
        }
    }

    fn struct_name(&self, id: StructId) -> String {
        match self.program.structs[id].kind {
            StructKind::Module => "thistype".into(),
            StructKind::Interface => self.name(Item::Struct(id)),
            _ if self.owner() == Some(id) && self.rng.percent(60) => "thistype".into(),
            _ => self.name(Item::Struct(id)),
        }
    }

    fn type_name(&self, ty: Type) -> String {
        match ty {
            Type::Integer => "integer".into(),
            Type::Boolean => "boolean".into(),
            Type::Instance(id) => self.struct_name(id),
            Type::DynamicArray(id) => self.name(Item::DynamicArray(id)),
            Type::Function(id) => self.name(Item::FunctionInterface(id)),
        }
    }
}
