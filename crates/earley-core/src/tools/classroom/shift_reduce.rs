//! Shift-reduce parsing with backtracking: it reduces while it can, and shifts when it cannot.

use super::recorder::{Halt, Recorder};
use super::trace::Ending;
use crate::syntax::rules::{Nonterminal, Symbol};
use crate::tools::transform::Rhs;

#[derive(Clone, Copy)]
enum Action<'a> {
    Reduce(Nonterminal, &'a Rhs),
    /// A word, and where it ends.
    Shift(Symbol, usize),
}

/// A stack and a position that the parser has been at, and what it has not tried there yet, next one last.
struct Configuration<'a> {
    stack: Vec<Symbol>,
    position: usize,
    untried: Vec<Action<'a>>,
}

fn configuration<'a>(
    recorder: &Recorder<'a>,
    stack: Vec<Symbol>,
    position: usize,
) -> Configuration<'a> {
    let plain = recorder.plain;
    let lexicon = &recorder.plain.source.compiled.lexicon;
    let fits = |(found, wanted): (&Symbol, &Symbol)| match (*found, *wanted) {
        (Symbol::Terminal(input), Symbol::Terminal(word)) => lexicon.matches(input, word),
        _ => found == wanted,
    };
    let on_top = plain.all_rules().filter(|rule| {
        rule.1.len() <= stack.len() && stack.iter().rev().zip(rule.1.iter().rev()).all(fits)
    });
    let (empty, mut others): (Vec<_>, Vec<_>) = on_top.partition(|rule| rule.1.is_empty());
    others.sort_by_key(|rule| std::cmp::Reverse(rule.1.len()));
    let reduce = |(lhs, rhs)| Action::Reduce(lhs, rhs);
    let words = recorder
        .lattice
        .edges_from(position)
        .iter()
        .filter(|edge| !edge.is_tag());
    let shifts = words.map(|edge| Action::Shift(edge.symbol(), edge.end as usize));
    // An empty rule always fits, so it comes last.
    let untried = others
        .into_iter()
        .map(reduce)
        .chain(shifts)
        .chain(empty.into_iter().map(reduce))
        .rev()
        .collect();
    Configuration {
        stack,
        position,
        untried,
    }
}

pub(super) fn parse(recorder: &mut Recorder<'_>) -> Result<Ending, Halt> {
    let plain = recorder.plain;
    recorder.step("start", String::new(), std::iter::empty(), 0)?;
    let mut path = vec![configuration(recorder, Vec::new(), 0)];
    while let Some(now) = path.last_mut() {
        let Some(action) = now.untried.pop() else {
            while path.pop_if(|earlier| earlier.untried.is_empty()).is_some() {}
            let (stack, position) = path
                .last()
                .map_or((&[][..], 0), |earlier| (&earlier.stack, earlier.position));
            recorder.step(
                "backtrack",
                "nothing is left to try".to_owned(),
                stack.iter().copied(),
                position,
            )?;
            continue;
        };
        let (name, detail, kept, pushed, position) = match action {
            Action::Reduce(lhs, rhs) => (
                "reduce",
                plain.show_rule(lhs, rhs),
                now.stack.len() - rhs.len(),
                lhs.into(),
                now.position,
            ),
            Action::Shift(word, end) => ("shift", plain.show(word), now.stack.len(), word, end),
        };
        let stack = [&now.stack[..kept], &[pushed]].concat();
        // A cycle of rules would lead back to where the parser has just been.
        if path
            .iter()
            .rev()
            .take_while(|earlier| earlier.position == position)
            .any(|earlier| earlier.stack == stack)
        {
            continue;
        }
        recorder.step(name, detail, stack.iter().copied(), position)?;
        if position == recorder.lattice.len() && stack == [plain.start.into()] {
            return recorder
                .step("accept", String::new(), stack.into_iter(), position)
                .map(|()| Ending::Accepted);
        }
        path.push(configuration(recorder, stack, position));
    }
    Ok(Ending::Rejected)
}
