//! Every way to match a pattern in one tree.
//!
//! A way to match is a value for each of the pattern's names. Each condition takes the ways found so far, and gives those
//! that are left, with any names that it adds. The functions recurse on the pattern's nesting, and never on the tree's.

use earley_core::LimitError;
use earley_core::derivations::Meter;
use hashbrown::HashSet;

use super::relation::Relation;
use super::syntax::{Condition, LabelTest, NodePattern, NodeTest, NodeTestKind, Syntax};
use super::tree::{SearchTree, category};

/// A regular expression may backtrack for this long, in the meter's steps.
const STEPS_FOR_A_REGEX: usize = 256;

/// The value of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value<'t> {
    Unset,
    /// A place in the tree.
    Node(usize),
    /// What a variable's group has matched.
    Text(&'t str),
}

/// The value of each of a pattern's names.
pub(super) type Bindings<'t> = Vec<Value<'t>>;

type Found<T> = Result<T, LimitError>;

pub(super) struct Matcher<'a> {
    syntax: &'a Syntax,
    /// For each node's id and each label test, whether the node passes. A forest's trees share most of their nodes.
    passes: Vec<Option<bool>>,
    /// The memory of the ways that have been found in this tree.
    bytes: usize,
    pub(super) meter: Meter,
}

impl<'a> Matcher<'a> {
    /// A matcher for trees whose nodes have ids below `ids`.
    pub(super) fn new(syntax: &'a Syntax, ids: usize, mut meter: Meter) -> Found<Self> {
        let entries = ids.saturating_mul(syntax.label_tests.len());
        meter.take(entries)?;
        meter.check()?;
        Ok(Self {
            syntax,
            passes: vec![None; entries],
            bytes: 0,
            meter,
        })
    }

    /// Each node that matches the pattern's first node, with each way in which the rest matches.
    pub(super) fn find<'t>(&mut self, tree: &SearchTree<'t>) -> Found<Vec<(usize, Bindings<'t>)>> {
        self.meter.release(std::mem::take(&mut self.bytes));
        let syntax = self.syntax;
        let unset = vec![Value::Unset; syntax.names.len()];
        let (mut found, mut ways) = (Vec::new(), Vec::new());
        self.meter
            .step(tree.nodes.len() * syntax.alternatives.len())?;
        for node in 0..tree.nodes.len() {
            for pattern in &syntax.alternatives {
                if self.passes_test(tree, node, pattern.test, &unset)? {
                    self.complete(tree, node, pattern, &unset, &mut ways)?;
                    found.extend(ways.drain(..).map(|way| (node, way)));
                }
            }
        }
        Ok(found)
    }

    /// Adds the ways in which a node that has passed a pattern's test also meets its conditions.
    fn complete<'t>(
        &mut self,
        tree: &SearchTree<'t>,
        node: usize,
        pattern: &NodePattern,
        bindings: &Bindings<'t>,
        ways: &mut Vec<Bindings<'t>>,
    ) -> Found<()> {
        let mut bindings = bindings.clone();
        if let NodeTestKind::Label(place) = pattern.test.kind {
            let label = shown(tree, node, pattern.test);
            if !bind_variables(&self.syntax.label_tests[place], label, &mut bindings)? {
                return Ok(());
            }
        }
        if let Some(name) = pattern.name {
            bindings[name] = Value::Node(node);
        }
        let met = self.meet_all(tree, node, &pattern.conditions, bindings)?;
        if pattern.has_names {
            let bytes = met.len()
                * (size_of::<Bindings<'_>>() + self.syntax.names.len() * size_of::<Value<'_>>());
            self.bytes += bytes;
            self.meter.take(bytes)?;
        }
        ways.extend(met);
        Ok(())
    }

    fn meet_all<'t>(
        &mut self,
        tree: &SearchTree<'t>,
        node: usize,
        conditions: &[Condition],
        bindings: Bindings<'t>,
    ) -> Found<Vec<Bindings<'t>>> {
        let mut ways = vec![bindings];
        for condition in conditions {
            let mut left = Vec::new();
            for way in &ways {
                self.meet(tree, node, condition, way, &mut left)?;
            }
            left.sort_unstable();
            left.dedup();
            ways = left;
        }
        Ok(ways)
    }

    /// Adds the ways in which a node meets a condition.
    fn meet<'t>(
        &mut self,
        tree: &SearchTree<'t>,
        node: usize,
        condition: &Condition,
        bindings: &Bindings<'t>,
        ways: &mut Vec<Bindings<'t>>,
    ) -> Found<()> {
        let earlier = ways.len();
        match condition {
            Condition::Related(relation, pattern) => {
                // Finding a sister or a last child can take a step for each node of the tree.
                self.meter.step(tree.nodes.len() / 64)?;
                self.try_each(tree, relation.of(tree, node), pattern, bindings, ways)?;
            }
            Condition::Chain {
                step,
                through,
                last,
            } => {
                let reached = self.reached(tree, node, *step, *through, bindings)?;
                self.try_each(tree, reached.into_iter(), last, bindings, ways)?;
            }
            Condition::All(all) => ways.extend(self.meet_all(tree, node, all, bindings.clone())?),
            Condition::Any(alternatives) => {
                for alternative in alternatives {
                    self.meet(tree, node, alternative, bindings, ways)?;
                }
            }
            Condition::Not(inner) => {
                self.meet(tree, node, inner, bindings, ways)?;
                if ways.len() == earlier {
                    ways.push(bindings.clone());
                } else {
                    ways.truncate(earlier);
                }
            }
            Condition::Optional(inner) => {
                self.meet(tree, node, inner, bindings, ways)?;
                if ways.len() == earlier {
                    ways.push(bindings.clone());
                }
            }
        }
        Ok(())
    }

    /// Adds the ways in which any of these nodes matches a pattern.
    fn try_each<'t>(
        &mut self,
        tree: &SearchTree<'t>,
        nodes: impl Iterator<Item = usize>,
        pattern: &NodePattern,
        bindings: &Bindings<'t>,
        ways: &mut Vec<Bindings<'t>>,
    ) -> Found<()> {
        let earlier = ways.len();
        for node in nodes {
            self.meter.step(1)?;
            if self.passes_test(tree, node, pattern.test, bindings)? {
                self.complete(tree, node, pattern, bindings, ways)?;
                if !pattern.has_names && ways.len() > earlier {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The nodes that one or more steps lead to, if each node on the way passes a test.
    fn reached<'t>(
        &mut self,
        tree: &SearchTree<'t>,
        from: usize,
        step: Relation,
        through: NodeTest,
        bindings: &Bindings<'t>,
    ) -> Found<Vec<usize>> {
        let (mut reached, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![from]);
        while let Some(node) = pending.pop() {
            for next in step.of(tree, node) {
                self.meter.step(1)?;
                if seen.insert(next) {
                    reached.push(next);
                    if self.passes_test(tree, next, through, bindings)? {
                        pending.push(next);
                    }
                }
            }
        }
        Ok(reached)
    }

    #[inline]
    fn passes_test(
        &mut self,
        tree: &SearchTree<'_>,
        node: usize,
        test: NodeTest,
        bindings: &Bindings<'_>,
    ) -> Found<bool> {
        let fits = match test.kind {
            NodeTestKind::Any => true,
            NodeTestKind::Root => node == 0,
            NodeTestKind::Label(place) => {
                let entry = tree.nodes[node].id * self.syntax.label_tests.len() + place;
                match self.passes[entry] {
                    Some(known) => known,
                    None => {
                        let label = shown(tree, node, test);
                        // Patterns are typed with straight apostrophes, and texts often have curly ones.
                        let fits = self.fits(place, label)?
                            || (label.contains('’')
                                && self.fits(place, &label.replace('’', "'"))?);
                        *self.passes[entry].insert(fits)
                    }
                }
            }
            NodeTestKind::SameNode(name) => bindings[name] == Value::Node(node),
            NodeTestKind::SameLabel(name) => match bindings[name] {
                Value::Node(other) => shown(tree, node, test) == shown(tree, other, test),
                _ => false,
            },
        };
        Ok(fits != test.is_negated)
    }

    fn fits(&mut self, place: usize, label: &str) -> Found<bool> {
        let test = &self.syntax.label_tests[place];
        self.meter.step(test.labels.len())?;
        if test.labels.iter().any(|wanted| wanted == label) {
            return Ok(true);
        }
        for regex in &test.regexes {
            self.meter.step(STEPS_FOR_A_REGEX + label.len())?;
            if regex
                .is_match(label)
                .map_err(|_| LimitError::Backtracking)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The part of a node's label that a test looks at.
fn shown<'t>(tree: &SearchTree<'t>, node: usize, test: NodeTest) -> &'t str {
    let label = tree.nodes[node].label;
    if test.is_of_category {
        category(label)
    } else {
        label
    }
}

/// Gives a test's variables their values, and says whether those agree with any that they have already.
fn bind_variables<'t>(
    test: &LabelTest,
    label: &'t str,
    bindings: &mut Bindings<'t>,
) -> Found<bool> {
    for &(group, variable) in &test.variables {
        let groups = test.regexes[0]
            .captures(label)
            .map_err(|_| LimitError::Backtracking)?;
        let Some(text) = groups.and_then(|groups| groups.get(group)) else {
            continue;
        };
        let value = Value::Text(text.as_str());
        if ![Value::Unset, value].contains(&bindings[variable]) {
            return Ok(false);
        }
        bindings[variable] = value;
    }
    Ok(true)
}
