//! Writes the frames of a sentence as a grammar, and parses the sentence with it.
//!
//! For "saw the man with the telescope", the rules that matter are these. The number after `^` is the position of the
//! head word, and `NP^2.1` is a larger NP round `NP^2`. A name that starts with `@` is a helper, which makes no node in a
//! tree. In the real grammar, serial numbers keep the names apart.
//!
//! ```text
//! NP^2   -> DT^1 NN^2
//! @more  -> NP^2 PP^3  [0.4]
//! NP^2.1 -> @more
//! @verb  -> VBD^0 NP^2 | VBD^0 NP^2.1
//! @verb  -> @verb PP^3 [0.6]
//! VP^0   -> @verb
//! ```
//!
//! Each tag is a symbol of its own, which the input has at one position only. So a rule can match nowhere else.

use std::collections::HashMap;
use std::fmt::Write;

use earley_core::internal::Meter;
use earley_forest::{
    Forest, GrammarBuilder, GrammarError, Lattice, LimitError, Nonterminal, Parser, Symbol,
};
use earley_model::Model;

use super::Framed;
use super::frame::{Frame, Part, PartId};
use super::hosts::{Guest, Hosts, Join};
use super::punctuation::{self, Punctuation};
use crate::problem::{Problem, Status};

/// A rule with its share of the compiled grammar.
const BYTES_FOR_A_RULE: usize = 400;

pub(super) struct Writer<'m> {
    model: &'m Model,
    builder: GrammarBuilder,
    lattice: Lattice,
    /// The weight of each rule so far.
    weights: Vec<f64>,
    symbols: usize,
    /// The tags, and the phrases that have one rule, by their label, head and children. Rival frames share them.
    shared: HashMap<(Nonterminal, usize, Vec<Symbol>), Nonterminal>,
    name: String,
}

impl<'m> Writer<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        let mut builder = model.builder();
        builder.annotation('^');
        builder.helper('@');
        Self {
            model,
            builder,
            lattice: Lattice::default(),
            weights: Vec::new(),
            symbols: 0,
            shared: HashMap::new(),
            name: String::new(),
        }
    }

    /// The forest of all the frames' readings. Their probabilities add up to e to the power `log_total`.
    pub(super) fn parse(
        mut self,
        frames: &[Framed<'_>],
        log_total: f64,
        meter: &mut Meter,
    ) -> Result<Forest, Problem> {
        let root = self.model.grammar().start();
        let mut root_rules = Vec::new();
        for Framed { frame, moves, .. } in frames {
            let hosts = Hosts::new(frame, moves);
            let children = FrameWriter::new(&mut self, frame, &hosts).write(meter)?;
            root_rules.push(self.weights.len());
            self.rule(root, &children, 1.0);
        }
        let grammar = self
            .builder
            .build(root)
            .map_err(unfit)?
            .with_heads_of(self.model.grammar());
        let forest = Forest::new(Parser::new(&grammar).parse_within(&self.lattice, meter.rest())?)?;

        // The choices that would cross have no tree, so a frame's readings weigh less than 1. Its rule makes up for that.
        let (log_sum, uses) = match root_rules[..] {
            [only] => (forest.log_probability()?, vec![(only, 1.0)]),
            _ => forest.expected_uses()?,
        };
        for (framed, rule) in frames.iter().zip(root_rules) {
            let share = uses
                .iter()
                .find(|(used, _)| *used == rule)
                .map_or(0.0, |(_, share)| *share);
            let weight = framed.probability / share * (log_total - log_sum).exp();
            if !weight.is_normal() {
                let reason = "the probabilities of this sentence's readings are too small to work out; cut it into shorter sentences, or ask for fewer phrases in it";
                return Err(Problem::new(Status::Limit, reason));
            }
            self.weights[rule] = weight;
        }
        forest.reweighted(&self.weights).map_err(unfit)
    }

    fn rule(&mut self, lhs: Nonterminal, children: &[Symbol], weight: f64) {
        self.builder.weighted_rule(lhs, children, weight);
        self.weights.push(weight);
    }

    /// A new symbol that trees show with the label of `part`.
    fn symbol(&mut self, part: &Part<'_>) -> Nonterminal {
        self.named(format_args!("{}^{}.", part.name, part.head))
    }

    fn helper(&mut self) -> Nonterminal {
        self.named(format_args!("@"))
    }

    fn named(&mut self, beginning: std::fmt::Arguments<'_>) -> Nonterminal {
        self.symbols += 1;
        self.name.clear();
        // Writing to a string cannot fail.
        _ = write!(self.name, "{beginning}{}", self.symbols);
        self.builder.nonterminal(&self.name)
    }

    /// The symbol for a part that has these children. One with no children is a tag.
    fn constituent(&mut self, part: &Part<'_>, children: Vec<Symbol>) -> Symbol {
        let key = (part.label, part.head, children);
        if let Some(&known) = self.shared.get(&key) {
            return known.into();
        }
        let symbol = self.symbol(part);
        match &key.2[..] {
            [] => self.lattice.add_tag(part.span.clone(), symbol),
            children => self.rule(symbol, children, 1.0),
        }
        self.shared.insert(key, symbol);
        symbol.into()
    }
}

fn unfit(error: GrammarError) -> Problem {
    Problem::new(
        Status::Refused,
        format!("the model is damaged: its readings make no grammar: {error}"),
    )
}

/// The children of a phrase so far.
#[derive(Default)]
struct Children {
    symbols: Vec<Symbol>,
    /// The helper that stands for all of them, if one does.
    helper: Option<Nonterminal>,
}

struct FrameWriter<'a, 'm> {
    writer: &'a mut Writer<'m>,
    frame: &'a Frame<'a>,
    hosts: &'a Hosts<'a>,
    punctuation: Vec<Punctuation>,
    /// For each part that is written, the symbols that can stand for it: itself, and each kind of wrapper round it.
    forms: Vec<Vec<Symbol>>,
}

impl<'a, 'm> FrameWriter<'a, 'm> {
    fn new(writer: &'a mut Writer<'m>, frame: &'a Frame<'a>, hosts: &'a Hosts<'a>) -> Self {
        Self {
            writer,
            frame,
            hosts,
            punctuation: punctuation::place(frame, hosts),
            forms: vec![Vec::new(); frame.parts.len()],
        }
    }

    /// Writes the rules for all that is below the root, and gives the root's children.
    fn write(mut self, meter: &mut Meter) -> Result<Vec<Symbol>, LimitError> {
        for token in &self.frame.tokens {
            let tag = self
                .writer
                .constituent(&self.frame.parts[token.tag], Vec::new());
            self.forms[token.tag].push(tag);
        }
        // A phrase's children and guests come after it in the frame, so from the back they are written first.
        for id in (1..self.frame.parts.len()).rev() {
            if self.frame.parts[id].is_phrase() && self.hosts.host_of[id] == id {
                meter.take((1 + 2 * self.hosts.guests[id].len()) * BYTES_FOR_A_RULE)?;
                self.forms[id] = self.host(id);
            }
        }
        Ok(self.own_children(0))
    }

    fn tags(&self, positions: &[usize]) -> Vec<Symbol> {
        positions
            .iter()
            .map(|&position| self.forms[self.frame.tokens[position].tag][0])
            .collect()
    }

    /// Each way to write some parts one after the other, with the punctuation before each.
    fn sequences(&self, parts: impl IntoIterator<Item = PartId>) -> Vec<Vec<Symbol>> {
        let mut sequences = vec![Vec::new()];
        for host in parts.into_iter().map(|id| self.hosts.host_of[id]) {
            let before = self.tags(&self.punctuation[host].before);
            let mut longer = Vec::new();
            for sequence in &sequences {
                for &form in &self.forms[host] {
                    longer.push([&sequence[..], &before, &[form]].concat());
                }
            }
            sequences = longer;
        }
        sequences
    }

    /// Adds the rules `lhs -> first guest` for some guests.
    fn attach(&mut self, lhs: Nonterminal, first: Symbol, guests: &[&Guest<'_>]) {
        for guest in guests {
            for mut children in self.sequences(guest.moved.parts()) {
                children.insert(0, first);
                self.writer.rule(lhs, &children, guest.probability);
            }
        }
    }

    /// Lets any of these guests follow the children so far.
    fn allow(&mut self, children: &mut Children, guests: &[&Guest<'_>]) {
        if guests.is_empty() {
            return;
        }
        let helper = match children.helper {
            Some(helper) => helper,
            None => self.gather(children, &[Vec::new()]),
        };
        self.attach(helper, helper.into(), guests);
    }

    /// Puts a helper in place of the children so far and any one of these endings.
    fn gather(&mut self, children: &mut Children, endings: &[Vec<Symbol>]) -> Nonterminal {
        let helper = self.writer.helper();
        for ending in endings {
            self.writer
                .rule(helper, &[&children.symbols[..], ending].concat(), 1.0);
        }
        children.symbols = vec![helper.into()];
        children.helper = Some(helper);
        helper
    }

    /// The children of a host itself, with the guests that need no wrapper.
    fn own_children(&mut self, id: PartId) -> Vec<Symbol> {
        let (frame, hosts) = (self.frame, self.hosts);
        let is_own = |guest: &&Guest<'_>| hosts.takes_without_wrapper(id, guest.join);
        let guests: Vec<&Guest<'_>> = hosts.guests[id].iter().filter(is_own).collect();
        let mut waiting = &guests[..];
        let mut children = Children {
            symbols: self.tags(&self.punctuation[id].opening),
            helper: None,
        };
        for &child in frame.parts[id]
            .children
            .iter()
            .filter(|&&child| !hosts.is_moving[child])
        {
            let start = frame.parts[child].span.start;
            let (before, after) =
                waiting.split_at(waiting.partition_point(|guest| guest.moved.start < start));
            self.allow(&mut children, before);
            waiting = after;
            match &self.sequences([child])[..] {
                [only] => {
                    children.symbols.extend(only);
                    children.helper = None;
                }
                several => _ = self.gather(&mut children, several),
            }
        }
        self.allow(&mut children, waiting);
        [children.symbols, self.tags(&self.punctuation[id].closing)].concat()
    }

    /// Writes a host and its wrappers, and gives the symbols that can stand for the whole.
    fn host(&mut self, id: PartId) -> Vec<Symbol> {
        let own = self.own_children(id);
        let wrappers = self.wrappers(id, &own);
        let closing = self.tags(&self.punctuation[id].closing_the_whole);
        let part = &self.frame.parts[id];
        let bodies = [own]
            .into_iter()
            .chain(wrappers.into_iter().map(|helper| vec![helper.into()]));
        bodies
            .map(|body| {
                self.writer
                    .constituent(part, [body, closing.clone()].concat())
            })
            .collect()
    }

    /// Writes the children of each kind of wrapper that a host can need, and gives the helpers that stand for them.
    /// Modifiers that follow each other share a wrapper, and so do conjuncts. Either kind can hold the other.
    fn wrappers(&mut self, id: PartId, own: &[Symbol]) -> Vec<Nonterminal> {
        let (part, hosts) = (&self.frame.parts[id], self.hosts);
        let guests = |join: Join| -> Vec<&Guest<'_>> {
            hosts.guests[id]
                .iter()
                .filter(|guest| guest.join == join)
                .collect()
        };
        let mut kinds = vec![Join::Conjunct];
        kinds.extend(hosts.adjoins(id).then_some(Join::Modifier));
        kinds.retain(|&join| !guests(join).is_empty());
        if kinds
            .iter()
            .all(|&join| hosts.takes_without_wrapper(id, join))
        {
            return Vec::new();
        }
        let helpers: Vec<Nonterminal> = kinds.iter().map(|_| self.writer.helper()).collect();
        for (&join, &helper) in kinds.iter().zip(&helpers) {
            let mut below: Vec<Vec<Symbol>> = Vec::new();
            if !hosts.takes_without_wrapper(id, join) {
                below.push(own.to_vec());
            }
            below.extend(
                helpers
                    .iter()
                    .filter(|&&other| other != helper)
                    .map(|&other| vec![other.into()]),
            );
            for children in below {
                let first = self.writer.constituent(part, children);
                self.attach(helper, first, &guests(join));
            }
            self.attach(helper, helper.into(), &guests(join));
            if !hosts.adjoins(id) {
                self.attach(helper, helper.into(), &guests(Join::Modifier));
            }
        }
        helpers
    }
}
