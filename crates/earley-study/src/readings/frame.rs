//! One tree of a sentence, with its head words. Its punctuation is set aside, so that it never blocks a move.

use std::ops::Range;

use earley_forest::{Grammar, Nonterminal, Symbol, Tree};
use earley_model::ReadingRules;

/// A place in [`Frame::parts`].
pub(super) type PartId = usize;

/// A phrase, or the tag of a word.
pub(super) struct Part<'m> {
    pub(super) label: Nonterminal,
    pub(super) name: &'m str,
    pub(super) parent: Option<PartId>,
    /// Without punctuation. A tag has none.
    pub(super) children: Vec<PartId>,
    /// The place of the head among `children`.
    pub(super) head_child: usize,
    /// The position of the head word.
    pub(super) head: usize,
    /// From its first word to its last, without any punctuation round them.
    pub(super) span: Range<usize>,
}

impl Part<'_> {
    pub(super) fn is_among(&self, names: &[String]) -> bool {
        names.iter().any(|name| name == self.name)
    }

    pub(super) fn is_phrase(&self) -> bool {
        !self.children.is_empty()
    }

    /// The children that follow the head.
    pub(super) fn after_head(&self) -> &[PartId] {
        self.children.get(self.head_child + 1..).unwrap_or_default()
    }
}

pub(super) struct Token {
    /// In small letters.
    pub(super) word: String,
    pub(super) tag: PartId,
    /// The largest part that it heads.
    pub(super) largest: PartId,
    /// A punctuation mark that heads a phrase counts as a word.
    pub(super) is_punctuation: bool,
}

pub(super) struct Frame<'m> {
    pub(super) grammar: &'m Grammar,
    pub(super) rules: &'m ReadingRules,
    /// Each comes before its children, so the root is the first.
    pub(super) parts: Vec<Part<'m>>,
    pub(super) tokens: Vec<Token>,
}

/// A node of a tree that is read from the top.
pub(super) enum Label<'t> {
    Constituent(Nonterminal),
    Word(&'t str),
}

impl<'m> Frame<'m> {
    pub(super) fn of_tree(tree: &Tree<'_>, grammar: &'m Grammar, rules: &'m ReadingRules) -> Self {
        let nodes = tree.preorder().map(|(depth, node)| match node.symbol() {
            Some(Symbol::Nonterminal(label)) => (depth, Label::Constituent(label)),
            _ => (depth, Label::Word(node.label())),
        });
        Self::new(nodes, grammar, rules)
    }

    /// Each node comes with its depth, and before its children. Each word must stand alone under a tag.
    pub(super) fn new<'t>(
        nodes: impl Iterator<Item = (usize, Label<'t>)>,
        grammar: &'m Grammar,
        rules: &'m ReadingRules,
    ) -> Self {
        let mut frame = Self {
            grammar,
            rules,
            parts: Vec::new(),
            tokens: Vec::new(),
        };
        let mut ancestors: Vec<PartId> = Vec::new();
        for (depth, label) in nodes {
            ancestors.truncate(depth);
            let (parent, position) = (ancestors.last().copied(), frame.tokens.len());
            match label {
                Label::Word(word) => frame.tokens.push(Token {
                    word: word.to_lowercase().replace('’', "'"),
                    tag: parent.unwrap_or_default(),
                    largest: parent.unwrap_or_default(),
                    is_punctuation: false,
                }),
                Label::Constituent(label) => {
                    let id = frame.parts.len();
                    if let Some(parent) = parent {
                        frame.parts[parent].children.push(id);
                    }
                    ancestors.push(id);
                    frame.parts.push(Part {
                        label,
                        name: grammar.name(label),
                        parent,
                        children: Vec::new(),
                        head_child: 0,
                        head: position,
                        span: position..position + 1,
                    });
                }
            }
        }
        for id in (0..frame.parts.len()).rev() {
            frame.find_head(id);
        }
        frame
    }

    /// Finds the head of a part whose children are done, and takes out its punctuation.
    fn find_head(&mut self, id: PartId) {
        let mut children = std::mem::take(&mut self.parts[id].children);
        let label = |part: PartId| self.parts[part].label;
        let better = |best: PartId, child: PartId| {
            let is_better = self
                .grammar
                .takes_head(label(id), label(child), label(best));
            if is_better { child } else { best }
        };
        let Some(head) = children.iter().copied().reduce(better) else {
            return;
        };
        children.retain(|&child| {
            let part = &self.parts[child];
            let is_punctuation =
                child != head && !part.is_phrase() && part.is_among(&self.rules.punctuation);
            self.tokens[part.head].is_punctuation |= is_punctuation;
            !is_punctuation
        });
        let (first, last) = (children[0], children[children.len() - 1]);
        let word = self.parts[head].head;
        self.tokens[word].largest = id;
        self.parts[id].span = self.parts[first].span.start..self.parts[last].span.end;
        self.parts[id].head = word;
        self.parts[id].head_child = children.partition_point(|&child| child < head);
        self.parts[id].children = children;
    }

    /// The child that holds a phrase's head word.
    pub(super) fn head_child(&self, phrase: &Part<'_>) -> Option<PartId> {
        phrase.children.get(phrase.head_child).copied()
    }

    /// Whether a phrase has a phrase of its own label as its head, as the upper NP of `(NP (NP the man) PP)` has.
    pub(super) fn repeats_its_head(&self, phrase: &Part<'_>) -> bool {
        let head = self.head_child(phrase).map(|head| &self.parts[head]);
        head.is_some_and(|head| head.is_phrase() && head.label == phrase.label)
    }

    pub(super) fn has_conjunction(&self, phrase: &Part<'_>) -> bool {
        let is_conjunction = |&child: &PartId| self.parts[child].is_among(&self.rules.conjunctions);
        phrase.children.iter().any(is_conjunction)
    }

    /// The phrases that a word heads, from the lowest.
    pub(super) fn projections(&self, word: usize) -> impl Iterator<Item = PartId> {
        let tag = &self.parts[self.tokens[word].tag];
        std::iter::successors(tag.parent, |&id| self.parts[id].parent)
            .take_while(move |&id| self.parts[id].head == word)
    }

    /// The word that a word depends on. The head of the whole sentence has none.
    pub(super) fn governor(&self, word: usize) -> Option<usize> {
        let parent = self.parts[self.tokens[word].largest].parent?;
        Some(self.parts[parent].head)
    }

    /// The last word before a position, if punctuation is skipped.
    pub(super) fn word_before(&self, position: usize) -> Option<usize> {
        (0..position).rfind(|&word| !self.tokens[word].is_punctuation)
    }
}
