//! Finds the terminal for a spelling.

use std::sync::OnceLock;

use super::characters::CharacterWords;
use crate::automaton::Alphabet;
use crate::lattice::{Edge, Lattice};
use crate::rules::{RuleSet, Symbol, Terminal};
use crate::support::{Names, NearNames, spelling};

const MOST_TOKENS_IN_A_WORD: usize = 64;

/// Where the grammar spells a word in several cases (`US`, `us`), a token in yet another (`Us`) matches them
/// all. It gets one extra *caseless* terminal, which the automata read wherever they read one of the
/// spellings. Being deterministic, they then find each tree once, where two edges would find some twice.
pub(crate) struct Lexicon {
    /// The number of the grammar's own terminals. The caseless ones follow.
    spelled_count: usize,
    folded: Names,
    /// For each folded spelling, its only terminal or its caseless one.
    by_folded: Vec<Terminal>,
    /// For each of the grammar's terminals, its place in `folded`.
    folds: Vec<u32>,
    /// For each caseless terminal, its first spelling.
    first_spellings: Vec<Terminal>,
    /// The folded tokens of the words that have several.
    phrase_tokens: Names,
    /// The folded proper prefixes of those words.
    phrase_prefixes: Names,
    /// The longest token of any word, in characters.
    pub(crate) longest: usize,
    near: OnceLock<NearNames>,
    characters: OnceLock<CharacterWords>,
}

impl Lexicon {
    pub(crate) fn new(rules: &RuleSet) -> Self {
        let mut this = Self {
            spelled_count: rules.terminals.len(),
            folded: Names::default(),
            by_folded: Vec::new(),
            folds: Vec::new(),
            first_spellings: Vec::new(),
            phrase_tokens: Names::default(),
            phrase_prefixes: Names::default(),
            longest: 0,
            near: OnceLock::new(),
            characters: OnceLock::new(),
        };
        for (word, terminal) in rules.terminals.iter().zip((0..).map(Terminal::new)) {
            let folded = spelling::folded(word);
            let fold = this.folded.intern(&folded);
            this.folds.push(fold);
            match this.by_folded.get_mut(fold as usize) {
                None => this.by_folded.push(terminal),
                Some(first) if first.index() < this.spelled_count => {
                    this.first_spellings.push(*first);
                    *first =
                        Terminal::new((this.spelled_count + this.first_spellings.len() - 1) as u32);
                }
                Some(_) => {}
            }
            this.longest = this.longest.max(folded.chars().count());
            if folded.contains(' ') {
                for token in folded.split(' ') {
                    this.phrase_tokens.intern(token);
                }
                // No real word has this many tokens, and the prefixes of one would take quadratic space.
                for (end, _) in folded.match_indices(' ').take(MOST_TOKENS_IN_A_WORD) {
                    this.phrase_prefixes.intern(&folded[..end]);
                }
            }
        }
        this
    }

    /// The terminals that the automaton must read. A caseless one is the stand-in of its spellings.
    pub(crate) fn alphabet(&self) -> Alphabet {
        let spelled = (0..self.spelled_count as u32).map(Terminal::new);
        Alphabet {
            terminals: self.spelled_count + self.first_spellings.len(),
            stand_ins: spelled.map(|terminal| self.caseless(terminal)).collect(),
        }
    }

    /// Where a word of the grammar ends, for each way that it matches from `position`.
    pub(crate) fn ends_of(
        &self,
        lattice: &Lattice,
        position: usize,
        word: Terminal,
    ) -> impl Iterator<Item = usize> {
        let matches = move |edge: &&Edge| {
            !edge.is_tag
                && matches!(edge.symbol, Symbol::Terminal(input) if self.matches(input, word))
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

    /// A terminal that has a spelling: itself, or for a caseless one the first that it stands for.
    pub(crate) fn spelled(&self, terminal: Terminal) -> Terminal {
        terminal
            .index()
            .checked_sub(self.spelled_count)
            .and_then(|at| self.first_spellings.get(at))
            .copied()
            .unwrap_or(terminal)
    }

    /// Whether a terminal of the input is the grammar's `word`, or stands for it.
    pub(crate) fn matches(&self, input: Terminal, word: Terminal) -> bool {
        input == word || self.caseless(word) == Some(input)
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

    pub(crate) fn characters(&self, rules: &RuleSet) -> &CharacterWords {
        self.characters.get_or_init(|| CharacterWords::new(rules))
    }

    pub(crate) fn nearest(&self, rules: &RuleSet, word: &str) -> Vec<Terminal> {
        self.near
            .get_or_init(|| NearNames::new((0..).zip(rules.terminals.iter())))
            .nearest(word)
            .into_iter()
            .map(Terminal::new)
            .collect()
    }
}
