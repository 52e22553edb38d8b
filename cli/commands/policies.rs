//! `purview policies`: lists and prints policies.

use purview::Policy;

use crate::arguments::Policies;
use crate::config::policy;
use crate::output::terminal;
use crate::{FatalError, Status};

pub(crate) fn policies(arguments: &Policies) -> Result<Status, FatalError> {
    let named: Vec<Policy> =
        arguments.names.iter().map(|it| policy(it)).collect::<Result<_, _>>()?;
    let text = match (named.as_slice(), arguments.table) {
        ([], false) => {
            let width = Policy::all().map(|it| it.name().len()).max().unwrap_or_default();
            Policy::all().map(|it| format!("{:width$}  {}\n", it.name(), it.summary())).collect()
        }
        ([], true) => Policy::table(&Vec::from_iter(Policy::all())),
        ([one], false) => one.to_toml(),
        _ => Policy::table(&named),
    };
    terminal::print(text.as_bytes()).map(|()| Status::Success)
}
