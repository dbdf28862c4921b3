//! What a finished symbol does to an entry, worked out once for each LR state and next token.

use std::ops::Range;

use hashbrown::HashMap;

use crate::engine::automaton::{Automaton, Finish, Lookahead, Prefix, Slot};
use crate::support::bits;

/// No more moves are worked out once they take this much memory. An input that needs so many gains little from them.
const MOST_BYTES: usize = 2 << 20;

/// The number of an LR state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct LrStateId(u32);

impl LrStateId {
    /// The LR state of position 0, which has no item and predicts the start symbol.
    pub(super) const FIRST: Self = Self(0);
}

/// The states of an entry's items, and the non-terminals that they predict.
struct LrState {
    states: Vec<Slot>,
    predicted: Vec<u64>,
}

/// What the children of a step are.
#[derive(Clone, Copy)]
pub(super) enum StepChildren {
    /// The entry's item with this number, and then the symbol.
    ItemAndSymbol(u32),
    /// The symbol, which opens a predicted rule.
    LeftCornerStep(Prefix),
    /// What an earlier step of this move made, and then an empty child.
    StepAndEmpty(u32, Slot),
}

/// One transition of the automaton, taken as part of a move.
#[derive(Clone, Copy)]
pub(super) struct MoveStep {
    pub(super) children: StepChildren,
    pub(super) target: Slot,
    pub(super) finish: Finish,
    /// Whether it makes an item of the new entry.
    pub(super) is_kept: bool,
}

#[derive(Clone, Copy)]
pub(super) enum StackAction {
    /// Some rules go on, and their items make an entry of this LR state.
    Shift(LrStateId),
    /// One rule is finished, by the step with this number.
    Reduce(u32),
}

#[derive(Clone)]
pub(super) struct Move {
    /// A range of [`Moves::steps`].
    pub(super) steps: Range<u32>,
    pub(super) action: StackAction,
}

/// An entry's LR state, the symbol that has been finished, and the next token. At the end, that is [`Slot::TOP`].
pub(super) type Situation = (LrStateId, Slot, Slot);

#[derive(Default)]
pub(crate) struct Moves {
    lr_states: Vec<LrState>,
    lr_state_ids: HashMap<Vec<Slot>, LrStateId>,
    /// The move in each situation. There is none where there is a choice, or no way forward.
    known: HashMap<Situation, Option<Move>>,
    pub(super) steps: Vec<MoveStep>,
    bytes: usize,
}

impl Moves {
    /// Gets ready for a sentence. The moves of earlier ones are kept, unless they leave no room for more.
    pub(super) fn begin(&mut self, automaton: &Automaton) {
        if self.lr_states.is_empty() || self.bytes > MOST_BYTES {
            let mut predicted = vec![0; bits::words_for(automaton.nonterminals)];
            automaton.add_predicted(automaton.start, &mut predicted);
            *self = Self::default();
            self.lr_states.push(LrState {
                states: Vec::new(),
                predicted,
            });
        }
    }

    pub(super) fn states(&self, lr_state: LrStateId) -> &[Slot] {
        &self.lr_states[lr_state.0 as usize].states
    }

    /// The only way forward, if there is just one.
    #[inline(always)]
    pub(super) fn only_move(
        &mut self,
        automaton: &Automaton,
        situation: Situation,
    ) -> Option<Move> {
        match self.known.get(&situation) {
            Some(known) => known.clone(),
            None => self.learn(automaton, situation),
        }
    }

    #[cold]
    fn learn(&mut self, automaton: &Automaton, situation: Situation) -> Option<Move> {
        if self.bytes > MOST_BYTES {
            return None;
        }
        let found = self.work_out(automaton, situation);
        self.bytes += size_of::<(Situation, Option<Move>)>();
        self.known.insert(situation, found.clone());
        found
    }

    fn work_out(
        &mut self,
        automaton: &Automaton,
        (lr_state, symbol, next): Situation,
    ) -> Option<Move> {
        let lookahead = match next {
            Slot::TOP => automaton.lookahead_at_end(),
            token => automaton.lookahead(token),
        };
        let mut steps = steps_over(
            automaton,
            &self.lr_states[lr_state.0 as usize],
            symbol,
            lookahead,
        )?;
        for step in &mut steps {
            step.is_kept = automaton.is_state(step.target)
                && can_go_on(automaton, step.target, next, lookahead);
        }
        let kept: Vec<Slot> = steps
            .iter()
            .filter(|step| step.is_kept)
            .map(|step| step.target)
            .collect();
        let finishing: Vec<usize> = (0..steps.len())
            .filter(|&number| automaton.is_nonterminal(steps[number].target))
            .collect();
        let action = match (&kept[..], &finishing[..]) {
            ([_, ..], []) => StackAction::Shift(self.lr_state_of(automaton, kept)),
            ([], &[only]) => StackAction::Reduce(only as u32),
            _ => return None,
        };
        let first = self.steps.len() as u32;
        self.bytes += size_of_val(&steps[..]);
        self.steps.extend(steps);
        Some(Move {
            steps: first..self.steps.len() as u32,
            action,
        })
    }

    fn lr_state_of(&mut self, automaton: &Automaton, states: Vec<Slot>) -> LrStateId {
        if let Some(&known) = self.lr_state_ids.get(&states) {
            return known;
        }
        let mut predicted = vec![0; bits::words_for(automaton.nonterminals)];
        for &state in &states {
            for transition in automaton.transitions_on_nonterminals(state) {
                automaton.add_predicted(transition.symbol, &mut predicted);
            }
        }
        let id = LrStateId(self.lr_states.len() as u32);
        self.bytes += 2 * size_of_val(&states[..]) + size_of_val(&predicted[..]);
        self.lr_state_ids.insert(states.clone(), id);
        self.lr_states.push(LrState { states, predicted });
        id
    }
}

/// The viable steps that follow from `symbol`, unless two of them have one target. Those might be two trees for one node.
fn steps_over(
    automaton: &Automaton,
    lr_state: &LrState,
    symbol: Slot,
    lookahead: &Lookahead,
) -> Option<Vec<MoveStep>> {
    let mut steps = Vec::new();
    let mut targets = hashbrown::HashSet::new();
    let mut add =
        |steps: &mut Vec<MoveStep>, children: StepChildren, target: Slot, finish: Finish| {
            if !bits::contains(&lookahead.viable, target.index()) {
                return Some(());
            }
            steps.push(MoveStep {
                children,
                target,
                finish,
                is_kept: false,
            });
            targets.insert(target).then_some(())
        };
    for (item, &state) in (0..).zip(&lr_state.states) {
        for transition in automaton.transitions_on(state, symbol) {
            add(
                &mut steps,
                StepChildren::ItemAndSymbol(item),
                transition.target,
                transition.finish,
            )?;
        }
    }
    for corner_step in automaton.left_corner_steps(symbol) {
        if bits::contains(&lr_state.predicted, corner_step.lhs.index()) {
            add(
                &mut steps,
                StepChildren::LeftCornerStep(corner_step.prefix),
                corner_step.target,
                corner_step.finish,
            )?;
        }
    }
    // The list is its own work list, since one empty child may be followed by another.
    let mut next = 0;
    while let Some(&MoveStep { target, .. }) = steps.get(next) {
        if automaton.is_state(target) {
            for nullable_step in automaton.nullable_transitions(target) {
                add(
                    &mut steps,
                    StepChildren::StepAndEmpty(next as u32, nullable_step.symbol),
                    nullable_step.target,
                    nullable_step.finish,
                )?;
            }
        }
        next += 1;
    }
    Some(steps)
}

/// Whether an item's very next child can begin with the next token.
fn can_go_on(automaton: &Automaton, state: Slot, next: Slot, lookahead: &Lookahead) -> bool {
    next != Slot::TOP
        && (automaton
            .transitions_on_terminal(state, next)
            .next()
            .is_some()
            || automaton
                .transitions_on_nonterminals(state)
                .iter()
                .any(|transition| bits::contains(&lookahead.begins, transition.symbol.index())))
}
