//! Generates cJass programs of blocks and loops that terminate and never read an unset variable.

/// There are few names, so that sibling blocks share names and locals hide globals.
const NAMES: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];
const FUNCTIONS: usize = 4;
const MAX_DEPTH: usize = 3;

const PRELUDE: &str = "integer a = 3
location b = null
integer calls = 0
integer array cells
integer Show(integer n) { BJDebugMsg(I2S(n)); return n }
integer Where(location l) {
    if (l == null) { return -1 }
    return R2I(GetLocationX(l))
}
location NewLocation(integer n) { return Location(ModuloInteger(n, 100), 0) }
";

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Integer,
    Location,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// A global or a parameter, which a block local may hide.
    Outer,
    Local,
    /// A loop counter, which only its own loop assigns.
    Counter,
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    role: Role,
}

struct Generator {
    random: fastrand::Rng,
    text: String,
    visible: Vec<Variable>,
    /// The return types of the functions generated so far.
    callable: Vec<Type>,
    returns: Type,
    depth: usize,
    loops: usize,
    fresh_names: usize,
}

pub fn program(seed: u64) -> String {
    let mut generator = Generator {
        random: fastrand::Rng::with_seed(seed),
        text: PRELUDE.into(),
        visible: Vec::new(),
        callable: Vec::new(),
        returns: Type::Integer,
        depth: 0,
        loops: 0,
        fresh_names: 0,
    };
    (0..FUNCTIONS).for_each(|_| generator.function());
    generator.line("nothing main() {");
    for (index, ty) in generator.callable.clone().into_iter().enumerate() {
        for argument in 0..3 {
            generator.line("    calls = 0");
            generator
                .line(format!("    Show({})", ty.as_integer(format!("F{index}({argument}, b)"))));
        }
    }
    generator.text + "}\n"
}

impl Type {
    fn name(self) -> &'static str {
        if self == Self::Integer { "integer" } else { "location" }
    }

    fn as_integer(self, value: String) -> String {
        if self == Self::Integer { value } else { format!("Where({value})") }
    }
}

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.random.usize(..limit)
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn any_type(&mut self) -> Type {
        self.pick(&[Type::Integer, Type::Location])
    }

    fn line(&mut self, line: impl AsRef<str>) {
        self.text += &format!("{}{}\n", "    ".repeat(self.depth), line.as_ref());
    }

    fn function(&mut self) {
        let outer = [
            ("a", Type::Integer),
            ("b", Type::Location),
            ("c", Type::Integer),
            ("d", Type::Location),
        ];
        self.visible =
            outer.map(|(name, ty)| Variable { name: name.into(), ty, role: Role::Outer }).into();
        self.returns = self.any_type();
        self.line(format!(
            "{} F{}(integer c, location d) {{",
            self.returns.name(),
            self.callable.len()
        ));
        self.depth = 1;
        (0..self.below(3)).for_each(|_| self.declaration());
        // Calls in nested loops would otherwise multiply.
        let early = if self.returns == Type::Integer { "0" } else { "null" };
        self.line(format!("if (++calls > 8) {{ return {early} }}"));
        (0..3 + self.below(5)).for_each(|_| self.statement());
        let result = self.value(self.returns, 2);
        self.line(format!("return {result}"));
        self.depth = 0;
        self.line("}");
        self.callable.push(self.returns);
    }

    fn block(&mut self, opener: String) {
        let outer = self.visible.clone();
        self.line(opener);
        self.depth += 1;
        (0..1 + self.below(4)).for_each(|_| self.statement());
        self.depth -= 1;
        self.visible = outer;
    }

    fn statement(&mut self) {
        let line = match self.below(if self.depth < MAX_DEPTH + 1 { 15 } else { 11 }) {
            0..=2 => return self.declaration(),
            3 | 4 => format!("Show({})", self.value(Type::Integer, 2)),
            5 => match self.variable(Type::Location, true) {
                Some(lvalue) => format!("{lvalue} = {}", self.value(Type::Location, 2)),
                None => return,
            },
            6 => format!(
                "{} {} {}",
                self.lvalue(),
                self.pick(&["=", "+=", "-=", "*="]),
                self.value(Type::Integer, 2)
            ),
            7 => format!("{}{}", self.lvalue(), self.pick(&["++", "--"])),
            8 => format!("if ({}) {{ return {} }}", self.condition(1), self.value(self.returns, 2)),
            9 if self.loops > 0 => format!("exitwhen {}", self.condition(1)),
            9 | 10 if self.below(4) == 0 => "flush locals".into(),
            9 | 10 => format!("Show(Where({}))", self.value(Type::Location, 0)),
            11 => {
                self.block("vblock {".into());
                "}".into()
            }
            12 | 13 => return self.branch(),
            _ => return self.loop_statement(),
        };
        self.line(line);
    }

    fn declaration(&mut self) {
        let (ty, is_static, name) = (self.any_type(), self.below(5) == 0, self.pick(&NAMES));
        let is_taken = self.visible.iter().any(|it| it.name == name && it.role != Role::Outer);
        // Statics and function-level locals are visible in the whole function, so they need unique
        // names.
        let name =
            if is_static || is_taken || self.depth == 1 { self.fresh_name() } else { name.into() };
        self.visible.retain(|it| it.name != name);
        if is_static {
            let value = self.pick(if ty == Type::Integer {
                &["", " = 7", " = Show(calls)"]
            } else {
                &["", " = null", " = NewLocation(calls)"]
            });
            self.line(format!("static {} {name}{value}", ty.name()));
        } else {
            let (value, is_split) = (self.value(ty, 2), self.below(5) == 0);
            let again = if is_split { format!("; {name}") } else { String::new() };
            self.line(format!("{} {name}{again} = {value}", ty.name()));
        }
        self.visible.push(Variable { name, ty, role: Role::Local });
    }

    fn fresh_name(&mut self) -> String {
        self.fresh_names += 1;
        format!("v{}", self.fresh_names)
    }

    fn branch(&mut self) {
        for keyword in ["if", "} elseif"].into_iter().take(1 + self.below(2)) {
            let condition = self.condition(1);
            self.block(format!("{keyword} ({condition}) {{"));
        }
        if self.below(2) == 0 {
            self.block("} else {".into());
        }
        self.line("}");
    }

    fn loop_statement(&mut self) {
        let (name, iterations, form) = (self.fresh_name(), self.below(4), self.below(3));
        let (opener, closer) = match form {
            0 => (
                format!("for (integer {name} = 0; {name} < {iterations}; {name}++) {{"),
                "}".into(),
            ),
            1 => (format!("while ({name}++ < {iterations}) {{"), "}".into()),
            _ => ("do {".into(), format!("}} whilenot (++{name} >= {iterations})")),
        };
        if form > 0 {
            self.line(format!("integer {name} = 0"));
        }
        self.visible.push(Variable { name, ty: Type::Integer, role: Role::Counter });
        self.loops += 1;
        self.block(opener);
        self.loops -= 1;
        self.visible.pop();
        self.line(closer);
    }

    fn variable(&mut self, ty: Type, is_assigned: bool) -> Option<String> {
        let is_suitable =
            |it: &&Variable| it.ty == ty && !(is_assigned && it.role == Role::Counter);
        let names: Vec<String> =
            self.visible.iter().filter(is_suitable).map(|it| it.name.clone()).collect();
        (!names.is_empty()).then(|| self.pick(&names))
    }

    fn lvalue(&mut self) -> String {
        let variable = self.variable(Type::Integer, true).filter(|_| self.below(5) > 0);
        variable
            .unwrap_or_else(|| format!("cells[ModuloInteger({}, 4)]", self.value(Type::Integer, 0)))
    }

    fn value(&mut self, ty: Type, depth: usize) -> String {
        let callees: Vec<usize> =
            (0..self.callable.len()).filter(|it| self.callable[*it] == ty).collect();
        let inner = depth.saturating_sub(1);
        match (self.below(if depth == 0 { 3 } else { 9 }), ty) {
            (0 | 1, _) if let Some(name) = self.variable(ty, false) => name,
            (0..=2, Type::Integer) => (self.below(12) as i32 - 2).to_string(),
            (0..=2, Type::Location) => "null".into(),
            (3, _) if !callees.is_empty() => {
                format!(
                    "F{}({}, {})",
                    self.pick(&callees),
                    self.value(Type::Integer, inner),
                    self.value(Type::Location, inner)
                )
            }
            (_, Type::Location) => format!("NewLocation({})", self.value(Type::Integer, inner)),
            (3 | 4, _) => format!(
                "({} {} {})",
                self.value(ty, inner),
                self.pick(&["+", "-", "*"]),
                self.value(ty, inner)
            ),
            (5, _) => format!("({}{})", self.lvalue(), self.pick(&["++", "--"])),
            (6, _) => format!("({}{})", self.pick(&["++", "--"]), self.lvalue()),
            (7, _) => format!("Show({})", self.value(ty, inner)),
            _ => format!("Where({})", self.value(Type::Location, inner)),
        }
    }

    fn condition(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 3 } else { 5 }) {
            0 if let Some(name) = self.variable(Type::Location, false) => {
                format!("{name} {} null", self.pick(&["==", "!="]))
            }
            0..=2 => format!(
                "{} {} {}",
                self.value(Type::Integer, 1),
                self.pick(&["<", ">", "==", "!="]),
                self.value(Type::Integer, 1)
            ),
            3 => format!("!({})", self.condition(0)),
            _ => format!(
                "({}) {} ({})",
                self.condition(0),
                self.pick(&["&&", "||"]),
                self.condition(0)
            ),
        }
    }
}
