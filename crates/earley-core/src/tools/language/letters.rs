//! Sorts a grammar's tokens into *letters*: classes of tokens that can take each other's place in any tree.

use std::ops::RangeInclusive;

use hashbrown::HashMap;

use super::diagram::Letter;
use crate::engine::automaton::Slot;
use crate::grammar::Compiled;
use crate::support::{IndexSet, Names};
use crate::syntax::rules::Terminal;

/// Some tokens of a letter.
pub(super) enum LetterTokens {
    Token(String),
    Characters(RangeInclusive<char>),
}

impl LetterTokens {
    pub(super) fn token(&self, place: usize) -> Option<String> {
        match self {
            Self::Token(token) => (place == 0).then(|| token.clone()),
            Self::Characters(range) => range.clone().nth(place).map(String::from),
        }
    }

    /// One of its tokens that can be seen, if it has such a one.
    fn printable(&self) -> Option<String> {
        match self {
            Self::Token(token) => Some(token.clone()),
            Self::Characters(range) => ('a'..='z')
                .chain('!'..='~')
                .find(|other| range.contains(other))
                .map(String::from),
        }
    }

    pub(super) fn example(&self) -> String {
        self.printable()
            .or_else(|| self.token(0))
            .unwrap_or_default()
    }
}

#[derive(Default)]
pub(super) struct Letters {
    /// The tokens of each letter.
    pub(super) spellings: Vec<Vec<LetterTokens>>,
    /// The strings that are read as a terminal. Of the terminals that are alike, only the first has any.
    pub(super) strings: Vec<(Terminal, Vec<Letter>)>,
}

/// Where a terminal is read, where that leads, and a number for the features of the rules that end there.
type TerminalUses = Vec<(Slot, Slot, usize)>;

impl Letters {
    pub(super) fn new(grammar: &Compiled) -> Self {
        let mut letters = Self::default();
        let long_words = letters.add_long_words(grammar);
        let uses = uses(grammar);
        let mut by_uses: HashMap<&TerminalUses, usize> = HashMap::new();
        for (terminal, spelling) in terminals_with_tokens(grammar) {
            if matches!(&spelling, LetterTokens::Token(token) if long_words.find(token).is_some()) {
                continue;
            }
            let letter = *by_uses.entry(&uses[terminal.index()]).or_insert_with(|| {
                letters
                    .strings
                    .push((terminal, vec![letters.spellings.len() as Letter]));
                letters.spellings.push(Vec::new());
                letters.spellings.len() - 1
            });
            letters.spellings[letter].push(spelling);
        }
        letters
    }

    /// Each token of a word such as `'New York'` is a letter of its own. Gives those tokens.
    fn add_long_words(&mut self, grammar: &Compiled) -> Names {
        let mut tokens = Names::default();
        for (terminal, word) in grammar.rules.words() {
            if is_long(grammar, word) {
                self.strings.push((
                    terminal,
                    word.split(' ').map(|token| tokens.intern(token)).collect(),
                ));
            }
        }
        for (token, letter) in tokens.iter().zip(0..) {
            self.spellings
                .push(vec![LetterTokens::Token(token.to_owned())]);
            let word = grammar.lexicon.find(&grammar.rules, token, true);
            if let Some(terminal) = grammar.lexicon.with_patterns(word, token) {
                self.strings.push((terminal, vec![letter]));
            }
        }
        tokens
    }

    /// One token of a letter, and one that can be seen if there is a choice.
    pub(super) fn example(&self, letter: Letter) -> String {
        let spellings = &self.spellings[letter as usize];
        spellings
            .iter()
            .find_map(LetterTokens::printable)
            .unwrap_or_else(|| spellings[0].example())
    }
}

fn is_long(grammar: &Compiled, word: &str) -> bool {
    !grammar.rules.is_of_characters && word.contains(' ') && !word.trim().is_empty()
}

/// The single tokens, with the terminal that each is read as. Patterns have one token for each way that they overlap.
fn terminals_with_tokens(grammar: &Compiled) -> Vec<(Terminal, LetterTokens)> {
    let Compiled { rules, lexicon, .. } = grammar;
    if rules.is_of_characters {
        return lexicon
            .character_ranges()
            .into_iter()
            .map(|(terminal, range)| (terminal, LetterTokens::Characters(range)))
            .collect();
    }
    let mut terminals_with_tokens = Vec::new();
    for (terminal, word) in rules.words() {
        if !word.contains(char::is_whitespace) && !rules.is_shape(terminal) {
            let terminal = lexicon
                .with_patterns(Some(terminal), rules.name(terminal))
                .unwrap_or(terminal);
            terminals_with_tokens.push((terminal, LetterTokens::Token(word.to_owned())));
        }
    }
    terminals_with_tokens.extend(
        lexicon
            .pattern_examples(rules)
            .into_iter()
            .map(|(terminal, token)| (terminal, LetterTokens::Token(token))),
    );
    terminals_with_tokens
}

fn uses(grammar: &Compiled) -> Vec<TerminalUses> {
    let automaton = &grammar.automaton;
    let mut uses = vec![TerminalUses::new(); automaton.terminals];
    let mut numbered = IndexSet::default();
    for source in (0..automaton.slots()).map(Slot::at) {
        for transition in automaton.transitions(source) {
            let Some(terminal) = transition.symbol.terminal() else {
                continue;
            };
            let features = grammar.features.as_ref().map_or(0, |features| {
                let rules = automaton.finishes.rules(transition.finish);
                let identities: Vec<_> = rules
                    .into_iter()
                    .map(|rule| features.identity(rule as usize))
                    .collect();
                let (number, _) = numbered.insert_full(identities);
                number
            });
            uses[terminal.index()].push((source, transition.target, features));
        }
    }
    uses
}
