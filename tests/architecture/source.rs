//! Reads Rust source files as tokens, and finds the paths and items in them.

use std::fs;
use std::path::Path;

pub struct SourceFile {
    /// Relative to the crate's source folder, with `/` between its parts.
    pub name: String,
    /// Identifiers, `::`, `->` and single punctuation marks. Comments and literals are left out.
    pub tokens: Vec<String>,
}

/// A path that is written in a file, with each group of a `use` expanded.
pub struct WrittenPath {
    /// From the crate root, if the path starts with `crate`, `self` or `super`.
    pub segments: Vec<String>,
    /// The name that the path has if it is imported: its last segment, or the one after `as`.
    pub local_name: String,
}

/// Every Rust file under `folder`, which is relative to the workspace root.
pub fn read_folder(folder: &str) -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let (mut files, mut worklist) = (Vec::new(), vec![root.clone()]);
    while let Some(path) = worklist.pop() {
        if path.is_dir() {
            let entries = fs::read_dir(&path).expect("a readable folder");
            worklist.extend(entries.map(|entry| entry.expect("a readable entry").path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = path.strip_prefix(&root).expect("a path under the root").to_string_lossy();
            let text = fs::read_to_string(&path).expect("a readable file");
            files.push(SourceFile::new(&name.replace('\\', "/"), &text));
        }
    }
    assert!(!files.is_empty(), "{folder} has no Rust files");
    files.sort_by(|left, right| left.name.cmp(&right.name));
    files
}

impl SourceFile {
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.into(), tokens: tokenize(text) }
    }

    /// The path of the file's module. It is empty for the crate root.
    pub fn module_path(&self) -> Vec<&str> {
        let mut path: Vec<&str> = self.name.trim_end_matches(".rs").split('/').collect();
        if matches!(path[..], ["lib" | "main"] | [.., "mod"]) {
            path.pop();
        }
        path
    }

    /// The paths that start with `crate`, `self` or `super`, and in the crate root every `use`.
    pub fn internal_paths(&self) -> Vec<WrittenPath> {
        let (mut paths, mut module) = (Vec::new(), self.module_path());
        // For each open brace, whether it starts an inline module.
        let mut braces = Vec::new();
        let mut index = 0;
        while index < self.tokens.len() {
            let starts_path = matches!(self.token(index), "crate" | "self" | "super")
                || (module.is_empty() && self.token_before(index, 1) == "use");
            if starts_path && self.token(index + 1) == "::" {
                let prefix = module.iter().map(|segment| segment.to_string()).collect();
                index = self.read_path(index, prefix, &mut paths);
                continue;
            }
            match self.token(index) {
                "{" => {
                    let is_module = self.token_before(index, 2) == "mod";
                    module.extend(is_module.then(|| self.token(index - 1)));
                    braces.push(is_module);
                }
                "}" if braces.pop() == Some(true) => _ = module.pop(),
                _ => {}
            }
            index += 1;
        }
        paths
    }

    /// The names of the structs and enums that the file declares.
    pub fn declared_types(&self) -> impl Iterator<Item = &str> {
        let declarations = self.tokens.windows(2).filter(|it| it[0] == "struct" || it[0] == "enum");
        declarations.map(|it| it[1].as_str())
    }

    /// The names of the types for which the file has an `impl` block without a trait.
    pub fn inherent_impls(&self) -> impl Iterator<Item = &str> {
        let starts_impl = |index: &usize| {
            self.token(*index) == "impl"
                && matches!(self.token_before(*index, 1), "" | "{" | "}" | ";" | "]")
        };
        (0..self.tokens.len()).filter(starts_impl).filter_map(|start| {
            let (mut depth, mut name) = (0, None);
            for token in &self.tokens[start + 1..] {
                match (token.as_str(), depth) {
                    ("<", _) => depth += 1,
                    (">", _) => depth -= 1,
                    ("for", 0) => return None,
                    ("{" | "where", 0) => break,
                    (word, 0) => name = Some(word),
                    _ => {}
                }
            }
            name
        })
    }

    /// Reads one path or group of paths, and returns the index of the token after it.
    fn read_path(
        &self,
        mut index: usize,
        mut segments: Vec<String>,
        paths: &mut Vec<WrittenPath>,
    ) -> usize {
        loop {
            match self.token(index) {
                "{" => {
                    while !matches!(self.token(index), "}" | "") {
                        index += 1;
                        if self.token(index) != "}" {
                            index = self.read_path(index, segments.clone(), paths);
                        }
                    }
                    return index + 1;
                }
                "crate" => segments.clear(),
                "super" => _ = segments.pop(),
                "self" => {}
                segment => segments.push(segment.into()),
            }
            if self.token(index + 1) != "::" {
                break;
            }
            index += 2;
        }
        let end = if self.token(index + 1) == "as" { index + 2 } else { index };
        paths.push(WrittenPath { segments, local_name: self.token(end).into() });
        end + 1
    }

    fn token(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", String::as_str)
    }

    fn token_before(&self, index: usize, distance: usize) -> &str {
        index.checked_sub(distance).map_or("", |index| self.token(index))
    }
}

fn tokenize(mut text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        if let Some(rest) = skip_comment_or_literal(text) {
            text = rest;
            continue;
        }
        let length = match text.find(|it: char| !it.is_alphanumeric() && it != '_') {
            _ if text.starts_with("::") || text.starts_with("->") => 2,
            Some(0) => first.len_utf8(),
            word_end => word_end.unwrap_or(text.len()),
        };
        tokens.extend((!first.is_whitespace()).then(|| text[..length].to_owned()));
        text = &text[length..];
    }
    tokens
}

/// The rest of `text`, if it starts with a comment, a string or a character literal.
fn skip_comment_or_literal(text: &str) -> Option<&str> {
    fn after<'t>(text: &'t str, end: &str) -> &'t str {
        text.split_once(end).map_or("", |(_, rest)| rest)
    }
    if text.starts_with("//") {
        return Some(after(text, "\n"));
    } else if let Some(body) = text.strip_prefix("/*") {
        return Some(after(body, "*/"));
    } else if let Some(rest) = text.strip_prefix('r').or(text.strip_prefix("br")) {
        let body = rest.trim_start_matches('#');
        let hashes = &rest[..rest.len() - body.len()];
        return Some(after(body.strip_prefix('"')?, &format!("\"{hashes}")));
    }
    let mut characters = text.chars();
    let quote = characters.next().filter(|it| matches!(it, '"' | '\''))?;
    let is_lifetime =
        quote == '\'' && !text.starts_with("'\\") && text.chars().nth(2) != Some('\'');
    if is_lifetime {
        return None;
    }
    while let Some(character) = characters.next().filter(|it| *it != quote) {
        if character == '\\' {
            characters.next();
        }
    }
    Some(characters.as_str())
}
