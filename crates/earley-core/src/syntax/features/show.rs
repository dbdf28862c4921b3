//! Frames to text, in NLTK's notation without spaces.

use super::cell::{self, Cell, Kind};
use super::logic::{self, Piece, Token};
use super::vocabulary::Vocabulary;

enum Task<'a> {
    Text(&'a str),
    Value(Cell),
    /// A value in a hole of a term that is kept as text.
    InLogic(Cell),
    /// A part of a term.
    Piece(Piece),
}

struct Writer<'a> {
    frame: &'a [Cell],
    vocabulary: &'a Vocabulary,
    /// The variables and the shared structures, in the order first shown.
    variables: Vec<usize>,
    tagged: Vec<usize>,
    /// The placeholders, each with the name that it is shown by.
    placeholders: Vec<(usize, String)>,
    references: Vec<u32>,
    text: String,
}

/// The first root of `frame`, after `name`.
pub(crate) fn category(name: &str, frame: &[Cell], vocabulary: &Vocabulary) -> String {
    let mut references = vec![0; frame.len()];
    for offset in frame.iter().filter_map(|cell| cell.offset()) {
        references[offset] += 1;
    }
    let mut writer = Writer {
        frame,
        vocabulary,
        variables: Vec::new(),
        tagged: Vec::new(),
        placeholders: Vec::new(),
        references,
        text: name.to_owned(),
    };
    let mut tasks = vec![Task::Value(cell::roots(frame)[0])];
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

/// The first root of `frame`. A logic term stands without its angle brackets.
pub(crate) fn value(frame: &[Cell], vocabulary: &Vocabulary) -> String {
    let text = category("", frame, vocabulary);
    match cell::roots(frame)[0]
        .offset()
        .map(|offset| cell::node(frame, offset).0)
    {
        Some(Kind::Term | Kind::Text) => text[1..text.len() - 1].to_owned(),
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
    fn expand(&mut self, task: Task<'a>, has_name: bool) -> Vec<Task<'a>> {
        let (value, in_logic) = match task {
            Task::Text(text) => {
                self.text.push_str(text);
                return Vec::new();
            }
            Task::Piece(Piece::Text(text)) => {
                self.text += &text;
                return Vec::new();
            }
            Task::Value(value) | Task::Piece(Piece::Value(value)) => (value, false),
            Task::InLogic(value) => (value, true),
        };
        let Some(offset) = value.offset() else {
            return vec![Task::Text(self.vocabulary.atoms.name(value.id()))];
        };
        let (kind, contents) = cell::node(self.frame, offset);
        let joined = |open: &'a str, between: &'a str, close: &'a str| {
            let items = contents
                .iter()
                .flat_map(|&item| [Task::Text(between), Task::Value(item)])
                .skip(1);
            [Task::Text(open)]
                .into_iter()
                .chain(items)
                .chain([Task::Text(close)])
                .collect()
        };
        match kind {
            Kind::Variable => {
                self.text += &format!("?x{}", number(&mut self.variables, offset).0);
                Vec::new()
            }
            Kind::Structure => self.structure(offset, contents, has_name),
            Kind::Placeholder => {
                let name = self.placeholder(offset, contents[0]);
                self.text += &name;
                Vec::new()
            }
            Kind::Term => {
                let tokens: Vec<Token> = contents.iter().copied().map(Token::of).collect();
                let pieces = logic::pieces(&tokens, &self.vocabulary.atoms)
                    .into_iter()
                    .map(Task::Piece);
                [Task::Text("<")]
                    .into_iter()
                    .chain(pieces)
                    .chain([Task::Text(">")])
                    .collect()
            }
            Kind::List => joined("[", ",", "]"),
            Kind::Text => {
                let is_name = matches!(contents, [only] if self.vocabulary.atoms.name(only.id()).chars().all(char::is_alphanumeric));
                let (open, close) = if !in_logic {
                    ("<", ">")
                } else if is_name {
                    ("", "")
                } else {
                    ("(", ")")
                };
                [Task::Text(open)]
                    .into_iter()
                    .chain(contents.iter().map(|&part| Task::InLogic(part)))
                    .chain([Task::Text(close)])
                    .collect()
            }
            Kind::Sequence | Kind::Roots => joined("(", ",", ")"),
            Kind::Set => joined("{", ",", "}"),
            Kind::Concatenation => joined("(", "+", ")"),
            Kind::Union => joined("{", "+", "}"),
        }
    }

    /// The first `@x` keeps its name, and the others are `@x2`, `@x3` and so on.
    fn placeholder(&mut self, offset: usize, written: Cell) -> String {
        if let Some((_, name)) = self.placeholders.iter().find(|(known, _)| *known == offset) {
            return name.clone();
        }
        let written = self.vocabulary.atoms.name(written.id());
        let mut name = written.to_owned();
        let mut number = self.placeholders.len();
        while self.placeholders.iter().any(|(_, taken)| *taken == name) {
            number += 1;
            name = format!("{written}{number}");
        }
        self.placeholders.push((offset, name.clone()));
        name
    }

    fn structure(&mut self, offset: usize, contents: &'a [Cell], has_name: bool) -> Vec<Task<'a>> {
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
        let special = |feature: Cell| {
            pairs
                .iter()
                .find(|pair| pair[0] == feature)
                .map(|pair| pair[1])
        };
        let named = pairs
            .iter()
            .filter(|pair| pair[0] > Cell::SLASH)
            .map(|pair| (self.vocabulary.features.name(pair[0].id()), pair[1]));
        let mut named: Vec<(&str, Cell)> = named.collect();
        named.sort_unstable();
        let mut tasks: Vec<Task> = special(Cell::TYPE).map(Task::Value).into_iter().collect();
        if named.is_empty() && tasks.is_empty() && !has_name {
            tasks.push(Task::Text("[]"));
        }
        for (at, &(name, value)) in named.iter().enumerate() {
            tasks.push(Task::Text(if at == 0 { "[" } else { "," }));
            match value {
                Cell::TRUE | Cell::FALSE => tasks.extend([
                    Task::Text(if value == Cell::TRUE { "+" } else { "-" }),
                    Task::Text(name),
                ]),
                _ => tasks.extend([Task::Text(name), Task::Text("="), Task::Value(value)]),
            }
        }
        if !named.is_empty() {
            tasks.push(Task::Text("]"));
        }
        tasks.extend(
            special(Cell::SLASH)
                .filter(|&gap| gap != Cell::FALSE)
                .into_iter()
                .flat_map(|gap| [Task::Text("/"), Task::Value(gap)]),
        );
        tasks
    }
}
