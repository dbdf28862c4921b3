//! Reads NLTK's notation for categories into a heap.

use hashbrown::HashMap;

use super::cell::{CellKind, HeapCell};
use super::extent::{self, backbone_name};
use super::heap::Heap;
use super::logic::{self, TermToken};
use super::strings;
use super::vocabulary::Vocabulary;
use crate::syntax::diagnostic::{Problem, Span};

/// The reader recurses on brackets, and this bounds it.
const MOST_NESTING: usize = 100;

/// A category as it stands in the grammar.
#[derive(Clone, Copy)]
pub(crate) struct Written<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

impl<'a> Written<'a> {
    /// A category that has no place in the grammar's text.
    pub(crate) fn nowhere(text: &'a str) -> Self {
        let span = Span::NOWHERE;
        Self { text, span }
    }

    /// Where a slice of its text stands in the grammar. An empty slice is given the byte after it.
    pub(super) fn span_of(&self, part: &str) -> Span {
        if self.span == Span::NOWHERE {
            return Span::NOWHERE;
        }
        let start = (self.span.start + Span::within(self.text, part).start) as usize;
        Span::new(start, start + part.len().max(1))
    }
}

/// Reads the categories of one rule, which share their variables and tags.
pub(super) struct CategoryReader<'a, 'v> {
    pub(super) heap: Heap,
    vocabulary: &'v mut Vocabulary,
    variables: HashMap<&'a str, HeapCell>,
    tags: HashMap<&'a str, HeapCell>,
    fresh_variables: HashMap<&'a str, HeapCell>,
    keeps_terms_as_text: bool,
    /// Whether this is the start category. That is often the first rule's left side, whose term says how a value is
    /// made, and not which value is wanted.
    pub(super) is_start: bool,
    written: Written<'a>,
    at: usize,
    depth: usize,
}

type CategoryResult<T> = Result<T, Problem>;

impl<'a, 'v> CategoryReader<'a, 'v> {
    pub(super) fn new(vocabulary: &'v mut Vocabulary, keeps_terms_as_text: bool) -> Self {
        let written = Written::nowhere("");
        Self {
            heap: Heap::default(),
            vocabulary,
            variables: HashMap::new(),
            tags: HashMap::new(),
            fresh_variables: HashMap::new(),
            is_start: false,
            keeps_terms_as_text,
            written,
            at: 0,
            depth: 0,
        }
    }

    /// The structure of a whole category. Its name is the backbone's business, and is left out.
    pub(super) fn category(&mut self, written: Written<'a>) -> CategoryResult<HeapCell> {
        (self.written, self.at) = (written, backbone_name(written.text).len());
        let structure = self.structure(None)?;
        if self.rest().is_empty() {
            Ok(structure)
        } else {
            self.fail("this does not belong in a category")
        }
    }

    /// What is left, past any space.
    fn rest(&mut self) -> &'a str {
        let rest = self.written.text[self.at..]
            .trim_start_matches(|character: char| character.is_whitespace() || character == '\\');
        self.at = self.written.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take(&mut self, length: impl FnOnce(&str) -> usize) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..length(rest)];
        self.at += taken.len();
        taken
    }

    fn fail<T>(&self, message: &str) -> CategoryResult<T> {
        let here = &self.written.text[self.at..self.at];
        Err(Problem::syntax(self.written.span_of(here), message))
    }

    fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> CategoryResult<T>,
    ) -> CategoryResult<T> {
        if self.depth == MOST_NESTING {
            return self.fail(&format!(
                "features nest deeper than the limit of {MOST_NESTING}"
            ));
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    /// `[…]/…`, either part optional, after a name that has been read.
    fn structure(&mut self, name: Option<HeapCell>) -> CategoryResult<HeapCell> {
        let mut pairs: Vec<[HeapCell; 2]> =
            name.iter().map(|&name| [HeapCell::TYPE, name]).collect();
        if self.eat("[") {
            while !self.eat("]") {
                pairs.push(self.nested(Self::pair)?);
                if !self.eat(",") && !self.rest().starts_with(']') {
                    return self.fail("expected a comma or ] after this feature");
                }
            }
        }
        if self.eat("/") {
            let name = self.name_or_variable();
            if name.is_none() && !self.rest().starts_with('[') {
                return self.fail("expected a category or a variable after /");
            }
            pairs.push([
                HeapCell::SLASH,
                self.nested(|reader| reader.structure(name))?,
            ]);
        }
        pairs.sort_by_key(|pair| pair[0]);
        if let Some(twice) = pairs.windows(2).find(|two| two[0][0] == two[1][0]) {
            let message = format!(
                "the feature {} is given twice",
                self.vocabulary.features.name(twice[0][0].id())
            );
            return Err(Problem::syntax(self.written.span, message));
        }
        Ok(self.heap.add(CellKind::Structure, pairs.as_flattened()))
    }

    fn pair(&mut self) -> CategoryResult<[HeapCell; 2]> {
        let sign = if self.eat("+") {
            Some(HeapCell::TRUE)
        } else {
            self.eat("-").then_some(HeapCell::FALSE)
        };
        let name = self.take(extent::feature_length);
        if name.is_empty() {
            return self.fail("expected a feature, such as NUM=sg or +WH");
        }
        let feature = self.vocabulary.feature(name, self.written.span_of(name));
        let value = match sign {
            Some(sign) => sign,
            None if self.eat("=") => self.value_of_feature()?,
            None if self.rest().starts_with("->") => self.value()?,
            None => {
                return self.fail(
                    "expected = and a value; a true or false feature is written +NAME or -NAME",
                );
            }
        };
        Ok([feature, value])
    }

    fn value_of_feature(&mut self) -> CategoryResult<HeapCell> {
        let is_plain_value = self.rest().starts_with(['<', '(', '{']);
        let start = self.at;
        let value = self.value()?;
        let is_structure = matches!(
            self.heap.node(self.heap.follow(value)),
            Some((CellKind::Structure, _))
        );
        if self.is_start
            && is_plain_value
            && !is_structure
            && self.written.text[start..self.at].contains(['?', '@'])
        {
            return Ok(self.heap.add(CellKind::Variable, &[]));
        }
        Ok(value)
    }

    fn value(&mut self) -> CategoryResult<HeapCell> {
        if self.eat("->") {
            let tag = self.tag().and_then(|tag| self.tags.get(tag));
            return tag.copied().map_or_else(
                || self.fail("-> needs a tag, such as (1), that was set before"),
                Ok,
            );
        }
        let before = self.at;
        if let Some(tag) = self.tag().filter(|_| {
            self.rest()
                .starts_with(|character: char| character == '[' || character.is_alphabetic())
        }) {
            let fresh_variable = self.heap.add(CellKind::Variable, &[]);
            self.tags.insert(tag, fresh_variable);
            let value = self.nested(Self::value)?;
            self.heap.bind(fresh_variable, value);
            return Ok(value);
        }
        self.at = before;
        match self.rest().chars().next() {
            Some('[') if self.starts_list() => self.list(),
            Some('[') => self.structure(None),
            Some('<') => self.logic(),
            Some('(') => self.collection(")", CellKind::Sequence, CellKind::Concatenation),
            Some('{') => self.collection("}", CellKind::Set, CellKind::Union),
            _ if extent::string_prefix_length(self.rest()).is_some_and(|prefix| {
                prefix == 0 || extent::quoted_length(&self.rest()[prefix..]).is_some()
            }) =>
            {
                self.quoted()
            }
            _ => match self.name_or_variable() {
                Some(name) if self.rest().starts_with(['[', '/']) => self.structure(Some(name)),
                Some(name) => Ok(name),
                None => self.fail("expected a value"),
            },
        }
    }

    fn tag(&mut self) -> Option<&'a str> {
        let inside = self.rest().strip_prefix('(')?;
        let digits = &inside[..inside.find(|character: char| !character.is_ascii_digit())?];
        (!digits.is_empty() && inside[digits.len()..].starts_with(')'))
            .then(|| self.take(|_| digits.len() + 2))
    }

    fn name_or_variable(&mut self) -> Option<HeapCell> {
        let is_variable = self.eat("?");
        let name = Some(self.take(extent::name_length)).filter(|name| !name.is_empty())?;
        Some(if is_variable {
            self.variable(name)
        } else {
            self.vocabulary.bare_atom(name)
        })
    }

    fn variable(&mut self, name: &'a str) -> HeapCell {
        *self
            .variables
            .entry(name)
            .or_insert_with(|| self.heap.add(CellKind::Variable, &[]))
    }

    fn quoted(&mut self) -> CategoryResult<HeapCell> {
        let is_raw = self
            .take(|rest| extent::string_prefix_length(rest).unwrap_or(0))
            .contains(['r', 'R']);
        let Some(length) = extent::quoted_length(self.rest()) else {
            return self.fail("this quote is never closed");
        };
        let inside = &self.take(|_| length)[1..length - 1];
        Ok(self.vocabulary.quoted_atom(&if is_raw {
            inside.to_owned()
        } else {
            strings::unescaped(inside)
        }))
    }

    /// Whether the bracket that comes next holds values, and not features.
    fn starts_list(&mut self) -> bool {
        let inside = self.rest()[1..]
            .trim_start_matches(|character: char| character.is_whitespace() || character == '\\');
        let (name, after) = inside.split_at(extent::feature_length(inside));
        let is_signed = name.starts_with(['+', '-'])
            && !name[1..].starts_with(|first: char| first.is_ascii_digit());
        let has_value = !name.is_empty()
            && extent::string_prefix_length(inside).is_none()
            && (after.trim_start().starts_with('=') || after.trim_start().starts_with("->"));
        !(inside.starts_with(']') || is_signed || has_value)
    }

    fn list(&mut self) -> CategoryResult<HeapCell> {
        self.at += 1;
        let mut items = Vec::new();
        while !self.eat("]") {
            items.push(self.nested(Self::value)?);
            if !self.eat(",") && !self.rest().starts_with(']') {
                return self.fail("expected a comma or ] after this item");
            }
        }
        Ok(self.heap.add(CellKind::List, &items))
    }

    fn logic(&mut self) -> CategoryResult<HeapCell> {
        let Some(length) = extent::logic_length(self.rest()) else {
            return self.fail("this logic term is never closed with >");
        };
        let text = self.take(|_| length)[1..length - 1].trim();
        if self.keeps_terms_as_text {
            return Ok(self.term_as_text(text));
        }
        let written = self.written;
        let tokens = logic::parse(text, &mut |name| self.leaf(name))
            .map_err(|fault| Problem::syntax(written.span_of(fault.at), fault.message))?;
        Ok(self.heap.add(
            CellKind::Term,
            &tokens.into_iter().map(TermToken::cell).collect::<Vec<_>>(),
        ))
    }

    fn leaf(&mut self, name: &'a str) -> TermToken {
        if let Some(variable) = name.strip_prefix('?') {
            return TermToken::Hole(self.variable(variable));
        }
        let atom = self.vocabulary.atoms.intern(name);
        if !name.starts_with('@') {
            return TermToken::Name(atom);
        }
        TermToken::Hole(*self.fresh_variables.entry(name).or_insert_with(|| {
            self.heap
                .add(CellKind::FreshVariable, &[HeapCell::atom(atom)])
        }))
    }

    /// A term as its text, with holes where its `?variables` stand.
    fn term_as_text(&mut self, text: &'a str) -> HeapCell {
        let mut pieces = text.split('?');
        let mut parts = vec![
            self.vocabulary
                .logic_text(pieces.next().unwrap_or_default()),
        ];
        for piece in pieces {
            let (name, text) = piece.split_at(
                piece
                    .find(|character: char| !character.is_alphanumeric() && character != '_')
                    .unwrap_or(piece.len()),
            );
            parts.extend([self.variable(name), self.vocabulary.logic_text(text)]);
        }
        self.heap.add(CellKind::Text, &parts)
    }

    fn collection(
        &mut self,
        close: &str,
        listed: CellKind,
        joined: CellKind,
    ) -> CategoryResult<HeapCell> {
        self.at += 1;
        let mut kind = listed;
        let mut items = Vec::new();
        // `(/)` and `{/}` are empty.
        self.eat("/");
        while !self.eat(close) {
            items.push(self.nested(Self::value)?);
            if self.eat("+") {
                kind = joined;
            } else if !self.eat(",") && !self.rest().starts_with(close) {
                return self.fail(&format!("expected a comma, + or {close}"));
            }
        }
        Ok(self.heap.add(kind, &items))
    }
}
