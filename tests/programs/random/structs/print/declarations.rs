//! Prints globals, types, structs, and the headers of routines.

use super::Printer;
use crate::random::structs::code::Value;
use crate::random::structs::layout::Item;
use crate::random::structs::model::{
    Access, Dispatch, DynamicArray, Field, Local, Member, MemberKind, RoutineId, Shape, StructId,
    StructKind, Type,
};

impl Printer<'_> {
    pub(super) fn item(&mut self, item: Item) {
        let program = self.program;
        self.item = Some(item);
        let name = program.declared_name(item);
        let public = if program.layout.public.contains(&item) { "public " } else { "" };
        match item {
            Item::Struct(id) => self.structure(id, public),
            Item::Function(id) => self.routine(id, public, ""),
            Item::Global(id) => {
                let global = &program.globals[id];
                let line = format!("{public}{}", self.stored(name, global.ty, global.shape));
                if self.writes_cjass() {
                    return self.line(line);
                }
                self.line("globals");
                self.indented(|printer| printer.line(line));
                self.line("endglobals");
            }
            Item::DynamicArray(id) => {
                let DynamicArray { element, length, cells, .. } = program.dynamic_arrays[id];
                let cells = cells.map_or(String::new(), |it| format!(", {it}"));
                let element = self.type_name(element);
                self.line(format!("{public}type {name} extends {element} array[{length}{cells}]"));
            }
            Item::FunctionInterface(id) => {
                let signature = &program.function_interfaces[id].signature;
                let parameters = (signature.parameters.iter().enumerate())
                    .map(|(position, &ty)| Local { name: format!("p{position}"), ty });
                let signature = self.signature(&Vec::from_iter(parameters), signature.result);
                self.line(format!("{public}function interface {name} {signature}"));
            }
        }
    }

    fn structure(&mut self, id: StructId, public: &str) {
        let (program, declared) = (self.program, &self.program.structs[id]);
        let size = declared.size.map_or(String::new(), |it| format!("[{it}]"));
        let (keyword, rest) = match (declared.kind, declared.parent) {
            (_, Some(parent)) => ("struct", format!(" extends {}", self.struct_name(parent))),
            (StructKind::Plain, _) => ("struct", size),
            (StructKind::ExtendsArray, _) => ("struct", format!(" extends array {size}")),
            (StructKind::Interface, _) => ("interface", size),
            (StructKind::Module, _) => ("module", size),
        };
        let header = format!("{public}{keyword} {}{}", declared.name, rest.trim_end());
        let members = || declared.members.iter().map(|it| &program.members[*it]);
        let mut routines = vec![
            (declared.create, "static ".into(), ""),
            (declared.destroy, String::new(), ""),
            (declared.on_destroy, String::new(), ""),
            (declared.on_init, "private static ".into(), ""),
            (declared.less, String::new(), "operator "),
            (declared.equal, String::new(), "operator "),
        ];
        for member in members() {
            let word =
                if matches!(member.kind, MemberKind::Accessor { .. }) { "operator " } else { "" };
            routines.extend(
                member.routines().into_iter().map(|it| (Some(it), modifiers(member), word)),
            );
        }
        self.block(&header, keyword, |printer| {
            for module in &declared.modules {
                printer.line(format!("implement {}", printer.name(Item::Struct(*module))));
            }
            for member in members() {
                if let Some(field) = member.field() {
                    printer.field(member, field);
                }
            }
            for (routine, modifiers, word) in printer.rng.shuffled(routines) {
                if let Some(routine) = routine {
                    printer.routine(routine, &modifiers, word);
                }
            }
        });
    }

    fn field(&mut self, member: &Member, field: &Field) {
        let this = [Local { name: "this".into(), ty: Type::Instance(member.owner) }];
        let in_default = Printer { text: String::new(), locals: &this, ..*self };
        let declaration = match &field.default {
            _ if member.is_static => self.stored(&member.name, field.ty, field.shape),
            Some(value) => {
                format!(
                    "{} = {}",
                    self.variable(&member.name, field.ty, field.shape),
                    in_default.value(value)
                )
            }
            None => self.variable(&member.name, field.ty, field.shape),
        };
        let delegate = if field.is_delegate { "delegate " } else { "" };
        self.line(format!("{}{delegate}{declaration}", modifiers(member)));
    }

    /// A global or a static member, which is unset unless it is given a value.
    fn stored(&self, name: &str, ty: Type, shape: Shape) -> String {
        let variable = self.variable(name, ty, shape);
        if shape == Shape::Scalar {
            format!("{variable} = {}", self.value(&Value::zero(ty)))
        } else {
            variable
        }
    }

    fn variable(&self, name: &str, ty: Type, shape: Shape) -> String {
        let ty = self.type_name(ty);
        match shape {
            Shape::Scalar => format!("{ty} {name}"),
            Shape::Unsized if self.writes_cjass() => format!("{ty} {name}[]"),
            Shape::Unsized => format!("{ty} array {name}"),
            Shape::Sized(size) => format!("{ty} {}{name}[{size}]", self.optional("array")),
            Shape::Grid { width, height } => format!("{ty} array {name}[{width}][{height}]"),
        }
    }

    /// `word`, such as `operator `, is printed before the name.
    fn routine(&mut self, id: RoutineId, modifiers: &str, word: &str) {
        let (program, routine) = (self.program, &self.program.routines[id]);
        let first = usize::from(routine.locals.first().is_some_and(|it| it.name == "this"));
        let parameters = &routine.locals[first..][..routine.signature.parameters.len()];
        let (name, result) = (&routine.name, routine.signature.result);
        let keyword = if routine.owner.is_some() { "method" } else { "function" };
        let is_cjass = self.writes_cjass() && routine.defaults.is_none();
        let header = match is_cjass {
            true => format!(
                "{modifiers}{} {word}{name}({})",
                self.result(result),
                self.parameters(parameters)
            ),
            false => {
                format!("{modifiers}{keyword} {word}{name} {}", self.signature(parameters, result))
            }
        };
        if routine.owner.is_some_and(|it| program.structs[it].kind == StructKind::Interface) {
            let defaults = routine.defaults.map(|number| match result {
                None => " defaults nothing".into(),
                Some(Type::Boolean) => format!(" defaults {}", number != 0),
                Some(_) => format!(" defaults {number}"),
            });
            return self.line(header + &defaults.unwrap_or_default());
        }
        self.line(if is_cjass { header + " {" } else { header });
        self.locals = &routine.locals;
        self.indented(|printer| printer.body(&routine.body));
        self.locals = &[];
        self.line(if is_cjass { "}".into() } else { format!("end{keyword}") });
    }

    fn signature(&self, parameters: &[Local], result: Option<Type>) -> String {
        let parameters =
            if parameters.is_empty() { "nothing".into() } else { self.parameters(parameters) };
        format!("takes {parameters} returns {}", self.result(result))
    }

    pub(super) fn parameters(&self, parameters: &[Local]) -> String {
        let parameters =
            parameters.iter().map(|it| format!("{} {}", self.type_name(it.ty), it.name));
        Vec::from_iter(parameters).join(", ")
    }

    pub(super) fn result(&self, result: Option<Type>) -> String {
        result.map_or("nothing".into(), |it| self.type_name(it))
    }
}

fn modifiers(member: &Member) -> String {
    let words = [
        (member.access == Access::Private, "private "),
        (member.access == Access::Readonly, "readonly "),
        (member.is_static, "static "),
        (member.dispatch == Dispatch::Stub, "stub "),
    ];
    words.into_iter().filter(|(applies, _)| *applies).map(|(_, word)| word).collect()
}
