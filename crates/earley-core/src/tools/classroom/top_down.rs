//! Recursive descent with backtracking, on explicit stacks.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::recorder::{Halt, Recorder};
use super::trace::{Ending, Rebuilt};
use crate::syntax::rules::{Nonterminal, Symbol};
use crate::tools::transform::{Rhs, is_in, leading};

/// A flag for each non-terminal.
type PerSymbol = Vec<bool>;

#[derive(Clone, Copy)]
enum Goal<'a> {
    Find(Symbol),
    /// The end of a rule that began at a position.
    Close(Nonterminal, &'a Rhs, usize),
}

/// The goals, next one last, and the position.
type Configuration<'a> = (Vec<Goal<'a>>, usize);

struct TopDown<'r, 'a> {
    recorder: &'r mut Recorder<'a>,
    /// With the left-corner filter: what can be empty, and what can begin at each position looked at so far.
    filter: Option<(PerSymbol, HashMap<usize, PerSymbol>)>,
    /// The choices to come back to, each with its rules that are not tried yet, next one last.
    choices: Vec<(Configuration<'a>, Nonterminal, Vec<&'a Rhs>)>,
    built: BTreeMap<(usize, usize, Nonterminal), usize>,
}

pub(super) fn parse(recorder: &mut Recorder<'_>, is_filtered: bool) -> Result<Ending, Halt> {
    let plain = recorder.plain;
    let filter = is_filtered.then(|| (plain.derivable(false), HashMap::new()));
    let mut parser = TopDown {
        recorder,
        filter,
        choices: Vec::new(),
        built: BTreeMap::new(),
    };
    let ending = parser.search();
    let again = parser.built.into_iter().filter(|built| built.1 > 1);
    recorder.trace.rebuilt = again
        .map(|((start, end, lhs), times)| Rebuilt {
            label: plain.show(lhs.into()),
            start,
            end,
            times,
        })
        .collect();
    ending
}

impl<'a> TopDown<'_, 'a> {
    fn record(
        &mut self,
        action: &'static str,
        detail: String,
        (goals, position): &Configuration<'a>,
    ) -> Result<(), Halt> {
        let symbols = goals.iter().rev().filter_map(|goal| {
            if let Goal::Find(symbol) = *goal {
                Some(symbol)
            } else {
                None
            }
        });
        self.recorder.step(action, detail, symbols, *position)
    }

    fn search(&mut self) -> Result<Ending, Halt> {
        let plain = self.recorder.plain;
        let mut now: Configuration<'a> = (vec![Goal::Find(plain.start.into())], 0);
        self.record("start", String::new(), &now)?;
        loop {
            let dead_end = match now.0.pop() {
                None if now.1 == self.recorder.lattice.len() => {
                    return self
                        .record("accept", String::new(), &now)
                        .map(|()| Ending::Accepted);
                }
                None => Some("words are left over".to_owned()),
                Some(Goal::Close(lhs, _, start)) => {
                    *self.built.entry((start, now.1, lhs)).or_default() += 1;
                    continue;
                }
                Some(Goal::Find(word @ Symbol::Terminal(_))) => {
                    match self.recorder.end_of(word, now.1) {
                        Some(end) => {
                            now.1 = end;
                            self.record("match", plain.show(word), &now)?;
                            continue;
                        }
                        None => Some(format!("no {} here", plain.show(word))),
                    }
                }
                Some(Goal::Find(Symbol::Nonterminal(goal))) => {
                    let rules: Vec<&Rhs> = plain.rules[goal.index()]
                        .iter()
                        .rev()
                        .filter(|rhs| self.is_worth_trying(rhs, now.1))
                        .collect();
                    let open = now.0.iter().find_map(|open| match *open {
                        Goal::Close(lhs, rhs, start) if (lhs, start) == (goal, now.1) => Some(rhs),
                        _ => None,
                    });
                    if let Some(rhs) = open {
                        return Ok(Ending::LeftRecursion(plain.show_rule(goal, rhs)));
                    }
                    let dead_end = rules
                        .is_empty()
                        .then(|| format!("no {} here", plain.show(goal.into())));
                    self.recorder.hold(size_of_val(&now.0[..]));
                    self.choices.push((now.clone(), goal, rules));
                    dead_end
                }
            };
            while let Some(((goals, _), ..)) = self.choices.pop_if(|choice| choice.2.is_empty()) {
                self.recorder.release(size_of_val(&goals[..]));
            }
            if let Some(reason) = dead_end {
                let (mut goals, position) = self
                    .choices
                    .last()
                    .map_or((Vec::new(), 0), |choice| choice.0.clone());
                goals.extend(
                    self.choices
                        .last()
                        .map(|choice| Goal::Find(choice.1.into())),
                );
                self.record("backtrack", reason, &(goals, position))?;
            }
            let Some(next) = self.try_next_rule()? else {
                return Ok(Ending::Rejected);
            };
            now = next;
        }
    }

    fn try_next_rule(&mut self) -> Result<Option<Configuration<'a>>, Halt> {
        let next = self
            .choices
            .last_mut()
            .and_then(|(before, lhs, rules)| Some((before.clone(), *lhs, rules.pop()?)));
        let Some((mut now, lhs, rhs)) = next else {
            return Ok(None);
        };
        now.0.push(Goal::Close(lhs, rhs, now.1));
        // A word's rule is a look-up in the lexicon, and so one step.
        let word_end = if let [word] = rhs[..] {
            self.recorder.end_of(word, now.1)
        } else {
            None
        };
        match word_end {
            Some(end) => now.1 = end,
            None => now.0.extend(rhs.iter().rev().copied().map(Goal::Find)),
        }
        self.record(
            if word_end.is_some() {
                "match"
            } else {
                "expand"
            },
            self.recorder.plain.show_rule(lhs, rhs),
            &now,
        )?;
        Ok(Some(now))
    }

    fn is_worth_trying(&mut self, rhs: &[Symbol], position: usize) -> bool {
        let recorder = &*self.recorder;
        match (rhs, &mut self.filter) {
            (&[word @ Symbol::Terminal(_)], _) => recorder.end_of(word, position).is_some(),
            (_, None) => true,
            (_, Some((nullable, known))) => {
                let begins = known
                    .entry(position)
                    .or_insert_with(|| beginning_at(recorder, nullable, position));
                can_begin(recorder, nullable, begins, rhs, position)
                    || rhs.iter().all(|&symbol| is_in(nullable, symbol))
            }
        }
    }
}

fn can_begin(
    recorder: &Recorder<'_>,
    nullable: &[bool],
    begins: &[bool],
    rhs: &[Symbol],
    position: usize,
) -> bool {
    leading(rhs, nullable)
        .iter()
        .any(|&symbol| is_in(begins, symbol) || recorder.end_of(symbol, position).is_some())
}

/// One column of the left-corner table: what can begin with the word at `position`.
fn beginning_at(recorder: &Recorder<'_>, nullable: &[bool], position: usize) -> Vec<bool> {
    let mut begins = vec![false; nullable.len()];
    let mut grew = true;
    while grew {
        grew = false;
        for (lhs, rhs) in recorder.plain.all_rules() {
            if !begins[lhs.index()] && can_begin(recorder, nullable, &begins, rhs, position) {
                begins[lhs.index()] = true;
                grew = true;
            }
        }
    }
    begins
}
