//! Which phrases of a frame can move, and to which words.
//!
//! In "He said that she left on Tuesday", the word before the PP is *left*. The PP can attach to it, or to the word that
//! *left* depends on, which is *said*, and so on up. The way up ends at a word that still has a dependent after the
//! PP, since the two branches would cross. Of the words on that way, the model's rules say which are *sites*, the words
//! that the phrase can attach to. `reading_rules.rs` in `earley-model` explains those rules, and their `floor`.

use std::collections::BTreeSet;

use earley_core::internal::Meter;
use earley_forest::{LimitError, Mark, Nonterminal};
use earley_model::{MoveRule, SiteKind};

use super::frame::{Frame, Part, PartId};
use super::probabilities::SiteProbabilities;
use crate::problem::Problem;

/// A phrase that has several sites.
pub(super) struct Move {
    pub(super) phrase: PartId,
    /// If the phrase is a conjunct, this is the tag of the conjunction that moves with it.
    pub(super) conjunction: Option<PartId>,
    /// The position of its first word, or of the conjunction.
    pub(super) start: usize,
    pub(super) sites: Vec<Site>,
}

impl Move {
    pub(super) fn parts(&self) -> impl Iterator<Item = PartId> + use<> {
        self.conjunction.into_iter().chain([self.phrase])
    }
}

/// A word that a phrase can attach to.
pub(super) struct Site {
    pub(super) word: usize,
    /// Of the phrases that the word heads, the lowest that word order lets the moved phrase join.
    pub(super) host_phrase: PartId,
    pub(super) probability: f64,
}

/// The phrases that have several sites, from left to right. One that the user's marks forbid to stay where it is
/// may take sites that the model finds unlikely.
pub(super) fn find(
    frame: &Frame<'_>,
    marks: &[Mark],
    probabilities: &mut impl SiteProbabilities,
    meter: &mut Meter,
) -> Result<Vec<Move>, Problem> {
    let mut moves: Vec<Move> = (0..frame.parts.len())
        .filter_map(|id| candidate(frame, id))
        .collect();
    moves.sort_by_key(|it| it.start);

    let mut dependencies = Dependencies::new(frame, &moves);
    for it in &mut moves {
        let reachable = dependencies.reachable(it.start, meter)?;
        let is_loose = marks.iter().any(|mark| must_leave(frame, it, mark));
        it.sites = sites(frame, it, &reachable, is_loose, probabilities)?;
        meter.take(size_of_val(&it.sites[..]))?;
        dependencies.add(it);
    }
    // A phrase that turns out to have one site is fixed, and so it blocks some sites of the phrases before it.
    while moves.iter().any(|it| it.sites.len() < 2) {
        moves.retain(|it| it.sites.len() >= 2);
        let mut dependencies = Dependencies::new(frame, &moves);
        for it in &mut moves {
            let reachable = dependencies.reachable(it.start, meter)?;
            it.sites.retain(|site| reachable.contains(&site.word));
            dependencies.add(it);
        }
    }
    favour_predicates(frame, &mut moves);
    for it in &mut moves {
        for site in &mut it.sites {
            site.probability = site.probability.powf(probabilities.power());
        }
        let total: f64 = it.sites.iter().map(|site| site.probability).sum();
        for site in &mut it.sites {
            site.probability /= total;
        }
    }
    Ok(moves)
}

/// If the PP of "Is the cat in the box?" joined *cat*, the question would ask nothing of it. So where only one phrase can
/// be the predicate, its other sites get the floor.
fn favour_predicates(frame: &Frame<'_>, moves: &mut [Move]) {
    let lacks_a_predicate = |site: &Site, moved: PartId| {
        let clause = &frame.parts[site.host_phrase];
        let is_be = |rule: &MoveRule| rule.not_after.contains(&frame.tokens[site.word].word);
        // In "Where is the cat in the box?", the predicate comes before the clause.
        let starts_its_parent = clause
            .parent
            .is_none_or(|parent| frame.parts[parent].span.start == clause.span.start);
        let is_inverted =
            clause.head_child == 0 && Some(clause.name) != frame.rules.rivals.as_deref();
        let others = clause
            .after_head()
            .iter()
            .filter(|&&child| child != moved)
            .count();
        is_inverted && starts_its_parent && others == 1 && frame.rules.moves.iter().any(is_be)
    };
    let predicate_of = |it: &Move| {
        it.sites
            .iter()
            .find(|site| lacks_a_predicate(site, it.phrase))
            .map(|site| site.word)
    };
    for number in 0..moves.len() {
        let Some(verb) = predicate_of(&moves[number]) else {
            continue;
        };
        let takers = moves
            .iter()
            .filter(|it| it.sites.iter().any(|site| site.word == verb));
        if takers.count() == 1 {
            for site in &mut moves[number].sites {
                site.probability = if site.word == verb {
                    1.0
                } else {
                    frame.rules.floor
                };
            }
        }
    }
}

/// Whether a phrase comes straight after one that a mark asks for, or ends one that a mark forbids.
fn must_leave(frame: &Frame<'_>, moved: &Move, mark: &Mark) -> bool {
    let phrase = &frame.parts[moved.phrase];
    if mark.is_negative() {
        let parent = &frame.parts[phrase.parent.unwrap_or_default()];
        return parent.span == mark.span() && phrase.span.end == parent.span.end;
    }
    let after_the_word_before = frame.word_before(moved.start).map_or(0, |word| word + 1);
    (after_the_word_before..=moved.start).contains(&mark.span().end)
}

/// The move of a phrase that follows its head and is of a kind that can move. It has no sites yet.
fn candidate(frame: &Frame<'_>, id: PartId) -> Option<Move> {
    let phrase = &frame.parts[id];
    let parent = &frame.parts[phrase.parent?];
    if !phrase.is_phrase() || phrase.head <= parent.head {
        return None;
    }
    // In "sold five in April and ten in May", the second VP has no verb. Its PP stays, or that VP would be a bare NP.
    let is_headed_by_another_kind =
        frame.parts[frame.head_child(parent)?].is_phrase() && !frame.repeats_its_head(parent);
    if is_headed_by_another_kind && parent.head_child == 0 {
        return None;
    }
    let is_conjunct = frame.parts[frame.head_child(parent)?].label == phrase.label
        && frame.has_conjunction(parent);
    let conjunction = match parent.children[..] {
        [_, between, last] if is_conjunct && last == id && frame.repeats_its_head(parent) => {
            Some(between)
                .filter(|&between| frame.parts[between].is_among(&frame.rules.conjunctions))
        }
        _ => None,
    };
    // If one conjunct of a longer list moved, the rest would be left with no conjunction.
    let can_move = if is_conjunct {
        conjunction.is_some()
    } else {
        rule_for(frame, id).is_some()
    };
    can_move.then(|| Move {
        phrase: id,
        conjunction,
        start: frame.parts[conjunction.unwrap_or(id)].span.start,
        sites: Vec::new(),
    })
}

fn rule_for<'m>(frame: &Frame<'m>, id: PartId) -> Option<&'m MoveRule> {
    let phrase = &frame.parts[id];
    let parent = &frame.parts[phrase.parent?];
    let first_child = &frame.parts[*phrase.children.first()?];
    let is_predicate = |rule: &MoveRule| {
        let mut between = parent.after_head().iter().take_while(|&&child| child != id);
        rule.not_after.contains(&frame.tokens[parent.head].word)
            && between.all(|&child| frame.parts[child].is_among(&rule.skipping))
    };
    frame.rules.moves.iter().find(|rule| {
        phrase.is_among(&rule.labels)
            && parent.is_among(&rule.parents)
            && (rule.starting_with.is_empty() || first_child.is_among(&rule.starting_with))
            && !rule.not_headed_by.contains(&frame.tokens[phrase.head].word)
            && !is_predicate(rule)
    })
}

/// Which words each word may depend on. The sites of a phrase are found by climbing these links.
struct Dependencies<'a> {
    frame: &'a Frame<'a>,
    /// For each word, the earlier words that it may depend on.
    governors: Vec<Vec<usize>>,
    /// For each word, the position at which its last fixed dependent starts.
    last_fixed: Vec<usize>,
}

impl<'a> Dependencies<'a> {
    fn new(frame: &'a Frame<'a>, moves: &[Move]) -> Self {
        let mut is_moving = vec![false; frame.parts.len()];
        for id in moves.iter().flat_map(Move::parts) {
            is_moving[id] = true;
        }
        let mut governors = vec![Vec::new(); frame.tokens.len()];
        let mut last_fixed = vec![0; frame.tokens.len()];
        for phrase in &frame.parts {
            for &child in phrase
                .after_head()
                .iter()
                .filter(|&&child| !is_moving[child])
            {
                let child = &frame.parts[child];
                governors[child.head].push(phrase.head);
                last_fixed[phrase.head] = last_fixed[phrase.head].max(child.span.start);
            }
        }
        Self {
            frame,
            governors,
            last_fixed,
        }
    }

    /// Lets a moved phrase's head depend on each of its sites.
    fn add(&mut self, moved: &Move) {
        let head = self.frame.parts[moved.phrase].head;
        self.governors[head] = moved.sites.iter().map(|site| site.word).collect();
    }

    /// The words that a phrase which starts at a position can depend on. The moves before it must have been added.
    fn reachable(&self, start: usize, meter: &mut Meter) -> Result<BTreeSet<usize>, LimitError> {
        let mut reached = BTreeSet::new();
        let mut pending = Vec::from_iter(self.frame.word_before(start));
        while let Some(word) = pending.pop() {
            meter.step(1)?;
            if reached.insert(word) && self.last_fixed[word] < start {
                pending.extend(&self.governors[word]);
            }
        }
        Ok(reached)
    }
}

/// The sites of a phrase among some words. The one that it has in the frame is always a site.
fn sites(
    frame: &Frame<'_>,
    moved: &Move,
    words: &BTreeSet<usize>,
    is_loose: bool,
    probabilities: &mut impl SiteProbabilities,
) -> Result<Vec<Site>, Problem> {
    let phrase = &frame.parts[moved.phrase];
    let parent = phrase.parent.unwrap_or_default();
    let own = frame.parts[parent].head;
    let rule = rule_for(frame, moved.phrase).filter(|_| moved.conjunction.is_none());
    let mut sites = Vec::new();
    let can_leave = keeps_the_head(frame, moved, parent);
    for &word in words.iter().filter(|&&word| can_leave && word != own) {
        let found = match rule {
            Some(rule) => host_for_modifier(frame, moved, rule, word),
            None => host_for_conjunct(frame, moved, word)
                .map(|host_phrase| (host_phrase, frame.rules.likely)),
        };
        let Some((host_phrase, least)) = found else {
            continue;
        };
        if frame.parts[host_phrase].is_among(&frame.rules.closed)
            || !keeps_the_head(frame, moved, host_phrase)
        {
            continue;
        }
        let probability = probabilities.of(phrase, word)?;
        // The `least` of a free site is 0, so it always passes, and its probability only weighs it.
        let is_likely_enough = probability >= least;
        // A site that must be likely must be so in the first parse too.
        let must_be_likely = least >= frame.rules.likely;
        if is_loose
            || (is_likely_enough
                && (!must_be_likely || probabilities.first_parse_agrees(phrase, word, least)?))
        {
            sites.push(Site {
                word,
                host_phrase,
                probability: probability.max(frame.rules.floor),
            });
        }
    }
    let probability = if sites.is_empty() {
        1.0
    } else {
        probabilities.of(phrase, own)?.max(frame.rules.floor)
    };
    sites.push(Site {
        word: own,
        host_phrase: parent,
        probability,
    });
    Ok(sites)
}

/// The highest phrase of a word that has a child between the word and a position. What starts there can join no lower one.
fn host_by_word_order(frame: &Frame<'_>, word: usize, start: usize) -> Option<PartId> {
    let has_child_before = |&id: &PartId| {
        let first = frame.parts[id].after_head().first();
        first.is_some_and(|&first| frame.parts[first].span.start <= start)
    };
    frame.projections(word).filter(has_child_before).last()
}

/// The phrase of `word` that a modifier would join, and the least probability that this needs.
fn host_for_modifier(
    frame: &Frame<'_>,
    moved: &Move,
    rule: &MoveRule,
    word: usize,
) -> Option<(PartId, f64)> {
    let mut kinds = frame.rules.sites.iter();
    let (kind, lowest) = kinds.find_map(|kind| Some((kind, phrase_of_kind(frame, word, kind)?)))?;
    let least = if rule.free_sites.contains(&kind.name) {
        0.0
    } else if rule.likely_words.contains(&frame.tokens[word].word) {
        frame.rules.floor
    } else if rule.likely_sites.contains(&kind.name) {
        frame.rules.likely
    } else {
        return None;
    };
    // A higher phrase has a smaller id.
    let host_phrase = match host_by_word_order(frame, word, moved.start) {
        Some(host_phrase)
            if host_phrase < lowest || frame.parts[host_phrase].span.contains(&moved.start) =>
        {
            host_phrase
        }
        _ => lowest,
    };
    Some((host_phrase, least))
}

/// The lowest phrase that makes a word a site of this kind.
fn phrase_of_kind(frame: &Frame<'_>, word: usize, kind: &SiteKind) -> Option<PartId> {
    let is_excluded = |id: PartId| frame.parts[id].is_among(&kind.not_heading);
    if !frame.parts[frame.tokens[word].tag].is_among(&kind.tags)
        || frame.projections(word).any(is_excluded)
    {
        return None;
    }
    frame.projections(word).find(|&id| {
        let phrase = &frame.parts[id];
        let ends_wrongly = |&last: &PartId| frame.parts[last].is_among(&kind.not_ending_in);
        phrase.is_among(&kind.phrases) && !phrase.children.last().is_some_and(ends_wrongly)
    })
}

/// The phrase of `word` that a conjunct would be joined to. In "has eaten and left" and "has eaten and is leaving",
/// *eaten* heads two VPs, and the right one starts with the same part of speech as the conjunct.
fn host_for_conjunct(frame: &Frame<'_>, moved: &Move, word: usize) -> Option<PartId> {
    let conjunct = &frame.parts[moved.phrase];
    let lowest = host_by_word_order(frame, word, moved.start).unwrap_or(PartId::MAX);
    let first_tag = |part: &Part<'_>| frame.parts[frame.tokens[part.span.start].tag].label;
    frame
        .projections(word)
        .filter(|&id| id <= lowest && frame.parts[id].label == conjunct.label)
        .min_by_key(|&id| first_tag(&frame.parts[id]) != first_tag(conjunct))
}

/// Whether the head word of `host_phrase` would still be its head, by the grammar's `%head` lines, with the moved phrase in it.
fn keeps_the_head(frame: &Frame<'_>, moved: &Move, host_phrase: PartId) -> bool {
    let label = frame.parts[moved.phrase].label;
    let host = &frame.parts[host_phrase];
    let is_beaten = |head: Nonterminal| frame.grammar.takes_head(host.label, label, head);
    if moved.conjunction.is_some() {
        return !is_beaten(host.label);
    }
    if host.is_among(&frame.rules.adjoining) && !host.span.contains(&moved.start) {
        return !is_beaten(host.label);
    }
    // `Hosts::new` may drop the upper VP of `(VP (VP left) PP)`, and the moved phrase then joins the lower one. So it must
    // not take the head of either.
    let mut phrase = host;
    while let Some(head) = frame.head_child(phrase).map(|head| &frame.parts[head]) {
        if is_beaten(head.label) {
            return false;
        }
        if head.label != host.label || host.is_among(&frame.rules.adjoining) {
            break;
        }
        phrase = head;
    }
    true
}
