//! Writes lowered functions, with their lambdas and statics above them.

use std::fmt::Write;

use super::Writer;
use crate::assemble::tree::FunctionKind;
use crate::ir::{Expr, Function, Global, Piece};
use crate::syntax::ast::{FunctionId, Signature};
use crate::syntax::line::{Construct, Line};

impl Writer<'_> {
    /// `header`, if present, belongs to the last of `functions`. The others are lambdas.
    pub(super) fn functions(&mut self, header: Option<&Line>, functions: &[FunctionId]) {
        let (model, is_in_struct) = (self.model, self.is_in_struct());
        // A function cannot be inside a `globals` block, so the block is closed and reopened around
        // it.
        let reopens_globals =
            !functions.is_empty() && self.open.pop_if(|it| *it == Construct::Globals).is_some();
        if reopens_globals {
            self.text("endglobals");
        }
        for &id in functions {
            let source = &model.tree.functions[id];
            let (function, statics) = self.lowerer.function(id, is_in_struct);
            self.globals(statics);
            self.static_arrays(id);
            let (keyword, footer) =
                if is_in_struct { ("method", "endmethod") } else { ("function", "endfunction") };
            let (header, footer) = match source.kind {
                FunctionKind::Injection(_) => {
                    (format!("//! inject {}", &model.text[source.signature.name]), "//! endinject")
                }
                FunctionKind::Lambda | FunctionKind::Callback(_) => {
                    let modifier = if is_in_struct { "static " } else { "" };
                    (
                        format!(
                            "{modifier}{keyword} {}{}",
                            function.name,
                            self.prototype(&source.signature)
                        ),
                        footer,
                    )
                }
                _ => (
                    header
                        .map(|line| self.header(line, keyword, &source.signature))
                        .unwrap_or_default(),
                    footer,
                ),
            };
            self.push(Piece::Function { header, function, footer });
        }
        if reopens_globals {
            self.text("globals");
            self.open.push(Construct::Globals);
        }
    }

    /// Writes the static arrays of `function`. Its lambdas come first, and have already taken
    /// theirs.
    fn static_arrays(&mut self, function: FunctionId) {
        let model = self.model;
        let body = &model.tree.functions[function].body;
        let inside = self.static_arrays.extract_if(body.opener.start..body.closer.end, |_, _| true);
        for (_, id) in inside.collect::<Vec<_>>() {
            let variable = &model.tree.variables[id].variable;
            let (type_name, name) =
                (&model.text[variable.type_name.span], &model.variables[id].name);
            let mut parts = vec![Expr::global(format!("{type_name} array {name}"))];
            parts.extend(self.sizes(variable));
            self.declare_variables(vec![Piece::Line(Expr::Verbatim(parts))]);
        }
    }

    pub(super) fn globals(&mut self, globals: Vec<Global>) {
        self.declare_variables(globals.into_iter().map(Piece::Global).collect());
    }

    /// In a struct they become static members, so that each struct that implements a module has its
    /// own.
    fn declare_variables(&mut self, declarations: Vec<Piece>) {
        if declarations.is_empty() {
            return;
        }
        if !self.is_in_struct() {
            self.text("globals");
            self.pieces.extend(declarations.into_iter().map(|it| (self.open.len() + 1, it)));
            return self.text("endglobals");
        }
        for declaration in declarations {
            self.push(match declaration {
                Piece::Global(global) => Piece::Global(Global {
                    type_name: format!("private static {}", global.type_name).into(),
                    ..global
                }),
                Piece::Line(line) => {
                    Piece::Line(Expr::Verbatim(vec![Expr::global("private static "), line]))
                }
                other => other,
            });
        }
    }

    pub(super) fn plain_function(&mut self, function: Function) {
        let header = format!("function {} takes nothing returns nothing", function.name);
        self.push(Piece::Function { header, function, footer: "endfunction" });
    }

    pub(super) fn header(&self, line: &Line, keyword: &str, signature: &Signature) -> String {
        let operator = if signature.is_operator { "operator " } else { "" };
        let name = self.model.text[signature.name].replace(' ', "");
        format!(
            "{}{keyword} {operator}{name}{}",
            super::lines::modifiers(line.modifiers),
            self.prototype(signature)
        )
    }

    fn prototype(&self, signature: &Signature) -> String {
        let text = self.model.text;
        if signature.is_partial {
            return String::new();
        }
        let parameters: Vec<String> = signature
            .parameters
            .iter()
            .map(|it| format!("{} {}", &text[it.type_name.span], &text[it.name]))
            .collect();
        let takes =
            if parameters.is_empty() { "nothing".to_owned() } else { parameters.join(", ") };
        if self.open.last() == Some(&Construct::Interface) && &text[signature.name] == "create" {
            // JassHelper rejects a return type here.
            return format!(" takes {takes}");
        }
        let mut prototype = format!(
            " takes {takes} returns {}",
            signature.returns.map_or("nothing", |it| &text[it.span])
        );
        if let Some(default) = &signature.default {
            let _ = write!(
                prototype,
                " defaults {}",
                default.as_ref().map_or("nothing", |it| &text[it.span])
            );
        }
        prototype
    }
}
