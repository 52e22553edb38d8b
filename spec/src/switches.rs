//! The axes that a learner can switch one at a time, with each value in plain words.

pub struct Switch {
    /// The key in a policy file, with the tables that lead to it.
    pub path: &'static str,
    /// The start of a sentence, which the words of each value complete.
    pub subject: &'static str,
    /// Each as TOML, and in words.
    pub values: &'static [(&'static str, &'static str)],
}

pub const ALL: &[Switch] = &[
    Switch {
        path: "scopes",
        subject: "a new scope starts",
        values: &[
            (
                r#"["block", "arm", "loop-header", "loop-body", "alternative", "guarded-sentence"]"#,
                "at each block, arm, loop and alternative",
            ),
            (
                r#"["function-body", "block", "arm", "loop-body", "alternative", "guarded-sentence"]"#,
                "at each body and arm, but not at a loop's header",
            ),
            ("[]", "only at a function"),
        ],
    },
    Switch {
        path: "declarations.local.home",
        subject: "a local belongs to",
        values: &[
            (r#""innermost""#, "the nearest scope"),
            (r#""function""#, "its whole function"),
            (r#""program""#, "the whole program"),
        ],
    },
    Switch {
        path: "declarations.local.visible",
        subject: "a local is visible",
        values: &[
            (r#""after-statement""#, "only after the statement that declares it"),
            (r#""from-declaration""#, "from its declaration on, even in its own initial value"),
            (r#""whole-scope""#, "in its whole scope, even above its declaration"),
        ],
    },
    Switch {
        path: "declarations.local.storage",
        subject: "a local is created",
        values: &[
            (r#""at-declaration""#, "each time its declaration runs"),
            (r#""at-block-entry""#, "each time its block is entered"),
            (r#""once-per-call""#, "once for each call of its function"),
            (r#""once-per-program""#, "once, for the whole program"),
        ],
    },
    Switch {
        path: "declarations.local.same-scope",
        subject: "declaring a name again in one scope",
        values: &[
            (r#""hides""#, "creates a new variable"),
            (r#""same-variable""#, "means the same variable"),
            (r#""error""#, "is an error"),
        ],
    },
    Switch {
        path: "declarations.local.may-not-hide",
        subject: "a local may hide",
        values: &[
            ("[]", "anything"),
            (
                r#"["leading-local", "function-local", "block-local", "loop-variable", "static", "type"]"#,
                "no other local of its function",
            ),
        ],
    },
    Switch {
        path: "declarations.local.initialized",
        subject: "a local gets its initial value",
        values: &[
            (r#""in-place""#, "where it is written"),
            (r#""literal-at-entry""#, "when its scope starts, if that is a literal"),
        ],
    },
    Switch {
        path: "declarations.static.storage",
        subject: "a static is created",
        values: &[
            (r#""once-per-program""#, "once, for the whole program"),
            (r#""once-per-call""#, "again for each call"),
        ],
    },
    Switch {
        path: "unknown-write",
        subject: "assigning to an undeclared name",
        values: &[
            (r#""global""#, "sets a global"),
            (r#""local""#, "creates a local"),
            (r#""error""#, "is an error"),
        ],
    },
    Switch {
        path: "unknown-read",
        subject: "reading an undeclared name",
        values: &[
            (r#""global""#, "reads a global"),
            (r#""local""#, "creates an empty local"),
            (r#""error""#, "is an error"),
        ],
    },
    Switch {
        path: "writes-reach-outer",
        subject: "an assignment in a function",
        values: &[
            ("true", "can change a variable outside it"),
            ("false", "never changes a variable outside it"),
        ],
    },
    Switch {
        path: "nested-functions",
        subject: "a nested function",
        values: &[
            (r#""shared""#, "shares the locals around it"),
            (r#""nothing""#, "sees none of the locals around it"),
        ],
    },
    Switch {
        path: "nested-functions-have-own-frame",
        subject: "the variables of a nested function belong to",
        values: &[("true", "each of its calls"), ("false", "the function around it")],
    },
    Switch {
        path: "closing-condition-sees-body",
        subject: "the test at the end of a loop",
        values: &[("true", "sees the body's locals"), ("false", "does not see the body's locals")],
    },
    Switch {
        path: "lone-alternative-reaches-on",
        subject: "the locals of a sentence with one alternative",
        values: &[("true", "reach later sentences"), ("false", "end with it")],
    },
    Switch {
        path: "unassigned",
        subject: "before its first assignment, a variable",
        values: &[
            (r#""nothing""#, "holds “no value”"),
            (r#""zero""#, "holds zero"),
            (r#""junk""#, "must not be read"),
        ],
    },
    Switch {
        path: "unset-global",
        subject: "reading a global that was never set",
        values: &[(r#""nothing""#, "gives “no value”"), (r#""error""#, "stops the program")],
    },
    Switch {
        path: "equal-names",
        subject: "two spellings are one name",
        values: &[
            (r#""exact""#, "only if they are the same"),
            (r#""ignoring-case""#, "whatever their case"),
            (r#""by-words""#, "if they have the same words"),
        ],
    },
];
