//! Writes out a rule's choices and optional parts, so that its first and its last child are known.

use crate::syntax::diagnostic::Problem;
use crate::syntax::rules::{MOST_WAYS, Nonterminal, Part, RuleSet, Symbol, in_sequence};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum AlternativePiece {
    Symbol(Symbol),
    /// The turns of a `*` or `+` between its first and its last, in postfix form.
    Middle(Vec<Part>),
}

/// One way to take the choices of a rule.
pub(super) struct Alternative {
    pub(super) rule: u32,
    pub(super) lhs: Nonterminal,
    pub(super) pieces: Vec<AlternativePiece>,
}

impl Alternative {
    pub(super) fn symbol(&self, place: usize) -> Option<Symbol> {
        match self.pieces.get(place)? {
            AlternativePiece::Symbol(symbol) => Some(*symbol),
            AlternativePiece::Middle(_) => None,
        }
    }

    /// The child at a place, if it is a non-terminal.
    pub(super) fn phrase(&self, place: usize) -> Option<Nonterminal> {
        self.symbol(place)?.nonterminal()
    }

    pub(super) fn last_place(&self) -> usize {
        self.pieces.len().saturating_sub(1)
    }
}

pub(super) fn of(rules: &RuleSet) -> Result<Vec<Alternative>, Problem> {
    let mut all = Vec::new();
    for rule in &rules.rules {
        let Some(ways) = ways_to_take(rules.body(rule)) else {
            let message = format!(
                "with precedence, a rule may have {MOST_WAYS} ways to take its optional and repeated parts; give a part of this one a name of its own"
            );
            return Err(Problem::error("too-large", rule.span, message));
        };
        all.extend(ways.into_iter().map(|pieces| Alternative {
            rule: rule.number,
            lhs: rule.lhs,
            pieces,
        }));
    }
    Ok(all)
}

type Ways = Vec<Vec<AlternativePiece>>;

fn ways_to_take(body: &[Part]) -> Option<Ways> {
    // The two stacks are of the same operands: where each starts in `body`, and its ways.
    let mut starts: Vec<usize> = Vec::new();
    let mut stack: Vec<Ways> = Vec::new();
    for (place, &part) in body.iter().enumerate() {
        let taken = part.operands();
        let operands = stack.split_off(stack.len() - taken);
        let start = starts
            .split_off(starts.len() - taken)
            .first()
            .copied()
            .unwrap_or(place);
        let mut ways = match part {
            Part::Symbol(symbol) => vec![vec![AlternativePiece::Symbol(symbol)]],
            Part::Sequence(_) => in_sequence(&operands)?,
            Part::Choice(_) | Part::Optional => operands.concat(),
            Part::Star | Part::Plus => repeated(operands.concat(), &body[start..place])?,
        };
        if matches!(part, Part::Optional | Part::Star) {
            ways.push(Vec::new());
        }
        starts.push(start);
        stack.push(ways);
    }
    in_sequence(&stack)
}

/// One turn; or a first turn, any number more, and a last one.
fn repeated(mut turns: Ways, parts: &[Part]) -> Option<Ways> {
    let mut full_turns = turns.clone();
    full_turns.retain(|turn| !turn.is_empty());
    let middle = vec![vec![AlternativePiece::Middle(
        [parts, &[Part::Star]].concat(),
    )]];
    turns.extend(in_sequence(&[full_turns.clone(), middle, full_turns])?);
    Some(turns)
}
