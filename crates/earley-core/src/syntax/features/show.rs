//! Canonical forms to text, in NLTK's notation without spaces.

use super::cell::{self, CellKind, HeapCell};
use super::logic::{self, PrintedPiece, TermToken};
use super::vocabulary::Vocabulary;

enum ShowTask<'a> {
    Text(&'a str),
    Value(HeapCell),
    /// A value in a hole of a term that is kept as text.
    InLogic(HeapCell),
    /// A part of a term.
    Piece(PrintedPiece),
}

struct Writer<'a> {
    form: &'a [HeapCell],
    vocabulary: &'a Vocabulary,
    /// The variables and the shared structures, in the order first shown.
    variables: Vec<usize>,
    tagged: Vec<usize>,
    /// The fresh variables, each with the name that it is shown by.
    fresh_variables: Vec<(usize, String)>,
    references: Vec<u32>,
    text: String,
}

/// The first root of `form`, after `name`.
pub(crate) fn category(name: &str, form: &[HeapCell], vocabulary: &Vocabulary) -> String {
    let mut references = vec![0; form.len()];
    for offset in form.iter().filter_map(|cell| cell.offset()) {
        references[offset] += 1;
    }
    let mut writer = Writer {
        form,
        vocabulary,
        variables: Vec::new(),
        tagged: Vec::new(),
        fresh_variables: Vec::new(),
        references,
        text: name.to_owned(),
    };
    let mut tasks = vec![ShowTask::Value(cell::roots(form)[0])];
    let mut has_name = !name.is_empty();
    while let Some(task) = tasks.pop() {
        tasks.extend(
            writer
                .expand(task, std::mem::take(&mut has_name))
                .into_iter()
                .rev(),
        );
    }
    writer.text
}

/// The first root of `form`. A logic term stands without its angle brackets.
pub(crate) fn value(form: &[HeapCell], vocabulary: &Vocabulary) -> String {
    let text = category("", form, vocabulary);
    match cell::roots(form)[0]
        .offset()
        .map(|offset| cell::node(form, offset).0)
    {
        Some(CellKind::Term | CellKind::Text) => text[1..text.len() - 1].to_owned(),
        _ => text,
    }
}

fn number(seen: &mut Vec<usize>, offset: usize) -> (usize, bool) {
    let known = seen.iter().position(|&other| other == offset);
    if known.is_none() {
        seen.push(offset);
    }
    (known.map_or(seen.len(), |at| at + 1), known.is_none())
}

impl<'a> Writer<'a> {
    /// Writes the start of a task, and returns the tasks for the rest of it.
    fn expand(&mut self, task: ShowTask<'a>, has_name: bool) -> Vec<ShowTask<'a>> {
        let (value, in_logic) = match task {
            ShowTask::Text(text) => {
                self.text.push_str(text);
                return Vec::new();
            }
            ShowTask::Piece(PrintedPiece::Text(text)) => {
                self.text += &text;
                return Vec::new();
            }
            ShowTask::Value(value) | ShowTask::Piece(PrintedPiece::Value(value)) => (value, false),
            ShowTask::InLogic(value) => (value, true),
        };
        let Some(offset) = value.offset() else {
            return vec![ShowTask::Text(self.vocabulary.atoms.name(value.id()))];
        };
        let (kind, contents) = cell::node(self.form, offset);
        let joined = |open: &'a str, between: &'a str, close: &'a str| {
            let items = contents
                .iter()
                .flat_map(|&item| [ShowTask::Text(between), ShowTask::Value(item)])
                .skip(1);
            [ShowTask::Text(open)]
                .into_iter()
                .chain(items)
                .chain([ShowTask::Text(close)])
                .collect()
        };
        match kind {
            CellKind::Variable => {
                self.text += &format!("?x{}", number(&mut self.variables, offset).0);
                Vec::new()
            }
            CellKind::Structure => self.structure(offset, contents, has_name),
            CellKind::FreshVariable => {
                let name = self.fresh_variable(offset, contents[0]);
                self.text += &name;
                Vec::new()
            }
            CellKind::Term => {
                let tokens: Vec<TermToken> = contents.iter().copied().map(TermToken::of).collect();
                let pieces = logic::pieces(&tokens, &self.vocabulary.atoms)
                    .into_iter()
                    .map(ShowTask::Piece);
                [ShowTask::Text("<")]
                    .into_iter()
                    .chain(pieces)
                    .chain([ShowTask::Text(">")])
                    .collect()
            }
            CellKind::List => joined("[", ",", "]"),
            CellKind::Text => {
                let is_name = matches!(contents, [only] if self.vocabulary.atoms.name(only.id()).chars().all(char::is_alphanumeric));
                let (open, close) = if !in_logic {
                    ("<", ">")
                } else if is_name {
                    ("", "")
                } else {
                    ("(", ")")
                };
                [ShowTask::Text(open)]
                    .into_iter()
                    .chain(contents.iter().map(|&part| ShowTask::InLogic(part)))
                    .chain([ShowTask::Text(close)])
                    .collect()
            }
            CellKind::Sequence | CellKind::Roots => joined("(", ",", ")"),
            CellKind::Set => joined("{", ",", "}"),
            CellKind::Concatenation => joined("(", "+", ")"),
            CellKind::Union => joined("{", "+", "}"),
        }
    }

    /// The first `@x` keeps its name, and the others are `@x2`, `@x3` and so on.
    fn fresh_variable(&mut self, offset: usize, written: HeapCell) -> String {
        if let Some((_, name)) = self
            .fresh_variables
            .iter()
            .find(|(known, _)| *known == offset)
        {
            return name.clone();
        }
        let written = self.vocabulary.atoms.name(written.id());
        let mut name = written.to_owned();
        let mut number = self.fresh_variables.len();
        while self.fresh_variables.iter().any(|(_, taken)| *taken == name) {
            number += 1;
            name = format!("{written}{number}");
        }
        self.fresh_variables.push((offset, name.clone()));
        name
    }

    fn structure(
        &mut self,
        offset: usize,
        contents: &'a [HeapCell],
        has_name: bool,
    ) -> Vec<ShowTask<'a>> {
        if self.references[offset] > 1 {
            let (tag, is_new) = number(&mut self.tagged, offset);
            if !is_new {
                self.text.truncate(self.text.trim_end_matches('=').len());
                self.text += &format!("->({tag})");
                return Vec::new();
            }
            self.text += &format!("({tag})");
        }
        let (pairs, _) = contents.as_chunks::<2>();
        let special = |feature: HeapCell| {
            pairs
                .iter()
                .find(|pair| pair[0] == feature)
                .map(|pair| pair[1])
        };
        let named = pairs
            .iter()
            .filter(|pair| pair[0] > HeapCell::SLASH)
            .map(|pair| (self.vocabulary.features.name(pair[0].id()), pair[1]));
        let mut named: Vec<(&str, HeapCell)> = named.collect();
        named.sort_unstable();
        let mut tasks: Vec<ShowTask> = special(HeapCell::TYPE)
            .map(ShowTask::Value)
            .into_iter()
            .collect();
        if named.is_empty() && tasks.is_empty() && !has_name {
            tasks.push(ShowTask::Text("[]"));
        }
        for (at, &(name, value)) in named.iter().enumerate() {
            tasks.push(ShowTask::Text(if at == 0 { "[" } else { "," }));
            match value {
                HeapCell::TRUE | HeapCell::FALSE => tasks.extend([
                    ShowTask::Text(if value == HeapCell::TRUE { "+" } else { "-" }),
                    ShowTask::Text(name),
                ]),
                _ => tasks.extend([
                    ShowTask::Text(name),
                    ShowTask::Text("="),
                    ShowTask::Value(value),
                ]),
            }
        }
        if !named.is_empty() {
            tasks.push(ShowTask::Text("]"));
        }
        tasks.extend(
            special(HeapCell::SLASH)
                .filter(|&gap| gap != HeapCell::FALSE)
                .into_iter()
                .flat_map(|gap| [ShowTask::Text("/"), ShowTask::Value(gap)]),
        );
        tasks
    }
}
