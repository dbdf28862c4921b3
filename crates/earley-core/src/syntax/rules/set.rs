//! Rules as they were written, before any compiling.

use std::ops::Range;

use regex_syntax::hir::ClassUnicode;

use super::{Directives, HeadLine, Nonterminal, Pattern, Precedence, Symbol, Terminal, pattern};
use crate::support::{Groups, Names, shape, spelling};
use crate::syntax::diagnostic::Span;

/// One step of a right-hand side in postfix order. What is left on the stack at the end stands in sequence,
/// so a plain rule is just its symbols, and no walk over a rule needs recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part<S = Symbol> {
    Symbol(S),
    /// The top so many operands, in order.
    Sequence(u32),
    /// One of the top so many operands.
    Choice(u32),
    Optional,
    Star,
    Plus,
}

impl<S: Copy> Part<S> {
    pub(crate) fn symbol(&self) -> Option<S> {
        match *self {
            Self::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// How many operands it takes from the top.
    pub(crate) fn operands(&self) -> usize {
        match *self {
            Self::Symbol(_) => 0,
            Self::Sequence(count) | Self::Choice(count) => count as usize,
            Self::Optional | Self::Star | Self::Plus => 1,
        }
    }

    pub(crate) fn map<T>(self, convert: impl FnOnce(S) -> T) -> Part<T> {
        match self {
            Self::Symbol(symbol) => Part::Symbol(convert(symbol)),
            Self::Sequence(operands) => Part::Sequence(operands),
            Self::Choice(operands) => Part::Choice(operands),
            Self::Optional => Part::Optional,
            Self::Star => Part::Star,
            Self::Plus => Part::Plus,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct StoredRule {
    /// Its place among the rules as they were written.
    pub(crate) number: u32,
    pub(crate) lhs: Nonterminal,
    pub(crate) span: Span,
    /// Whether the body is symbols alone.
    pub(crate) is_plain: bool,
    body: Range<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RuleSet {
    pub(crate) nonterminals: Names,
    /// Where each non-terminal is first named.
    pub(crate) mentions: Vec<Span>,
    /// Terminals by their normal spelling.
    pub(crate) terminals: Names,
    /// The terminals whose first spelling was not the normal one, in order.
    pub(crate) spellings: Vec<(Terminal, String)>,
    /// The terminals that are classes or patterns, in order.
    pub(crate) patterns: Vec<(Terminal, Pattern)>,
    /// Whether each terminal matches one character, exactly as it is written.
    pub(crate) is_of_characters: bool,
    pub(crate) rules: Vec<StoredRule>,
    /// Each rule's weight as written. Compiling takes them away, to a table that can be replaced.
    pub(crate) weights: Vec<Option<f64>>,
    parts: Vec<Part>,
    pub(crate) directives: Directives,
    pub(crate) precedence: Precedence,
    pub(crate) heads: Vec<HeadLine>,
    /// If names hide anything: for each non-terminal, the one that trees show for it. A helper has none.
    labels: Vec<Option<Nonterminal>>,
    /// So many of the last non-terminals are in no written rule. They are the labels of others, or copies.
    labels_added: usize,
}

impl RuleSet {
    pub(crate) fn nonterminal(&mut self, name: &str, span: Span) -> Nonterminal {
        let id = self.nonterminals.intern(name);
        if id as usize == self.mentions.len() {
            self.mentions.push(span);
        }
        Nonterminal::new(id)
    }

    /// The start symbol that a user names. `<expr>` means `expr`, unless a non-terminal has the brackets in its name.
    pub(crate) fn named_start(&mut self, name: &str) -> Nonterminal {
        let inside = name
            .strip_prefix('<')
            .and_then(|name| name.strip_suffix('>'));
        let name = inside
            .filter(|_| self.nonterminals.find(name).is_none())
            .unwrap_or(name);
        self.nonterminal(&spelling::composed(name), Span::NOWHERE)
    }

    pub(crate) fn terminal(&mut self, word: &str) -> Terminal {
        let known = self.terminals.len();
        let normal = spelling::normal_phrase(word);
        let terminal = Terminal::new(self.terminals.intern(&normal));
        if terminal.index() == known && normal != word {
            self.spellings.push((terminal, word.to_owned()));
        }
        terminal
    }

    /// The terminal for one character, in a grammar of characters.
    pub(crate) fn character(&mut self, character: char) -> Terminal {
        Terminal::new(self.terminals.intern(character.encode_utf8(&mut [0; 4])))
    }

    /// The terminal for any character of a class, which must not be empty.
    pub(crate) fn class(&mut self, class: ClassUnicode) -> Terminal {
        match class.ranges() {
            [only] if only.start() == only.end() => self.character(only.start()),
            _ => self.add_pattern(
                &format!("/{}/", pattern::class_text(&class)),
                Pattern::Class(class),
            ),
        }
    }

    /// The terminal of a pattern, which is named as it is written.
    pub(crate) fn add_pattern(&mut self, written: &str, pattern: Pattern) -> Terminal {
        let known = self.terminals.len();
        // No text holds a zero byte, so no word is taken for the pattern.
        let terminal = Terminal::new(self.terminals.intern(&format!("\0{written}")));
        if terminal.index() == known {
            self.spellings.push((terminal, written.to_owned()));
            self.patterns.push((terminal, pattern));
        }
        terminal
    }

    /// The terminal that matches what `terminal` does in the other rules.
    pub(crate) fn copy_terminal(&mut self, other: &Self, terminal: Terminal) -> Terminal {
        let name = other.name(terminal);
        match other.pattern(terminal) {
            Some(pattern) => self.add_pattern(name, pattern.clone()),
            None if other.is_of_characters => Terminal::new(self.terminals.intern(name)),
            None => self.terminal(name),
        }
    }

    /// The non-terminal of this name, whatever the form of its accents.
    pub(crate) fn find_nonterminal(&self, name: &str) -> Option<Nonterminal> {
        self.nonterminals
            .find(&spelling::composed(name))
            .map(Nonterminal::new)
    }

    /// The terminal of this word in any of its spellings, or in a grammar of characters, of exactly this character.
    pub(crate) fn find_word(&self, word: &str) -> Option<Terminal> {
        let number = if self.is_of_characters {
            self.terminals.find(word)
        } else {
            self.terminals.find(&spelling::normal_phrase(word))
        };
        number.map(Terminal::new)
    }

    pub(crate) fn pattern(&self, terminal: Terminal) -> Option<&Pattern> {
        let place = self
            .patterns
            .binary_search_by_key(&terminal, |(known, _)| *known)
            .ok()?;
        Some(&self.patterns[place].1)
    }

    pub(crate) fn pattern_written_as(&self, written: &str) -> Option<Terminal> {
        self.terminals
            .find(&format!("\0{written}"))
            .map(Terminal::new)
    }

    /// The terminals that are no patterns, with their normal spellings.
    pub(crate) fn words(&self) -> impl Iterator<Item = (Terminal, &str)> {
        let all = (0..).map(Terminal::new).zip(self.terminals.iter());
        all.filter(|&(terminal, _)| self.pattern(terminal).is_none())
    }

    /// Makes room for so many rules, which have so many parts in all.
    pub(crate) fn reserve(&mut self, rules: usize, parts: usize) {
        self.rules.reserve(rules);
        self.weights.reserve(rules);
        self.parts.reserve(parts);
    }

    pub(crate) fn push(
        &mut self,
        lhs: Nonterminal,
        body: impl IntoIterator<Item = Part>,
        weight: Option<f64>,
        span: Span,
    ) {
        let first = self.parts.len();
        self.parts.extend(body);
        let is_plain = self.parts[first..]
            .iter()
            .all(|part| part.symbol().is_some());
        self.weights.push(weight);
        self.rules.push(StoredRule {
            number: self.rules.len() as u32,
            lhs,
            span,
            is_plain,
            body: first as u32..self.parts.len() as u32,
        });
    }

    pub(crate) fn body(&self, rule: &StoredRule) -> &[Part] {
        &self.parts[rule.body.start as usize..rule.body.end as usize]
    }

    /// The symbols of a rule in written order, without its operators.
    pub(crate) fn symbols(&self, rule: &StoredRule) -> impl Iterator<Item = Symbol> + Clone {
        self.body(rule).iter().filter_map(Part::symbol)
    }

    /// The word of a rule that has nothing else.
    pub(crate) fn only_word(&self, rule: &StoredRule) -> Option<Terminal> {
        match self.body(rule) {
            [Part::Symbol(Symbol::Terminal(word))] => Some(*word),
            _ => None,
        }
    }

    /// Whether a terminal stands for the unknown words of some shape.
    pub(crate) fn is_shape(&self, terminal: Terminal) -> bool {
        self.directives.has_shapes && shape::is_shape(self.name(terminal))
    }

    pub(crate) fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Nonterminal(symbol) => self.nonterminals.name(symbol.0),
            Symbol::Terminal(symbol) => match self
                .spellings
                .binary_search_by_key(&symbol, |entry| entry.0)
            {
                Ok(found) => &self.spellings[found].1,
                Err(_) => self.terminals.name(symbol.0),
            },
        }
    }

    /// Whether the symbol is one of these rules', and not another grammar's.
    pub(crate) fn has(&self, symbol: Symbol) -> bool {
        let is_in_range = match symbol {
            Symbol::Nonterminal(symbol) => symbol.index() < self.nonterminals.len(),
            Symbol::Terminal(symbol) => symbol.index() < self.terminals.len(),
        };
        is_in_range && symbol.fits_name(self.name(symbol))
    }

    /// The symbol as users are given it: with the checksum of its name.
    pub(crate) fn for_users(&self, symbol: Symbol) -> Symbol {
        match symbol {
            Symbol::Nonterminal(phrase) => phrase.named(self.name(symbol)).into(),
            Symbol::Terminal(word) => word.named(self.name(symbol)).into(),
        }
    }

    /// The same for several, without the automaton's stand-ins.
    pub(crate) fn own_for_users(&self, symbols: Vec<Symbol>) -> impl Iterator<Item = Symbol> {
        symbols
            .into_iter()
            .filter(|&symbol| self.has(symbol))
            .map(|symbol| self.for_users(symbol))
    }

    pub(crate) fn all_nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone + use<> {
        (0..self.nonterminals.len() as u32).map(Nonterminal::new)
    }

    /// For each non-terminal, the places of its rules.
    pub(crate) fn by_lhs(&self) -> Groups<u32> {
        Groups::new(
            self.nonterminals.len(),
            self.rules
                .iter()
                .zip(0..)
                .map(|(rule, number)| (rule.lhs.index(), number)),
        )
    }

    /// Numbers the non-terminals again, with these names first, and gives the new symbol for `start`. It is for rules
    /// that have no labels added yet, and no precedence.
    pub(crate) fn number_first(&mut self, names: &[String], start: Nonterminal) -> Nonterminal {
        let old_names = std::mem::take(&mut self.nonterminals);
        let old_mentions = std::mem::take(&mut self.mentions);
        for name in names {
            self.nonterminal(&spelling::composed(name), Span::NOWHERE);
        }
        let mut renumbered = Vec::with_capacity(old_names.len());
        for (name, mention) in old_names.iter().zip(old_mentions) {
            let symbol = self.nonterminal(name, mention);
            self.mentions[symbol.index()] = mention;
            renumbered.push(symbol);
        }
        for rule in &mut self.rules {
            rule.lhs = renumbered[rule.lhs.index()];
        }
        for part in &mut self.parts {
            if let Part::Symbol(Symbol::Nonterminal(symbol)) = part {
                *symbol = renumbered[symbol.index()];
            }
        }
        if let Some(fallback) = &mut self.directives.fallback {
            *fallback = renumbered[fallback.index()];
        }
        renumbered[start.index()]
    }

    /// Gives each non-terminal its label, once all rules are in.
    pub(crate) fn add_labels(&mut self) {
        if !self.directives.hides_names() {
            return;
        }
        let written = self.nonterminals.len();
        // A label that is added here is a non-terminal too, and gets itself as its label in its turn.
        while self.labels.len() < self.nonterminals.len() {
            let name = self.nonterminals.name(self.labels.len() as u32);
            let label = self.directives.label(name).map(str::to_owned);
            let label = label.map(|label| self.nonterminal(&label, Span::NOWHERE));
            self.labels.push(label);
        }
        self.labels_added = self.nonterminals.len() - written;
    }

    /// Adds a non-terminal that trees show as they show `original`. Labels must have been added.
    pub(crate) fn add_copy(&mut self, original: Nonterminal) -> Nonterminal {
        if self.labels.is_empty() {
            self.labels = self.all_nonterminals().map(Some).collect();
        }
        // No text holds a zero byte, so the name is a new one.
        let name = format!("{}\0{}", self.name(original), self.nonterminals.len());
        self.labels.push(self.labels[original.index()]);
        self.labels_added += 1;
        self.nonterminal(&name, self.mentions[original.index()])
    }

    /// The same symbols, with no rules.
    pub(crate) fn without_rules(&self) -> Self {
        Self {
            rules: Vec::new(),
            parts: Vec::new(),
            ..self.clone()
        }
    }

    /// Adds a rule that stands for `written`, and has its number.
    pub(crate) fn push_copy(&mut self, written: &StoredRule, lhs: Nonterminal, body: Vec<Part>) {
        let place = self.rules.len();
        self.push(lhs, body, None, written.span);
        self.rules[place].number = written.number;
    }

    /// Makes rules from [`push_copy`](Self::push_copy) into ordinary ones. The copies of `E` are named `E_1`, `E_2`
    /// and so on, and every symbol keeps its number.
    pub(crate) fn show_copies(&mut self) {
        let mut names = Names::default();
        let mut last_numbers = vec![0; self.nonterminals.len()];
        for symbol in self.all_nonterminals() {
            let original = self.label(symbol).unwrap_or(symbol);
            let mut name = self.name(original).to_owned();
            while original != symbol && names.find(&name).is_some() {
                last_numbers[original.index()] += 1;
                name = format!("{}_{}", self.name(original), last_numbers[original.index()]);
            }
            names.intern(&name);
        }
        self.nonterminals = names;
        (self.labels, self.labels_added) = (Vec::new(), 0);
        (self.precedence, self.heads) = Default::default();
        for (number, rule) in (0..).zip(&mut self.rules) {
            rule.number = number;
        }
    }

    /// Whether trees may show a non-terminal by another's name, or not at all. `%annotation` and `%helper` cause that,
    /// and so do the copies that precedence makes.
    pub(crate) fn relabels(&self) -> bool {
        !self.labels.is_empty()
    }

    /// Whether the grammar's author named the non-terminal with this number.
    pub(crate) fn is_written(&self, index: usize) -> bool {
        index < self.nonterminals.len() - self.labels_added
    }

    /// The non-terminals that the grammar's author named.
    pub(crate) fn written_nonterminals(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        self.all_nonterminals()
            .take(self.nonterminals.len() - self.labels_added)
    }

    /// The non-terminal that trees show for `symbol`, unless it is a helper.
    #[inline]
    pub(crate) fn label(&self, symbol: Nonterminal) -> Option<Nonterminal> {
        self.labels
            .get(symbol.index())
            .copied()
            .unwrap_or(Some(symbol))
    }

    /// The same for any symbol.
    #[inline]
    pub(crate) fn shown(&self, symbol: Symbol) -> Option<Symbol> {
        match symbol {
            Symbol::Nonterminal(phrase) => self.label(phrase).map(Symbol::from),
            Symbol::Terminal(_) => Some(symbol),
        }
    }

    /// Whether trees show the non-terminal by its own name.
    pub(crate) fn is_label(&self, symbol: Nonterminal) -> bool {
        self.label(symbol) == Some(symbol)
    }

    /// Whether the non-terminal with this number is a helper.
    #[inline]
    pub(crate) fn is_helper(&self, index: usize) -> bool {
        matches!(self.labels.get(index), Some(None))
    }
}
