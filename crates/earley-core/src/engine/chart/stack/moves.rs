//! What a finished symbol does to a frame, worked out once for each shape and next token.

use std::ops::Range;

use hashbrown::HashMap;

use crate::engine::automaton::{Automaton, Finish, Lookahead, Prefix, Slot};
use crate::support::bits;

/// No more moves are worked out once they take this much memory. An input that needs so many gains little from them.
const MOST_BYTES: usize = 2 << 20;

/// The number of a shape.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ShapeId(u32);

impl ShapeId {
    /// The shape of position 0, which has no item and predicts the start symbol.
    pub(super) const FIRST: Self = Self(0);
}

/// The states of a frame's items, and the non-terminals that they predict.
struct Shape {
    states: Vec<Slot>,
    predicted: Vec<u64>,
}

/// What the children of a step are.
#[derive(Clone, Copy)]
pub(super) enum StepChildren {
    /// The frame's item with this number, and then the symbol.
    ItemAndSymbol(u32),
    /// The symbol, which opens a predicted rule.
    Opening(Prefix),
    /// What an earlier step of this move made, and then an empty child.
    StepAndEmpty(u32, Slot),
}

/// One transition of the automaton, taken as part of a move.
#[derive(Clone, Copy)]
pub(super) struct MoveStep {
    pub(super) children: StepChildren,
    pub(super) target: Slot,
    pub(super) finish: Finish,
    /// Whether it makes an item of the new frame.
    pub(super) is_kept: bool,
}

#[derive(Clone, Copy)]
pub(super) enum StackAction {
    /// Some rules go on, and their items make a frame of this shape.
    Shift(ShapeId),
    /// One rule is finished, by the step with this number.
    Reduce(u32),
}

#[derive(Clone)]
pub(super) struct Move {
    /// A range of [`Moves::steps`].
    pub(super) steps: Range<u32>,
    pub(super) action: StackAction,
}

/// A frame's shape, the symbol that has been finished, and the next token. At the end, that is [`Slot::TOP`].
pub(super) type Situation = (ShapeId, Slot, Slot);

#[derive(Default)]
pub(crate) struct Moves {
    shapes: Vec<Shape>,
    shape_ids: HashMap<Vec<Slot>, ShapeId>,
    /// The move in each situation. There is none where there is a choice, or no way forward.
    known: HashMap<Situation, Option<Move>>,
    pub(super) steps: Vec<MoveStep>,
    bytes: usize,
}

impl Moves {
    /// Gets ready for a sentence. The moves of earlier ones are kept, unless they leave no room for more.
    pub(super) fn begin(&mut self, automaton: &Automaton) {
        if self.shapes.is_empty() || self.bytes > MOST_BYTES {
            let mut predicted = vec![0; bits::words_for(automaton.nonterminals)];
            automaton.add_predicted(automaton.start, &mut predicted);
            *self = Self::default();
            self.shapes.push(Shape {
                states: Vec::new(),
                predicted,
            });
        }
    }

    pub(super) fn states(&self, shape: ShapeId) -> &[Slot] {
        &self.shapes[shape.0 as usize].states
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
        (shape, symbol, next): Situation,
    ) -> Option<Move> {
        let lookahead = match next {
            Slot::TOP => automaton.lookahead_at_end(),
            token => automaton.lookahead(token),
        };
        let mut steps = steps_over(automaton, &self.shapes[shape.0 as usize], symbol, lookahead)?;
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
            ([_, ..], []) => StackAction::Shift(self.shape_of(automaton, kept)),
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

    fn shape_of(&mut self, automaton: &Automaton, states: Vec<Slot>) -> ShapeId {
        if let Some(&known) = self.shape_ids.get(&states) {
            return known;
        }
        let mut predicted = vec![0; bits::words_for(automaton.nonterminals)];
        for &state in &states {
            for transition in automaton.transitions_on_nonterminals(state) {
                automaton.add_predicted(transition.symbol, &mut predicted);
            }
        }
        let id = ShapeId(self.shapes.len() as u32);
        self.bytes += 2 * size_of_val(&states[..]) + size_of_val(&predicted[..]);
        self.shape_ids.insert(states.clone(), id);
        self.shapes.push(Shape { states, predicted });
        id
    }
}

/// The viable steps that follow from `symbol`, unless two of them have one target. Those might be two trees for one node.
fn steps_over(
    automaton: &Automaton,
    shape: &Shape,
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
    for (item, &state) in (0..).zip(&shape.states) {
        for transition in automaton.transitions_on(state, symbol) {
            add(
                &mut steps,
                StepChildren::ItemAndSymbol(item),
                transition.target,
                transition.finish,
            )?;
        }
    }
    for opening in automaton.openings(symbol) {
        if bits::contains(&shape.predicted, opening.lhs.index()) {
            add(
                &mut steps,
                StepChildren::Opening(opening.prefix),
                opening.target,
                opening.finish,
            )?;
        }
    }
    // The list is its own work list, since one empty child may be followed by another.
    let mut next = 0;
    while let Some(&MoveStep { target, .. }) = steps.get(next) {
        if automaton.is_state(target) {
            for skip in automaton.skips(target) {
                add(
                    &mut steps,
                    StepChildren::StepAndEmpty(next as u32, skip.symbol),
                    skip.target,
                    skip.finish,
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
