//! Every function, method and operator by its name, and how well each suits a call.

use std::cmp::Reverse;

use ecow::EcoString;
use purview_core::graph::{ProgramPoint, ScopeGraph};
use purview_core::program::DeclarationId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::host;
use crate::runtime::{Catalog, FunctionKind};
use crate::syntax::starts_name;
use crate::types::{ANY, Shape, TypeId, TypeTable, UINT};

/// Names of different families never meet.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Family {
    Function,
    /// Properties and conversions too.
    Method,
    Operator,
}

pub(crate) struct Overload {
    /// `None` for a method or an operator of the host.
    pub(crate) declaration: Option<DeclarationId>,
    pub(crate) parameters: SmallVec<[Shape; 3]>,
    pub(super) returns: Option<Shape>,
    pub(crate) is_property: bool,
    /// Of two that suit a call equally, the one with the higher number wins.
    order: usize,
}

/// Those of one name, by their first parameters, so that a call does not weigh those of all types.
type Namesakes = FxHashMap<Option<TypeId>, Vec<Overload>>;

#[derive(Default)]
pub(crate) struct Overloads([FxHashMap<EcoString, Namesakes>; 3]);

/// The type of an argument, if that is known.
pub(crate) type Argument = Option<Shape>;

impl Family {
    /// Also gives the name without its dot. `name` is written as the host's lists write it.
    pub(super) fn of_listed(name: &str) -> (Self, &str) {
        match name.strip_prefix('.') {
            Some(name) => (Self::Method, name),
            None if starts_name(name) => (Self::Function, name),
            None => (Self::Operator, name),
        }
    }
}

impl Overload {
    /// `from` is `None` for the virtual machine, which sees all of them.
    pub(crate) fn is_visible(&self, graph: &ScopeGraph, from: Option<ProgramPoint>) -> bool {
        self.declaration.zip(from).is_none_or(|(it, from)| graph.is_visible(it, from))
    }

    pub(super) fn is_exact(&self, arguments: &[Argument]) -> bool {
        let mut pairs = self.parameters.iter().zip(arguments);
        pairs.all(|(parameter, argument)| argument.is_some_and(|it| it.kind == parameter.kind))
    }
}

impl Overloads {
    pub(super) fn new(graph: &ScopeGraph, catalog: &Catalog, has_library: bool) -> Self {
        let (mut overloads, mut orders) = (Self::default(), 0..);
        let mut add = |family, name: &str, overload: Overload| {
            let name = graph.policy.general.equal_names.fold(name).into();
            let first = overload.parameters.first().map(|it| {
                if catalog.types.get(it.kind).is_unknown && family == Family::Function {
                    ANY
                } else {
                    bucket(it.kind)
                }
            });
            let namesakes = overloads.0[family as usize].entry(name).or_default();
            namesakes.entry(first).or_default().push(overload);
        };
        let shape = |name: &str| TypeTable::built_in(name).map(Shape::from);
        let library = host::headers(host::LIBRARY).take_while(|_| !has_library);
        for (header, order) in host::headers(host::MACHINE).chain(library).zip(&mut orders) {
            let (family, name) = Family::of_listed(header.name);
            let declaration = catalog.host_functions.get(header.name).copied();
            let parameters = header.parameters.split(' ').filter_map(shape).collect();
            let returns = shape(header.returns);
            add(
                family,
                name,
                Overload { declaration, parameters, returns, is_property: false, order },
            );
        }
        let numbers = || host::TYPES.into_iter().filter(|it| host::is_number(it));
        for (from, to) in numbers().flat_map(|from| numbers().map(move |to| (from, to))) {
            let (parameters, returns) = (shape(from).into_iter().collect(), shape(to));
            let conversion =
                Overload { declaration: None, parameters, returns, is_property: false, order: 0 };
            add(Family::Method, to, conversion);
        }
        // A definition keeps the place of its announcement.
        let mut first_orders = FxHashMap::default();
        for ((&id, function), order) in catalog.functions.iter().zip(orders) {
            let family = match function.kind {
                FunctionKind::Subfunction => continue,
                FunctionKind::Plain | FunctionKind::Text => Family::Function,
                FunctionKind::Method | FunctionKind::Property => Family::Method,
                FunctionKind::Operator => Family::Operator,
            };
            let overload = Overload {
                declaration: Some(id),
                parameters: function.parameters.as_slice().into(),
                returns: function.returns,
                is_property: function.kind == FunctionKind::Property,
                order: *first_orders.entry(graph.original(id)).or_insert(order),
            };
            add(family, &function.name, overload);
        }
        overloads
    }

    /// Those that take `arguments`, visible or not, the best first.
    pub(crate) fn suited(
        &self,
        graph: &ScopeGraph,
        types: &TypeTable,
        (family, name): (Family, &str),
        arguments: &[Argument],
    ) -> SmallVec<[&Overload; 8]> {
        let mut weighed = SmallVec::<[_; 8]>::new();
        let mut weigh =
            |it| weighed.extend(weight(types, it, arguments).map(|weight| (weight, it)));
        match (self.namesakes(graph, family, name), arguments.first()) {
            (Some(all), None) => all.get(&None).into_iter().flatten().for_each(weigh),
            (Some(all), Some(Some(first))) if !types.is_unread(first.kind) => {
                let buckets = types.bases(bucket(first.kind)).chain([ANY]);
                buckets.filter_map(|it| all.get(&Some(it))).flatten().for_each(weigh);
            }
            (Some(all), _) => all.values().flatten().for_each(&mut weigh),
            (None, _) => {}
        }
        weighed.sort_by_key(|(weight, it)| Reverse((*weight, it.order)));
        weighed.into_iter().map(|(_, it)| it).collect()
    }

    /// The methods of this name that an object of the type `owner` has, whatever else they take.
    pub(crate) fn methods<'a>(
        &'a self,
        graph: &ScopeGraph,
        types: &'a TypeTable,
        owner: TypeId,
        name: &str,
    ) -> impl Iterator<Item = &'a Overload> + use<'a> {
        let all = self.namesakes(graph, Family::Method, name);
        let buckets = types.bases(bucket(owner)).chain([ANY]);
        (buckets.filter_map(move |it| all?.get(&Some(it))).flatten())
            .filter(move |it| types.suitability(owner, it.parameters[0].kind) > 0)
    }

    /// The functions of this name, whatever they take.
    pub(super) fn functions<'a>(
        &'a self,
        graph: &ScopeGraph,
        name: &str,
    ) -> impl Iterator<Item = &'a Overload> + use<'a> {
        self.namesakes(graph, Family::Function, name)
            .into_iter()
            .flat_map(|it| it.values())
            .flatten()
    }

    fn namesakes(&self, graph: &ScopeGraph, family: Family, name: &str) -> Option<&Namesakes> {
        self.0[family as usize].get(&*graph.policy.general.equal_names.fold(name))
    }
}

/// Numbers of one type may suit a parameter of another, so they are kept together.
fn bucket(kind: TypeId) -> TypeId {
    if kind.is_number() { UINT } else { kind }
}

/// `None` if it does not take these arguments. One of an unknown type suits any parameter.
fn weight(types: &TypeTable, overload: &Overload, arguments: &[Argument]) -> Option<u32> {
    if overload.parameters.len() != arguments.len() {
        return None;
    }
    let weigh = |(parameter, argument): (&Shape, &Argument)| {
        let Some(argument) = argument else { return Some(1) };
        if argument.kind != parameter.kind
            && parameter.kind != ANY
            && types.get(parameter.kind).is_unknown
        {
            return Some(1);
        }
        let has_other_items = argument.item.zip(parameter.item).is_some_and(|(given, wanted)| {
            types.suitability(given, wanted) == 0 || wanted != ANY && given.size() != wanted.size()
        });
        Some(types.suitability(argument.kind, parameter.kind))
            .filter(|it| *it > 0 && !has_other_items)
    };
    overload.parameters.iter().zip(arguments).map(weigh).sum()
}
