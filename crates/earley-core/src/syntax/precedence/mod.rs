//! Precedence, by rewriting the rules, so that a losing tree is never built.
//!
//! With `%left '+'` and a tighter `%left '*'`, the rule `E -> E '*' E` must not have a sum at the right edge of its
//! first child, nor at the left edge of its last. So each child becomes a *copy* of E that lacks the rules that are
//! *banned* there, and passes the ban down that edge:
//!
//! ```text
//! E  -> E '+' E1 | E1 '*' E2 | 'n'
//! E1 ->            E1 '*' E2 | 'n'
//! E2 ->                        'n'
//! ```
//!
//! Trees show each copy as E, and each rewritten rule keeps the number of the written one. So the chart, the weights
//! and the forest need to know nothing of all this.

mod alternatives;
mod conflicts;
mod copies;
mod edges;

use crate::syntax::diagnostic::Problem;
use crate::syntax::rules::RuleSet;

/// The rules to compile in place of `rules`, which get the copies as further non-terminals.
/// Declarations that have no effect are added to `notes`.
pub(crate) fn narrow(rules: &mut RuleSet, notes: &mut Vec<Problem>) -> Result<RuleSet, Problem> {
    let alternatives = alternatives::of(rules)?;
    let mut edges = edges::Edges::new(rules.nonterminals.len(), &alternatives);
    let bans = conflicts::settle(rules, &alternatives, &mut edges, notes);
    copies::rewrite(rules, &alternatives, &bans, &mut edges)
}
