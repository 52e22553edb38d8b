//! An index of all functions, methods and operators, and the ranking of overloads.

use std::cmp::Reverse;

use ecow::EcoString;
use purview_core::graph::{ProgramPoint, ScopeGraph};
use purview_core::program::DeclarationId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::lower::catalog::{Catalog, FunctionKind};
use crate::lower::host;
use crate::lower::types::{ANY, FullType, TypeId, TypeTable, UINT};
use crate::syntax::starts_name;

/// Functions, methods and operators have separate namespaces.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Namespace {
    Function,
    /// Also holds properties and conversions.
    Method,
    Operator,
}

pub(crate) struct Overload {
    /// `None` for a built-in method or operator.
    pub(crate) declaration: Option<DeclarationId>,
    pub(crate) parameters: SmallVec<[FullType; 3]>,
    pub(super) returns: Option<FullType>,
    pub(crate) is_property: bool,
    /// If two overloads match equally well, the one with the higher order wins.
    order: usize,
}

/// The overloads of one name, grouped by the type of their first parameter so that a call need not
/// rank them all.
type OverloadSet = FxHashMap<Option<TypeId>, Vec<Overload>>;

#[derive(Default)]
pub(crate) struct Overloads([FxHashMap<EcoString, OverloadSet>; 3]);

/// The type of an argument, if that is known.
pub(crate) type Argument = Option<FullType>;

impl Namespace {
    /// The namespace of a name in the host's lists, and the name without its leading dot.
    pub(super) fn of_host_name(name: &str) -> (Self, &str) {
        match name.strip_prefix('.') {
            Some(name) => (Self::Method, name),
            None if starts_name(name) => (Self::Function, name),
            None => (Self::Operator, name),
        }
    }
}

impl Overload {
    /// `from` is `None` for a call by the virtual machine, which sees every overload.
    pub(crate) fn is_visible(&self, graph: &ScopeGraph, from: Option<ProgramPoint>) -> bool {
        self.declaration.zip(from).is_none_or(|(it, from)| graph.is_visible(it, from))
    }

    pub(super) fn is_exact(&self, arguments: &[Argument]) -> bool {
        let mut pairs = self.parameters.iter().zip(arguments);
        pairs.all(|(parameter, argument)| argument.is_some_and(|it| it.ty == parameter.ty))
    }
}

impl Overloads {
    pub(super) fn new(graph: &ScopeGraph, catalog: &Catalog, has_library: bool) -> Self {
        let (mut overloads, mut orders) = (Self::default(), 0..);
        let mut add = |namespace, name: &str, overload: Overload| {
            let name = graph.policy.general.equal_names.fold(name).into();
            let first = overload.parameters.first().map(|it| {
                if catalog.types.get(it.ty).is_unknown && namespace == Namespace::Function {
                    ANY
                } else {
                    bucket(it.ty)
                }
            });
            let overload_set = overloads.0[namespace as usize].entry(name).or_default();
            overload_set.entry(first).or_default().push(overload);
        };
        let full_type = |name: &str| TypeTable::built_in(name).map(FullType::from);
        let library = host::headers(host::LIBRARY_SIGNATURES).take_while(|_| !has_library);
        for (header, order) in host::headers(host::VM_SIGNATURES).chain(library).zip(&mut orders) {
            let (namespace, name) = Namespace::of_host_name(header.name);
            let declaration = catalog.host_functions.get(header.name).copied();
            let parameters = header.parameters.split(' ').filter_map(full_type).collect();
            let returns = full_type(header.returns);
            add(
                namespace,
                name,
                Overload { declaration, parameters, returns, is_property: false, order },
            );
        }
        let numbers = || host::TYPES.into_iter().filter(|it| host::is_number(it));
        for (from, to) in numbers().flat_map(|from| numbers().map(move |to| (from, to))) {
            let (parameters, returns) = (full_type(from).into_iter().collect(), full_type(to));
            let conversion =
                Overload { declaration: None, parameters, returns, is_property: false, order: 0 };
            add(Namespace::Method, to, conversion);
        }
        // A definition keeps the order of its forward declaration.
        let mut first_orders = FxHashMap::default();
        for ((&id, function), order) in catalog.functions.iter().zip(orders) {
            let namespace = match function.kind {
                FunctionKind::Subfunction => continue,
                FunctionKind::Plain | FunctionKind::Text => Namespace::Function,
                FunctionKind::Method | FunctionKind::Property => Namespace::Method,
                FunctionKind::Operator => Namespace::Operator,
            };
            let overload = Overload {
                declaration: Some(id),
                parameters: function.parameters.as_slice().into(),
                returns: function.returns,
                is_property: function.kind == FunctionKind::Property,
                order: *first_orders.entry(graph.original(id)).or_insert(order),
            };
            add(namespace, &function.name, overload);
        }
        overloads
    }

    /// The overloads that accept `arguments`, visible or not, the best first.
    pub(crate) fn applicable(
        &self,
        graph: &ScopeGraph,
        types: &TypeTable,
        (namespace, name): (Namespace, &str),
        arguments: &[Argument],
    ) -> SmallVec<[&Overload; 8]> {
        let mut scored = SmallVec::<[_; 8]>::new();
        let mut score =
            |it| scored.extend(match_score(types, it, arguments).map(|total| (total, it)));
        match (self.overload_set(graph, namespace, name), arguments.first()) {
            (Some(all), None) => all.get(&None).into_iter().flatten().for_each(score),
            (Some(all), Some(Some(first))) if !types.is_unread(first.ty) => {
                let buckets = types.bases(bucket(first.ty)).chain([ANY]);
                buckets.filter_map(|it| all.get(&Some(it))).flatten().for_each(score);
            }
            (Some(all), _) => all.values().flatten().for_each(&mut score),
            (None, _) => {}
        }
        scored.sort_by_key(|(total, it)| Reverse((*total, it.order)));
        scored.into_iter().map(|(_, it)| it).collect()
    }

    /// The methods of this name on the type `owner`, whatever their other parameters.
    pub(crate) fn methods<'a>(
        &'a self,
        graph: &ScopeGraph,
        types: &'a TypeTable,
        owner: TypeId,
        name: &str,
    ) -> impl Iterator<Item = &'a Overload> + use<'a> {
        let all = self.overload_set(graph, Namespace::Method, name);
        let buckets = types.bases(bucket(owner)).chain([ANY]);
        (buckets.filter_map(move |it| all?.get(&Some(it))).flatten())
            .filter(move |it| types.conversion_score(owner, it.parameters[0].ty) > 0)
    }

    /// The functions of this name, whatever their parameters.
    pub(super) fn functions<'a>(
        &'a self,
        graph: &ScopeGraph,
        name: &str,
    ) -> impl Iterator<Item = &'a Overload> + use<'a> {
        self.overload_set(graph, Namespace::Function, name)
            .into_iter()
            .flat_map(|it| it.values())
            .flatten()
    }

    fn overload_set(
        &self,
        graph: &ScopeGraph,
        namespace: Namespace,
        name: &str,
    ) -> Option<&OverloadSet> {
        self.0[namespace as usize].get(&*graph.policy.general.equal_names.fold(name))
    }
}

/// Numeric types share one group, because one may match a parameter of another.
fn bucket(ty: TypeId) -> TypeId {
    if ty.is_number() { UINT } else { ty }
}

/// `None` if the overload does not accept these arguments. An argument of unknown type matches any
/// parameter.
fn match_score(types: &TypeTable, overload: &Overload, arguments: &[Argument]) -> Option<u32> {
    if overload.parameters.len() != arguments.len() {
        return None;
    }
    let score = |(parameter, argument): (&FullType, &Argument)| {
        let Some(argument) = argument else { return Some(1) };
        if argument.ty != parameter.ty && parameter.ty != ANY && types.get(parameter.ty).is_unknown
        {
            return Some(1);
        }
        let has_other_items = argument.item.zip(parameter.item).is_some_and(|(given, wanted)| {
            types.conversion_score(given, wanted) == 0
                || wanted != ANY && given.size() != wanted.size()
        });
        Some(types.conversion_score(argument.ty, parameter.ty))
            .filter(|it| *it > 0 && !has_other_items)
    };
    overload.parameters.iter().zip(arguments).map(score).sum()
}
