//! The bottom-up evaluation.

use std::ops::Range;
use std::sync::OnceLock;

use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter, NodeRef, Number, Pace, Term};

use crate::forest::Values;
use crate::{Error, Forest, Node};

/// A way to add up trees: a tree's value is the product of its parts, and a node's the sum over its trees.
pub trait Semiring {
    /// What is computed for each node.
    type Value: Clone;

    /// The value of no tree.
    fn zero(&self) -> Self::Value;

    /// The value of no children.
    fn one(&self) -> Self::Value;

    /// Adds another analysis to a sum.
    fn add(&self, sum: &mut Self::Value, value: &Self::Value);

    /// Joins two parts of a tree. Outside cycles, children come in their order.
    fn multiply(&self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// Adds a product to a sum. Override it to save making the product.
    fn add_product(&self, sum: &mut Self::Value, left: &Self::Value, right: &Self::Value) {
        self.add(sum, &self.multiply(left, right));
    }

    /// The value of a word.
    fn word(&self, _word: Node<'_>) -> Self::Value {
        self.one()
    }

    /// A factor for a constituent, which comes before its children. `None` stands for one.
    fn constituent(&self, _constituent: Node<'_>) -> Option<Self::Value> {
        None
    }

    /// A factor for a rule whose weight is not 1. `None` stands for one.
    fn weight(&self, _weight: f64) -> Option<Self::Value> {
        None
    }

    /// A factor for a constituent whose [score](crate::SpanScores) is not 0. By default it is the
    /// [`weight`](Self::weight) of e to the score, which is made by squaring if that is too large or small for an `f64`.
    fn span_score(&self, score: f64) -> Option<Self::Value> {
        const LARGEST_EXPONENT: f64 = 500.0;
        let halvings = (score.abs() / LARGEST_EXPONENT).log2().ceil().max(0.0) as i32;
        let root = self.weight((score / 2f64.powi(halvings)).exp())?;
        Some((0..halvings).fold(root, |value, _| self.multiply(&value, &value)))
    }

    /// The values of the nodes of a cycle, or `None` if they have none.
    fn solve(&self, _cycle: &Cycle<Self::Value>) -> Option<Vec<Self::Value>> {
        None
    }

    /// The memory that a value owns, to count against the limit.
    fn heap_bytes(&self, _value: &Self::Value) -> usize {
        0
    }
}

/// A semiring of numbers that has a value for every cycle, and in which what was counted too often can be taken away.
pub(crate) trait Closed: Semiring<Value: Number> {
    /// The difference, or zero. What is infinite stays so.
    fn minus(value: &Self::Value, other: &Self::Value) -> Self::Value;

    /// The inside and the outside value of a node of a cycle, if those are the same for every cycle.
    fn of_any_cycle(&self) -> Option<Self::Value> {
        None
    }
}

/// The equations of a cycle: each unknown equals the sum of the terms that it is the target of.
#[derive(Clone, Debug)]
pub struct Cycle<V> {
    unknowns: usize,
    terms: Vec<Term<V>>,
    budget: Budget,
    /// The limit that stopped a solver, which has no other way to say why it gives no values.
    passed: OnceLock<LimitError>,
}

impl<V> Cycle<V> {
    pub(super) fn new(unknowns: usize, terms: Vec<Term<V>>, budget: Budget) -> Self {
        Self {
            unknowns,
            terms,
            budget,
            passed: OnceLock::new(),
        }
    }

    /// The value of each unknown. `nodes` are the cycle's in `forest`, for the error.
    pub(super) fn solve<S: Semiring<Value = V>>(
        &self,
        semiring: &S,
        forest: &Forest,
        nodes: &Range<usize>,
    ) -> Result<Vec<V>, Error> {
        let solved = semiring
            .solve(self)
            .filter(|solved| solved.len() == self.unknowns);
        match self.passed.get() {
            Some(&limit) => Err(limit.into()),
            None => solved.ok_or_else(|| Error::Infinite(forest.name_cycle(nodes.clone()))),
        }
    }

    /// Runs a solver under the sentence's limits. If it passes one, the evaluation ends with that error.
    pub(super) fn within_limits<T>(
        &self,
        solve: impl FnOnce(&mut Meter) -> Result<T, LimitError>,
    ) -> Option<T> {
        match solve(&mut Meter::new(
            self.budget.holding(size_of_val(&self.terms[..])),
        )) {
            Ok(solution) => Some(solution),
            Err(limit) => {
                self.passed.get_or_init(|| limit);
                None
            }
        }
    }

    /// The number of unknowns.
    pub fn unknowns(&self) -> usize {
        self.unknowns
    }

    /// The terms of all the equations.
    pub fn terms(&self) -> &[Term<V>] {
        &self.terms
    }
}

/// The error of a pass over a forest with no cycle, or in a [`Closed`] semiring. Only a limit can stop those.
pub(super) fn into_limit(error: Error) -> LimitError {
    match error {
        Error::Limit(limit) => limit,
        _ => unreachable!("a closed semiring left a cycle unsolved"),
    }
}

impl<V> Values<V> {
    /// The memory that the values own.
    pub(crate) fn heap_bytes(&self, semiring: &impl Semiring<Value = V>) -> usize {
        let values = self.by_node.iter();
        values.map(|value| semiring.heap_bytes(value)).sum()
    }
}

struct Evaluation<'a, S: Semiring> {
    forest: &'a Forest,
    semiring: &'a S,
    values: Vec<S::Value>,
    /// The factor for the weight of each finish, once it has been asked for.
    weights: Vec<Option<Option<S::Value>>>,
}

impl Forest {
    /// Evaluates every node over a semiring, bottom up, in time linear in the forest.
    ///
    /// # Errors
    ///
    /// If a limit is passed, or there is a cycle that [`Semiring::solve`] does not solve.
    pub fn evaluate<S: Semiring>(&self, semiring: &S) -> Result<Values<S::Value>, Error> {
        let forest = self.whole()?;
        forest.inside(semiring, None, &forest.derivations.budget())
    }

    /// With `of_any_cycle`, the nodes of a cycle get that value, and no equations are made.
    pub(crate) fn inside<S: Semiring>(
        &self,
        semiring: &S,
        of_any_cycle: Option<S::Value>,
        budget: &Budget,
    ) -> Result<Values<S::Value>, Error> {
        let derivations = &self.derivations;
        let mut bytes = derivations.len() * size_of::<S::Value>();
        budget.check(bytes)?;
        let weights = vec![None; derivations.finish_count()];
        let mut this = Evaluation {
            forest: self,
            semiring,
            values: Vec::with_capacity(derivations.len()),
            weights,
        };
        this.values.push(semiring.one());
        let mut pace = Pace::default();
        for (nodes, is_cycle) in derivations.components() {
            let first = NodeRef::at(nodes.start);
            let bytes_before = bytes;
            if is_cycle && let Some(value) = &of_any_cycle {
                this.values.resize(nodes.end, value.clone());
            } else if is_cycle {
                let equations = this.equations(nodes.clone(), budget.holding(bytes));
                this.values.extend(equations.solve(semiring, self, &nodes)?);
            } else {
                let value = this.node(first);
                bytes += semiring.heap_bytes(&value);
                this.values.push(value);
            }
            if pace.is_due(nodes.len() + derivations.links(first).len() + (bytes - bytes_before)) {
                budget.check(bytes)?;
            }
        }
        Ok(Values {
            by_node: this.values,
            forest: self.serial,
        })
    }

    /// The same, for the semirings that solve every cycle.
    pub(crate) fn closed_inside<S: Closed>(
        &self,
        semiring: &S,
        budget: &Budget,
    ) -> Result<Values<S::Value>, LimitError> {
        self.inside(semiring, semiring.of_any_cycle(), budget)
            .map_err(into_limit)
    }
}

impl<S: Semiring> Evaluation<'_, S> {
    #[inline]
    fn node(&mut self, node: NodeRef) -> S::Value {
        let derivations = &self.forest.derivations;
        let semiring = self.semiring;
        let links = derivations.links(node);
        if links.is_empty() {
            return semiring.word(self.forest.at(node));
        }
        let mut sum = semiring.zero();
        if self.weights.is_empty() {
            for link in links.iter() {
                semiring.add_product(
                    &mut sum,
                    &self.values[link.left.index()],
                    &self.values[link.right.index()],
                );
            }
        } else {
            for (place, link) in derivations.link_range(node).zip(links) {
                let left = &self.values[link.left.index()];
                let right = &self.values[link.right.index()];
                match weight_factor(&mut self.weights, self.forest, semiring, place) {
                    Some(weight) => {
                        semiring.add_product(&mut sum, &semiring.multiply(weight, left), right)
                    }
                    None => semiring.add_product(&mut sum, left, right),
                }
            }
        }
        self.own_factor(node)
            .map(|factor| semiring.multiply(&factor, &sum))
            .unwrap_or(sum)
    }

    #[inline]
    fn own_factor(&self, node: NodeRef) -> Option<S::Value> {
        // The node has links, so it is no word.
        if self.forest.derivations.is_intermediate(node) {
            return None;
        }
        // All the links of a node have its score, so it is applied once, to their sum.
        let constituent = self.semiring.constituent(self.forest.at(node));
        with_score(
            self.semiring,
            constituent,
            self.forest.derivations.node_score(node),
        )
    }

    fn equations(&mut self, nodes: Range<usize>, budget: Budget) -> Cycle<S::Value> {
        let derivations = &self.forest.derivations;
        let semiring = self.semiring;
        let mut terms = Vec::new();
        for (target, node) in nodes.clone().map(NodeRef::at).enumerate() {
            let own = self.own_factor(node);
            let with_own = |value: S::Value| {
                own.as_ref()
                    .map(|own| semiring.multiply(own, &value))
                    .unwrap_or(value)
            };
            let mut constant = semiring.zero();
            for place in derivations.link_range(node) {
                let link = derivations.link(place);
                let weight = weight_factor(&mut self.weights, self.forest, semiring, place);
                let weighted = |value: &S::Value| {
                    weight.map_or_else(|| value.clone(), |weight| semiring.multiply(weight, value))
                };
                // A side that has no value yet is in the cycle.
                let known = match [link.left, link.right].map(|side| self.values.get(side.index()))
                {
                    [Some(left), Some(right)] => {
                        semiring.add_product(&mut constant, &weighted(left), right);
                        continue;
                    }
                    [Some(side), None] | [None, Some(side)] => weighted(side),
                    [None, None] => weighted(&semiring.one()),
                };
                let factors =
                    [link.left, link.right].map(|side| side.index().checked_sub(nodes.start));
                terms.push(Term::new(target, with_own(known), factors));
            }
            terms.push(Term::constant(target, with_own(constant)));
        }
        Cycle::new(nodes.len(), terms, budget)
    }
}

#[inline]
fn weight_factor<'w, S: Semiring>(
    known: &'w mut [Option<Option<S::Value>>],
    forest: &Forest,
    semiring: &S,
    link: usize,
) -> Option<&'w S::Value> {
    let factor = known.get_mut(forest.derivations.stored_finish(link).index())?;
    factor
        .get_or_insert_with(|| rule_factor(forest, semiring, link))
        .as_ref()
}

/// One step of any pass from the top down. For each side of each link of `node`, `give` gets that child and two factors
/// of what it is owed: `value` times the link's weight, and the inside value of the link's other side.
#[inline]
pub(super) fn pass_to_children<S: Semiring>(
    forest: &Forest,
    semiring: &S,
    inside: &Values<S::Value>,
    node: NodeRef,
    value: &S::Value,
    mut give: impl FnMut(NodeRef, &S::Value, &S::Value),
) {
    let derivations = &forest.derivations;
    for place in derivations.link_range(node) {
        let link = derivations.link(place);
        let of_rule = rule_factor(forest, semiring, place);
        let weighted = with_score(semiring, of_rule, derivations.link_score(place))
            .map(|weight| semiring.multiply(value, &weight));
        for (child, sibling) in [(link.left, link.right), (link.right, link.left)] {
            if child != NodeRef::NONE {
                give(
                    child,
                    weighted.as_ref().unwrap_or(value),
                    inside.of(sibling),
                );
            }
        }
    }
}

#[inline]
fn with_score<S: Semiring>(semiring: &S, factor: Option<S::Value>, score: f64) -> Option<S::Value> {
    if score == 0.0 {
        return factor;
    }
    match (factor, semiring.span_score(score)) {
        (Some(factor), Some(own)) => Some(semiring.multiply(&factor, &own)),
        (factor, own) => factor.or(own),
    }
}

#[inline]
fn rule_factor<S: Semiring>(forest: &Forest, semiring: &S, link: usize) -> Option<S::Value> {
    let weight = forest.derivations.rule_weight(link);
    if weight == 1.0 {
        None
    } else {
        semiring.weight(weight)
    }
}
