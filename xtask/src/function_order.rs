//! Orders a WebAssembly module's functions by name, and then by size. The copies of a generic
//! function that are most alike then stand together, where gzip finds what they share.

use std::convert::Infallible;

use anyhow::Result;
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionSectionReader, KnownCustom, Name, Parser,
    Payload, TypeRef,
};

/// The result has no custom sections, and so no names.
pub(crate) fn sort_by_name(module: &[u8]) -> Result<Vec<u8>> {
    let Functions { imported, names, sizes } = functions(module)?;
    let mut old_indices: Vec<usize> = (0..names.len()).collect();
    old_indices[imported..].sort_by_key(|&it| (without_hash(names[it]), sizes[it - imported]));
    let mut new_indices = vec![0; names.len()];
    old_indices.iter().zip(0..).for_each(|(&old, new)| new_indices[old] = new);
    let defined = old_indices[imported..].iter().map(|it| it - imported).collect();
    let mut sorted = Module::new();
    Order { defined, new_indices }.parse_core_module(&mut sorted, Parser::new(0), module)?;
    Ok(sorted.finish())
}

/// wasm-bindgen has demangled the names, and left `::h` and 16 digits at the end of each.
fn without_hash(name: &str) -> &str {
    name.rsplit_once("::h").filter(|(_, hash)| hash.len() == 16).map_or(name, |(start, _)| start)
}

struct Functions<'a> {
    imported: usize,
    /// The imported functions come first.
    names: Vec<&'a str>,
    /// Those of the other functions.
    sizes: Vec<usize>,
}

fn functions(module: &[u8]) -> Result<Functions<'_>> {
    let (mut imported, mut names, mut sizes) = (0, Vec::new(), Vec::new());
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(section) => {
                for import in section.into_imports() {
                    imported += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::FunctionSection(section) => {
                names = vec![""; imported + section.count() as usize];
            }
            Payload::CodeSectionEntry(body) => sizes.push(body.range().len()),
            Payload::CustomSection(section) => {
                let KnownCustom::Name(parts) = section.as_known() else { continue };
                for part in parts {
                    let Name::Function(functions) = part? else { continue };
                    for function in functions {
                        let function = function?;
                        names[function.index as usize] = function.name;
                    }
                }
            }
            _ => {}
        }
    }
    Ok(Functions { imported, names, sizes })
}

struct Order {
    /// The old places of the functions that the module defines, in their new order.
    defined: Vec<usize>,
    new_indices: Vec<u32>,
}

impl Reencode for Order {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Result<u32, Error> {
        Ok(self.new_indices[old as usize])
    }

    fn parse_function_section(
        &mut self,
        sorted: &mut FunctionSection,
        section: FunctionSectionReader,
    ) -> Result<(), Error> {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.defined.iter().for_each(|&it| _ = sorted.function(types[it]));
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        sorted: &mut CodeSection,
        section: CodeSectionReader,
    ) -> Result<(), Error> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for place in self.defined.clone() {
            self.parse_function_body(sorted, bodies[place].clone())?;
        }
        Ok(())
    }

    fn parse_custom_section(
        &mut self,
        _: &mut Module,
        _: CustomSectionReader,
    ) -> Result<(), Error> {
        Ok(())
    }
}
