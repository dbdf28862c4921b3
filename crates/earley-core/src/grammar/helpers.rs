//! Checks that helpers are used as a forest can show them.
//!
//! A forest already has nodes for the first children of a rule, which trees never show. A helper's node is taken for
//! one of those, so it must stand where they do.

use petgraph::algo::toposort;
use petgraph::graph::DiGraph;

use crate::syntax::diagnostic::Problem;
use crate::syntax::rules::{Nonterminal, RuleSet, Symbol};

pub(super) fn misused(rules: &RuleSet, start: Nonterminal) -> Vec<Problem> {
    let mut errors = Vec::new();
    if rules.directives.helper.is_none() {
        return errors;
    }
    let helper = |symbol: Symbol| {
        symbol
            .nonterminal()
            .filter(|symbol| rules.is_helper(symbol.index()))
    };
    let mut blame = |symbol: Nonterminal, span, what: &str| {
        errors.push(Problem::error(
            "name",
            span,
            format!("{} is a helper, so it {what}", rules.name(symbol)),
        ));
    };
    for root in [Some(start), rules.directives.fallback]
        .into_iter()
        .flatten()
    {
        if rules.is_helper(root.index()) {
            blame(
                root,
                rules.mentions[root.index()],
                "cannot be a start symbol",
            );
        }
    }
    let mut only_children = Vec::new();
    for rule in &rules.rules {
        if let Some(misplaced) = rules
            .symbols(rule)
            .skip(usize::from(rule.is_plain))
            .find_map(helper)
        {
            blame(
                misplaced,
                rule.span,
                "must come first in a rule that has no group and no ? * +",
            );
        }
        if let [only] = rules.body(rule)
            && let Some(child) = only.symbol().and_then(helper)
        {
            only_children.push((rule.lhs.0, child.0));
        }
    }
    if let Err(cycle) = toposort(&DiGraph::<(), ()>::from_edges(only_children), None) {
        let member = cycle.node_id().index();
        blame(
            Nonterminal::new(member as u32),
            rules.mentions[member],
            "must not derive itself through other helpers alone",
        );
    }
    errors
}
