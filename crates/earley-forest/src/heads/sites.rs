//! The answer: for each word that heads a phrase of some kind, the words that it may attach to.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use earley_core::Nonterminal;
use earley_core::derivations::{Meter, NodeRef};
use serde::Serialize;

use super::downward::{WordSums, sums_by_word};
use super::rows::Word;
use super::spines::Spines;
use super::tags::{Tags, WordClass};
use super::upward::Heads;
use crate::{Error, Forest};

/// A word that heads a phrase, such as the preposition of a PP, with the words that the phrase may attach to.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Attaching {
    label: String,
    position: usize,
    word: String,
    object: Option<String>,
    entropy: f64,
    sites: Vec<Site>,
    possible_sites: usize,
    object_lemma: Option<String>,
    verb: Option<String>,
    noun: Option<String>,
    verb_probability: f64,
}

/// A word that a phrase may attach to: the head of the phrase's parent.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Site {
    position: usize,
    word: String,
    label: String,
    probability: f64,
    tag: Option<String>,
    lemma: String,
}

impl Attaching {
    /// The label of the phrase.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The place of its head word among the tokens, from 1.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Its head word.
    pub fn word(&self) -> &str {
        &self.word
    }

    /// The likeliest head word of its last child other than its head: "telescope", for "with the telescope". There is
    /// none if the phrase more likely has no other child.
    pub fn object(&self) -> Option<&str> {
        self.object.as_deref()
    }

    /// The doubt between all its sites, in bits, given that the word heads such a phrase.
    pub fn entropy(&self) -> f64 {
        self.entropy
    }

    /// Its sites, the likeliest first. Their probabilities add up to less than 1 if the word may head no such phrase.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// How many sites it has in the forest, whether or not they are listed.
    pub fn possible_sites(&self) -> usize {
        self.possible_sites
    }

    /// The dictionary form of its [`object`](Self::object). Only a model knows lemmas: with a grammar, each is the word.
    pub fn object_lemma(&self) -> Option<&str> {
        self.object_lemma.as_deref()
    }

    /// The lemma of the nearest of its sites that is a verb.
    pub fn verb(&self) -> Option<&str> {
        self.verb.as_deref()
    }

    /// The lemma of the nearest of its sites that is a noun.
    pub fn noun(&self) -> Option<&str> {
        self.noun.as_deref()
    }

    /// The total probability of its sites that are verbs.
    pub fn verb_probability(&self) -> f64 {
        self.verb_probability
    }

    /// Chooses the nearest verb and noun among the sites that are at least so probable.
    #[doc(hidden)]
    pub fn find_nearest(&mut self, least: f64) {
        let nearest = |class: WordClass| {
            let sites = self
                .sites
                .iter()
                .filter(|site| site.class() == class && site.probability >= least);
            let nearest = sites.min_by_key(|site| site.position.abs_diff(self.position))?;
            Some(nearest.lemma.clone())
        };
        (self.verb, self.noun) = (nearest(WordClass::Verb), nearest(WordClass::Noun));
    }

    /// Keeps only the first `count` sites.
    pub fn truncate(&mut self, count: usize) {
        self.sites.truncate(count);
    }
}

impl Site {
    /// Its place among the tokens, from 1.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The word.
    pub fn word(&self) -> &str {
        &self.word
    }

    /// The likeliest label of the parent that it heads.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The probability of the trees that attach the phrase here. Without weights, it is their share of all trees.
    pub fn probability(&self) -> f64 {
        self.probability
    }

    /// Its likeliest part of speech. A word that stands in a rule beside other symbols has none.
    pub fn tag(&self) -> Option<&str> {
        self.tag.as_deref()
    }

    /// Its dictionary form.
    pub fn lemma(&self) -> &str {
        &self.lemma
    }

    /// Whether it counts as a verb or as a noun.
    #[doc(hidden)]
    pub fn class(&self) -> WordClass {
        WordClass::of_label(&self.label)
    }
}

impl Forest {
    /// For each word that may head a phrase with one of these labels, the words that it may attach to. They come
    /// from left to right. No tree is listed.
    ///
    /// A word attaches to a site in a tree if it heads a constituent with the label whose parent is headed by
    /// another word, the site.
    ///
    /// ```
    /// use earley_study::{Forest, english};
    ///
    /// let grammar = english();
    /// let forest = Forest::parse(&grammar, "I saw the man with the telescope")?;
    /// let found = forest.sites(&[grammar.label("PP").unwrap()])?;
    /// assert_eq!((found[0].word(), found[0].object()), ("with", Some("telescope")));
    /// let sites: Vec<&str> = found[0].sites().iter().map(|site| site.word()).collect();
    /// assert_eq!(sites, ["man", "saw"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the weights sum to zero or diverge, there are infinitely many trees and no weights, or a limit is passed.
    pub fn sites(&self, labels: &[Nonterminal]) -> Result<Vec<Attaching>, Error> {
        let forest = self.whole()?;
        let posterior = forest.require_posterior()?;
        let mut labels = labels.to_vec();
        labels.sort_unstable();
        labels.dedup();
        let mut found = Vec::new();
        let tags = Tags::new(forest, posterior, &mut Meter::new(posterior.budget(forest)))?;
        for label in labels {
            let meter = &mut Meter::new(posterior.budget(forest));
            let spines = Spines::new(forest, posterior, label, meter)?;
            let heads = Heads::new(&spines, meter)?;
            for (word, sums) in (0..).zip(sums_by_word(&spines, &heads, meter)?) {
                if let Some(attaching) = describe(&spines, &tags, word, &sums) {
                    meter.take(size_of_val(attaching.sites()))?;
                    found.push(attaching);
                }
            }
        }
        found.sort_by_key(Attaching::position);
        Ok(found)
    }
}

/// A key that sorts by probability, in which figures that differ only by rounding are equal.
fn likelihood(probability: f64) -> u32 {
    (probability as f32).to_bits()
}

/// The likeliest key. Of equals, it is the last.
fn likeliest<K>(probabilities: impl Iterator<Item = (K, f64)>) -> Option<K> {
    let (key, _) = probabilities.max_by_key(|&(_, sum)| likelihood(sum))?;
    Some(key)
}

fn describe(
    spines: &Spines<'_>,
    tags: &Tags<'_>,
    word: Word,
    sums: &WordSums,
) -> Option<Attaching> {
    let forest = spines.forest;
    let node = |word: Word| -> NodeRef { spines.words[word as usize] };
    let text = |word: Word| forest.at(node(word)).label().to_owned();
    let position = |word: Word| forest.derivations.span(node(word)).start + 1;
    let lemma = |word: Word, tag: Option<&str>| match forest.lemmas() {
        Some(lemmas) => lemmas.of(&text(word), tag.unwrap_or_default()),
        None => text(word),
    };
    let mut by_site: BTreeMap<Word, Vec<(Nonterminal, f64)>> = BTreeMap::new();
    for (&label, sites) in &sums.sites {
        for (site, probability) in sites.row().words() {
            by_site.entry(site).or_default().push((label, probability));
        }
    }
    let mut sites = Vec::new();
    for (site, by_label) in by_site {
        let probability: f64 = by_label.iter().map(|(_, probability)| probability).sum();
        if let Some(label) = likeliest(by_label.into_iter()) {
            let label = forest.grammar().name(label);
            let tag = tags.likeliest(node(site), WordClass::of_label(label));
            sites.push(Site {
                position: position(site),
                word: text(site),
                label: label.to_owned(),
                probability: probability.min(1.0),
                tag: tag.map(str::to_owned),
                lemma: lemma(site, tag),
            });
        }
    }
    // Of equally likely sites, the nearer comes first.
    sites.sort_by_key(|site| {
        let distance = site.position.abs_diff(position(word));
        (Reverse(likelihood(site.probability)), distance)
    });
    let total: f64 = sites.iter().map(|site| site.probability).sum();
    let bits = |site: &Site| site.probability / total * (total.log2() - site.probability.log2());
    let entropy = sites.iter().map(bits).sum();
    // A lone adverb has an object in a few absurd trees, and that one must not be named.
    let objects = sums.objects.row();
    let has_object = likelihood(2.0 * objects.total()) >= likelihood(total);
    let object = likeliest(objects.words().filter(|_| has_object));
    let verbs = sites.iter().filter(|site| site.class() == WordClass::Verb);
    let mut attaching = Attaching {
        label: forest.grammar().name(spines.asked).to_owned(),
        position: position(word),
        word: text(word),
        object: object.map(text),
        entropy,
        possible_sites: sites.len(),
        object_lemma: object
            .map(|object| lemma(object, tags.likeliest(node(object), WordClass::Other))),
        verb: None,
        noun: None,
        // Adding zero turns the -0 of an empty sum into 0.
        verb_probability: verbs.map(Site::probability).sum::<f64>().min(1.0) + 0.0,
        sites,
    };
    attaching.find_nearest(0.0);
    (attaching.possible_sites > 0).then_some(attaching)
}
