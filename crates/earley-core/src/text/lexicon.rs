//! Finds the terminal for a spelling.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::characters::CharacterWords;
use super::classes::Classes;
use super::overlaps::Overlaps;
use super::patterns::Patterns;
use crate::engine::automaton::Alphabet;
use crate::engine::lattice::{Edge, Lattice};
use crate::support::{IndexMap, Names, NearNames, spelling};
use crate::syntax::diagnostic::Problem;
use crate::syntax::rules::{RuleSet, Symbol, Terminal};

const MOST_TOKENS_IN_A_WORD: usize = 64;
/// A longer match of a pattern is found only if it stands between spaces.
const LONGEST_MATCH_CUT_OUT: usize = 128;

/// Where the grammar spells a word in several cases (`US`, `us`), a token in yet another (`Us`) matches them
/// all. So it gets a stand-in for those spellings, which is called their *caseless* terminal.
pub(crate) struct Lexicon {
    folded: Names,
    /// For each folded spelling, its only terminal or its caseless one.
    by_folded: Vec<Terminal>,
    /// For each of the grammar's terminals, its place in `folded`.
    folds: Vec<u32>,
    /// The folded tokens of the words that have several.
    phrase_tokens: Names,
    /// The folded proper prefixes of those words.
    phrase_prefixes: Names,
    /// The longest token of any word, in characters.
    pub(crate) longest: usize,
    near: OnceLock<NearNames>,
    /// The folded words, and the exact ones.
    characters: [OnceLock<CharacterWords>; 2],
    /// The stand-ins that letter case, classes and patterns need. They follow the grammar's own terminals.
    overlaps: Overlaps,
    classes: Option<Classes>,
    patterns: Option<Patterns>,
}

impl Lexicon {
    pub(crate) fn new(rules: &RuleSet) -> Result<Self, Problem> {
        let mut this = Self::of_words(rules);
        if rules.is_of_characters {
            this.classes = Some(Classes::new(rules, &mut this.overlaps)?);
        } else if !rules.patterns.is_empty() {
            this.add_patterns(rules)?;
        }
        Ok(this)
    }

    fn add_patterns(&mut self, rules: &RuleSet) -> Result<(), Problem> {
        let mut patterns = Patterns::new(rules, &mut self.overlaps)?;
        for (word, text) in rules.words() {
            patterns.add_word(word, text, &mut self.overlaps);
            if let Some(caseless) = self.caseless(word) {
                patterns.add_word(caseless, text, &mut self.overlaps);
            }
        }
        self.patterns = Some(patterns);
        self.longest = self.longest.max(LONGEST_MATCH_CUT_OUT);
        Ok(())
    }

    fn of_words(rules: &RuleSet) -> Self {
        let mut this = Self {
            folded: Names::default(),
            by_folded: Vec::new(),
            folds: Vec::new(),
            phrase_tokens: Names::default(),
            phrase_prefixes: Names::default(),
            longest: 0,
            near: OnceLock::new(),
            characters: Default::default(),
            overlaps: Overlaps::new(rules.terminals.len()),
            classes: None,
            patterns: None,
        };
        // The folded spellings that several terminals share, with those terminals.
        let mut shared: IndexMap<u32, Vec<Terminal>> = IndexMap::default();
        for (word, terminal) in rules.terminals.iter().zip((0..).map(Terminal::new)) {
            let is_exact = rules.is_of_characters || rules.pattern(terminal).is_some();
            let folded = if is_exact {
                word.into()
            } else {
                spelling::folded(word)
            };
            let fold = this.folded.intern(&folded);
            this.folds.push(fold);
            match this.by_folded.get(fold as usize) {
                None => this.by_folded.push(terminal),
                Some(&first) => shared
                    .entry(fold)
                    .or_insert_with(|| vec![first])
                    .push(terminal),
            }
            this.longest = this.longest.max(folded.chars().count());
            if !is_exact && folded.contains(' ') {
                for token in folded.split(' ') {
                    this.phrase_tokens.intern(token);
                }
                // No real word has this many tokens, and the prefixes of one would take quadratic space.
                for (end, _) in folded.match_indices(' ').take(MOST_TOKENS_IN_A_WORD) {
                    this.phrase_prefixes.intern(&folded[..end]);
                }
            }
        }
        for (fold, spellings) in shared {
            if let Some(caseless) = this.overlaps.add(spellings) {
                this.by_folded[fold as usize] = caseless;
            }
        }
        this
    }

    /// The terminals that the automaton must read.
    pub(crate) fn alphabet(&self) -> Alphabet {
        self.overlaps.alphabet()
    }

    /// Where a word of the grammar ends, for each way that it matches from `position`.
    pub(crate) fn ends_of(
        &self,
        lattice: &Lattice,
        position: usize,
        word: Terminal,
    ) -> impl Iterator<Item = usize> {
        let matches = move |edge: &&Edge| {
            !edge.is_tag()
                && matches!(edge.symbol(), Symbol::Terminal(input) if self.matches(input, word))
        };
        lattice
            .edges_from(position)
            .iter()
            .filter(matches)
            .map(|edge| edge.end as usize)
    }

    pub(crate) fn caseless(&self, terminal: Terminal) -> Option<Terminal> {
        Some(self.by_folded[self.folds[terminal.index()] as usize])
            .filter(|&shared| shared != terminal)
    }

    /// A terminal that has a spelling: itself, or for a stand-in the first that it stands for.
    pub(crate) fn spelled(&self, terminal: Terminal) -> Terminal {
        let first = self.overlaps.members(terminal).first();
        first.copied().unwrap_or(terminal)
    }

    /// Whether a terminal of the input is the grammar's `word`, or stands for it.
    pub(crate) fn matches(&self, input: Terminal, word: Terminal) -> bool {
        input == word || self.overlaps.members(input).contains(&word)
    }

    /// The terminal for a normal spelling.
    #[inline]
    pub(crate) fn find(
        &self,
        rules: &RuleSet,
        normal: &str,
        case_sensitive: bool,
    ) -> Option<Terminal> {
        match rules.terminals.find(normal) {
            Some(exact) => Some(Terminal::new(exact)),
            None if case_sensitive => None,
            None => self
                .folded
                .find(&spelling::folded(normal))
                .map(|fold| self.by_folded[fold as usize]),
        }
    }

    /// The terminal for a token that is `word`, or no word, given the classes or patterns that it matches.
    #[inline]
    pub(crate) fn with_patterns(&self, word: Option<Terminal>, token: &str) -> Option<Terminal> {
        match (&self.classes, &self.patterns) {
            (Some(classes), _) => {
                classes.find(crate::syntax::rules::pattern::only_character(token)?)
            }
            (_, Some(patterns)) => patterns.find(word, &spelling::normal(token)),
            _ => word,
        }
    }

    /// In a grammar of characters, the terminal that one is read as.
    #[inline]
    pub(crate) fn class_of(&self, character: char) -> Option<Terminal> {
        self.classes.as_ref()?.find(character)
    }

    /// In a grammar of characters, those that are read as each terminal.
    pub(crate) fn character_ranges(&self) -> Vec<(Terminal, RangeInclusive<char>)> {
        self.classes
            .as_ref()
            .map(Classes::ranges)
            .unwrap_or_default()
    }

    /// A token for each set of patterns that can match one that is no word.
    pub(crate) fn pattern_examples(&self, rules: &RuleSet) -> Vec<(Terminal, String)> {
        let Some(patterns) = &self.patterns else {
            return Vec::new();
        };
        let mut tokens: Vec<&str> = rules
            .words()
            .flat_map(|(_, word)| word.split(' '))
            .collect();
        tokens.sort_unstable();
        patterns.examples(&tokens)
    }

    #[inline]
    pub(crate) fn has_phrases(&self) -> bool {
        self.phrase_tokens.len() > 0
    }

    pub(crate) fn is_phrase_token(&self, normal: &str) -> bool {
        self.has_phrases() && self.phrase_tokens.find(&spelling::folded(normal)).is_some()
    }

    pub(crate) fn is_phrase_prefix(&self, normal: &str) -> bool {
        self.phrase_prefixes
            .find(&spelling::folded(normal))
            .is_some()
    }

    pub(crate) fn characters(&self, rules: &RuleSet, is_exact: bool) -> &CharacterWords {
        self.characters[usize::from(is_exact)].get_or_init(|| CharacterWords::new(rules, is_exact))
    }

    pub(crate) fn nearest(&self, rules: &RuleSet, word: &str) -> Vec<Terminal> {
        self.near
            .get_or_init(|| {
                NearNames::new(rules.words().map(|(terminal, word)| (terminal.0, word)))
            })
            .nearest(word)
            .into_iter()
            .map(Terminal::new)
            .collect()
    }
}
