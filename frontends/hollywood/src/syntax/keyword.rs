//! The reserved words.

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(ascii_case_insensitive)]
pub(crate) enum Keyword {
    And,
    Block,
    Break,
    Case,
    Const,
    Continue,
    Default,
    Dim,
    DimStr,
    Do,
    Else,
    ElseIf,
    EndBlock,
    EndFunction,
    EndIf,
    EndSwitch,
    FallThrough,
    False,
    For,
    Forever,
    Function,
    Global,
    Gosub,
    Goto,
    If,
    In,
    Label,
    Local,
    Next,
    Nil,
    Not,
    Or,
    Repeat,
    Return,
    Step,
    Switch,
    Then,
    To,
    True,
    Until,
    Wend,
    While,
    Xor,
}

impl Keyword {
    /// For a keyword that ends a block, the keyword that starts the block's statement.
    pub(crate) fn opener(self) -> Option<Self> {
        Some(match self {
            Self::Else | Self::ElseIf | Self::EndIf => Self::If,
            Self::Case | Self::Default | Self::EndSwitch => Self::Switch,
            Self::Until | Self::Forever => Self::Repeat,
            Self::Wend => Self::While,
            Self::Next => Self::For,
            Self::EndBlock => Self::Block,
            Self::EndFunction => Self::Function,
            _ => return None,
        })
    }

    /// Whether parsing can resume at this keyword after an error.
    pub(crate) fn is_recovery_point(self) -> bool {
        use Keyword::{And, False, In, Nil, Not, Or, Step, To, True, Xor};
        !matches!(self, And | False | In | Nil | Not | Or | Step | To | True | Xor)
    }
}

#[cfg(test)]
mod tests {
    use pest::Parser;
    use strum::IntoEnumIterator;

    use super::Keyword;
    use crate::syntax::{Grammar, Rule};

    #[test]
    fn the_grammar_reserves_each_keyword_but_no_longer_name() {
        for keyword in Keyword::iter() {
            assert!(Grammar::parse(Rule::name, &keyword.to_string()).is_err(), "{keyword}");
            assert!(Grammar::parse(Rule::name, &format!("{keyword}$")).is_ok(), "{keyword}");
        }
    }
}
