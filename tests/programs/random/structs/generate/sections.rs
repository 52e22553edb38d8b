//! Distributes the declarations among libraries, scopes and the top level, in any order.

use super::declarations::add_routine;
use crate::random::rng::Rng;
use crate::random::structs::layout::{Item, Layout, Section, SectionKind};
use crate::random::structs::model::{Program, Routine};

pub fn arrange(rng: &Rng, program: &mut Program) {
    let mut sections: Vec<Section> = Vec::new();
    let names = rng.shuffled(["Core", "Extra", "Zone", "base", "misc"]);
    for name in names.into_iter().take(rng.number(1..=5) as usize) {
        let kind = rng.pick(&[SectionKind::Library, SectionKind::Scope, SectionKind::TopLevel]);
        let required = sections.iter().filter(|it| {
            kind == SectionKind::Library && it.kind == SectionKind::Library && rng.percent(50)
        });
        let requires = required.map(|it| it.name.clone()).collect();
        let initializer = (kind != SectionKind::TopLevel && rng.percent(50)).then(|| {
            add_routine(
                rng,
                program,
                Routine { name: format!("Start{name}"), ..Routine::default() },
            )
        });
        sections.push(Section {
            name: name.into(),
            kind,
            requires,
            items: Vec::new(),
            initializer,
        });
    }
    let items = ((0..program.structs.len()).map(Item::Struct))
        .chain((0..program.globals.len()).map(Item::Global))
        .chain((0..program.dynamic_arrays.len()).map(Item::DynamicArray))
        .chain((0..program.function_interfaces.len()).map(Item::FunctionInterface))
        .chain(program.functions.iter().copied().map(Item::Function));
    let mut public = Vec::new();
    for item in rng.shuffled(items) {
        let section = rng.choose(&mut sections).expect("there is a section");
        section.items.push(item);
        if section.kind != SectionKind::TopLevel && rng.percent(20) {
            public.push(item);
        }
    }
    for section in &mut sections {
        section.items.extend(section.initializer.map(Item::Function));
    }
    program.layout = Layout { sections: rng.shuffled(sections), public };
}
