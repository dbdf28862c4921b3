//! The CYK algorithm, over a grammar in Chomsky normal form.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::recorder::{Halt, Recorder};
use super::trace::{Cell, Ending};
use crate::syntax::rules::{Nonterminal, Symbol};

pub(super) fn parse(recorder: &mut Recorder<'_>) -> Result<Ending, Halt> {
    let plain = recorder.plain;
    let tokens = recorder.lattice.len();
    let mut by_first: HashMap<Nonterminal, Vec<(Nonterminal, Nonterminal)>> = HashMap::new();
    for (lhs, rhs) in plain.all_rules() {
        if let [Symbol::Nonterminal(first), Symbol::Nonterminal(second)] = rhs[..] {
            by_first.entry(first).or_default().push((second, lhs));
        }
    }
    let mut table: HashMap<(usize, usize), BTreeSet<Nonterminal>> = HashMap::new();
    for end in 1..=tokens {
        for (tag, word_end) in recorder.words_at(end - 1) {
            table.entry((end - 1, word_end)).or_default().insert(tag);
        }
        for start in (0..end).rev() {
            let mut cell = table.remove(&(start, end)).unwrap_or_default();
            for (left, right) in (start + 1..end)
                .filter_map(|split| table.get(&(start, split)).zip(table.get(&(split, end))))
            {
                let rules = left
                    .iter()
                    .filter_map(|first| by_first.get(first))
                    .flatten();
                cell.extend(
                    rules
                        .filter(|rule| right.contains(&rule.0))
                        .map(|rule| rule.1),
                );
            }
            recorder.spend(cell.len())?;
            if !cell.is_empty() {
                recorder.trace.cells.push(Cell {
                    start,
                    end,
                    symbols: cell
                        .iter()
                        .map(|&symbol| plain.show(symbol.into()))
                        .collect(),
                });
                table.insert((start, end), cell);
            }
        }
    }
    let is_accepted = match tokens {
        0 => plain.rules[plain.start.index()].iter().any(Vec::is_empty),
        _ => table
            .get(&(0, tokens))
            .is_some_and(|cell| cell.contains(&plain.start)),
    };
    Ok(if is_accepted {
        Ending::Accepted
    } else {
        Ending::Rejected
    })
}
