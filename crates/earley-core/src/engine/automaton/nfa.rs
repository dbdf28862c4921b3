//! Thompson's construction, from rules in postfix form.

use crate::syntax::rules::{Part, Symbol};

#[derive(Clone, Copy)]
pub(crate) enum NfaStep {
    Read(Symbol, u32),
    Jump(u32),
    Fork(u32, u32),
    /// The end of the rule with this number.
    Accept(u32),
}

/// The `Read` steps of a rule stand in the order of its symbols.
#[derive(Default)]
pub(crate) struct Nfa {
    pub(crate) steps: Vec<NfaStep>,
    /// The number of the last closure that visited each step.
    visited: Vec<u32>,
    closures: u32,
}

/// A piece of automaton, whose `exit` step does not lead anywhere yet.
#[derive(Clone, Copy)]
struct Fragment {
    entry: u32,
    exit: u32,
}

impl Nfa {
    fn push(&mut self, step: NfaStep) -> u32 {
        self.steps.push(step);
        self.steps.len() as u32 - 1
    }

    fn connect(&mut self, from: Fragment, to: u32) {
        if let NfaStep::Read(_, next) | NfaStep::Jump(next) = &mut self.steps[from.exit as usize] {
            *next = to;
        }
    }

    fn sequence(&mut self, operands: &[Fragment], last: u32) -> u32 {
        operands.iter().rev().fold(last, |next, &operand| {
            self.connect(operand, next);
            operand.entry
        })
    }

    /// Adds a rule, and returns its first step.
    pub(crate) fn add_rule(&mut self, number: u32, body: &[Part], is_plain: bool) -> u32 {
        if is_plain {
            let entry = self.steps.len() as u32;
            self.steps.extend(
                body.iter()
                    .filter_map(Part::symbol)
                    .zip(entry + 1..)
                    .map(|(symbol, next)| NfaStep::Read(symbol, next)),
            );
            self.push(NfaStep::Accept(number));
            return entry;
        }
        let mut stack: Vec<Fragment> = Vec::new();
        for &part in body {
            let exit = self.push(
                part.symbol()
                    .map_or(NfaStep::Jump(0), |symbol| NfaStep::Read(symbol, 0)),
            );
            let mut take = |count: u32| stack.split_off(stack.len() - count as usize);
            let entry = match part {
                Part::Symbol(_) => exit,
                Part::Sequence(count) => self.sequence(&take(count), exit),
                Part::Choice(count) => {
                    let entries: Vec<u32> = take(count)
                        .iter()
                        .map(|&operand| self.sequence(&[operand], exit))
                        .collect();
                    entries
                        .into_iter()
                        .reduce(|first, second| self.push(NfaStep::Fork(first, second)))
                        .unwrap_or(exit)
                }
                Part::Optional | Part::Star | Part::Plus => {
                    let operand = take(1)[0];
                    let fork = self.push(NfaStep::Fork(operand.entry, exit));
                    self.connect(operand, if part == Part::Optional { exit } else { fork });
                    if part == Part::Plus {
                        operand.entry
                    } else {
                        fork
                    }
                }
            };
            stack.push(Fragment { entry, exit });
        }
        let accept = self.push(NfaStep::Accept(number));
        self.sequence(&stack, accept)
    }

    /// Empties `pending`, and adds the `Read` steps and the accepted rules that it reaches without reading.
    pub(crate) fn close(
        &mut self,
        pending: &mut Vec<u32>,
        reads: &mut Vec<u32>,
        accepted: &mut Vec<u32>,
    ) {
        self.visited
            .resize(self.visited.len().max(self.steps.len()), 0);
        self.closures += 1;
        pending.reverse();
        while let Some(at) = pending.pop() {
            if std::mem::replace(&mut self.visited[at as usize], self.closures) == self.closures {
                continue;
            }
            match self.steps[at as usize] {
                NfaStep::Read(..) => reads.push(at),
                NfaStep::Jump(next) => pending.push(next),
                NfaStep::Fork(first, second) => pending.extend([second, first]),
                NfaStep::Accept(rule) => accepted.push(rule),
            }
        }
    }
}
