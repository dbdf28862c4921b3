//! A grammar in the form that CKY needs: each rule has two phrases, one phrase, or one word.

use crate::engine::automaton::{Automaton, Finish, Prefix, Slot};
use crate::support::Groups;

/// A smaller grammar is parsed quickly enough by the chart.
const FEWEST_RULES: usize = 1000;
/// In a treebank grammar, about half of the phrases have several rules. In a sparse grammar that was only put in Chomsky normal
/// form, nearly all are helpers with one. There, the chart is several times as fast.
const LEAST_SHARE_WITH_SEVERAL_RULES: f64 = 0.3;

/// A symbol's number among those that have rows.
pub(super) type Place = u32;

/// A rule, with its symbols as places. A unit rule has no `right`.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub(super) parent: Place,
    pub(super) left: Place,
    pub(super) right: Option<Place>,
    pub(super) finish: Finish,
}

pub(crate) struct BinaryRules {
    /// The non-terminals that the start symbol leads to.
    pub(super) symbols: Vec<Slot>,
    /// So many of the first can cover several tokens. The others are parts of speech, and have rows of width 1 alone.
    pub(super) phrases: usize,
    /// For each non-terminal, its place in `symbols`.
    pub(super) places: Vec<Option<Place>>,
    pub(super) start: Place,
    /// The rules with two children. Those with the same children stand together.
    pub(super) binary: Vec<Rule>,
    /// The rules with one child. Those that make a symbol come before those that use it.
    pub(super) units: Vec<Rule>,
    /// Both kinds again, for each left side.
    pub(super) by_parent: Groups<Rule>,
    /// Whether the grammar is of the kind on which this path beats the chart.
    pub(crate) is_dense: bool,
}

/// A rule before its symbols have places.
struct Found {
    parent: Slot,
    first: Slot,
    second: Option<Slot>,
    finish: Finish,
}

impl BinaryRules {
    /// The rules, unless the grammar has a longer rule, an empty one, a word beside another child, or a cycle.
    pub(crate) fn of(automaton: &Automaton) -> Option<Self> {
        if automaton.has_empty_rules {
            return None;
        }
        let (mut symbols, mut found) = walk_from_start(automaton)?;
        let same_span = automaton.same_span();
        if same_span.has_cycles() {
            return None;
        }
        found.sort_by_key(|rule| same_span.rank(rule.parent));
        let mut is_phrase = vec![false; automaton.nonterminals];
        for rule in &found {
            is_phrase[rule.parent.index()] |= rule.second.is_some();
        }
        for rule in &found {
            is_phrase[rule.parent.index()] |= is_phrase[rule.first.index()];
        }
        symbols.sort_by_key(|symbol| !is_phrase[symbol.index()]);
        let phrases = symbols.partition_point(|symbol| is_phrase[symbol.index()]);
        let mut places = vec![None; automaton.nonterminals];
        for (place, symbol) in (0..).zip(&symbols) {
            places[symbol.index()] = Some(place);
        }

        let place = |symbol: Slot| places[symbol.index()];
        let placed = |rule: &Found| {
            Some(Rule {
                parent: place(rule.parent)?,
                left: place(rule.first)?,
                right: rule.second.and_then(place),
                finish: rule.finish,
            })
        };
        let rules: Vec<Rule> = found.iter().map(placed).collect::<Option<_>>()?;
        let by_parent = Groups::new(
            symbols.len(),
            rules.iter().map(|&rule| (rule.parent as usize, rule)),
        );
        let (mut binary, units): (Vec<Rule>, _) =
            rules.into_iter().partition(|rule| rule.right.is_some());
        sort_by_children(&mut binary, phrases);
        let with_several_rules = by_parent
            .iter()
            .take(phrases)
            .filter(|rules| rules.len() > 1)
            .count();
        Some(Self {
            is_dense: binary.len() >= FEWEST_RULES
                && with_several_rules as f64 >= LEAST_SHARE_WITH_SEVERAL_RULES * phrases as f64,
            start: place(automaton.start)?,
            symbols,
            phrases,
            places,
            binary,
            units,
            by_parent,
        })
    }

    pub(super) fn is_phrase(&self, symbol: Place) -> bool {
        (symbol as usize) < self.phrases
    }
}

impl Rule {
    pub(super) fn has_same_children(&self, other: &Self) -> bool {
        (self.left, self.right) == (other.left, other.right)
    }
}

/// Where neighbours take the same number of turns in each loop, the processor foresees where the loops end. So the rules are
/// sorted by which children are phrases, and then by how many rules share those children.
fn sort_by_children(binary: &mut Vec<Rule>, phrases: usize) {
    binary.sort_unstable_by_key(|rule| (rule.left, rule.right, rule.parent));
    let is_phrase = |symbol: Place| (symbol as usize) < phrases;
    let mut groups: Vec<&[Rule]> = binary.chunk_by(Rule::has_same_children).collect();
    groups.sort_by_key(|rules| {
        let kind = [rules[0].left, rules[0].right.unwrap_or_default()].map(is_phrase);
        // Two phrases have many rows to fetch, so it matters more there that a left child's rules stay together.
        (kind, if kind == [true; 2] { 0 } else { rules.len() })
    });
    *binary = groups.concat();
}

/// The non-terminals that the start symbol leads to, and those of their rules that have no word.
fn walk_from_start(automaton: &Automaton) -> Option<(Vec<Slot>, Vec<Found>)> {
    let mut symbols = vec![automaton.start];
    let mut is_met = vec![false; automaton.nonterminals];
    is_met[automaton.start.index()] = true;
    let mut found = Vec::new();
    let mut next = 0;
    while let Some(&parent) = symbols.get(next) {
        next += 1;
        let known = found.len();
        add_rules(automaton, parent, &mut found)?;
        for rule in &found[known..] {
            for child in [rule.first].into_iter().chain(rule.second) {
                if !std::mem::replace(&mut is_met[child.index()], true) {
                    symbols.push(child);
                }
            }
        }
    }
    // The chart gives an item a node of its own if several first children lead to it, as in `A -> {B | C} D`.
    let needs_no_item = |symbol: &Slot| {
        automaton.openings(*symbol).iter().all(|opening| {
            automaton.is_nonterminal(opening.target)
                || matches!(opening.prefix, Prefix::ChildIsItem)
        })
    };
    symbols
        .iter()
        .all(needs_no_item)
        .then_some((symbols, found))
}

/// Reads the rules of `parent` off its automaton, unless one of them has the wrong form.
fn add_rules(automaton: &Automaton, parent: Slot, found: &mut Vec<Found>) -> Option<()> {
    for first in automaton.transitions(parent) {
        match (first.target == parent, first.symbol.is_terminal()) {
            // The rules for words are looked up as each sentence needs them.
            (true, true) => {}
            (true, false) => found.push(Found {
                parent,
                first: first.symbol,
                second: None,
                finish: first.finish,
            }),
            (false, true) => return None,
            (false, false) => {
                for second in automaton.transitions(first.target) {
                    if second.target != parent || second.symbol.is_terminal() {
                        return None;
                    }
                    found.push(Found {
                        parent,
                        first: first.symbol,
                        second: Some(second.symbol),
                        finish: second.finish,
                    });
                }
            }
        }
    }
    Some(())
}
