//! Writes a term so that NLTK reads back the same one.

use hashbrown::HashSet;

use super::token::{Binder, Connective, TermToken, with_depths};
use crate::support::Names;
use crate::syntax::features::cell::HeapCell;

pub(crate) enum PrintedPiece {
    Text(String),
    /// What stands in a hole, for the caller to write.
    Value(HeapCell),
}

enum PrintTask {
    Text(&'static str),
    /// The next term among the tokens.
    Term(TermPosition),
    /// So many binders end here.
    Unbind(usize),
}

/// Where a term stands, as far as that decides its brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TermPosition {
    Anywhere,
    Function,
    FirstOperand(Connective),
}

struct Printer<'a> {
    tokens: &'a [TermToken],
    atoms: &'a Names,
    next: usize,
    /// The names of the binders that are open, the innermost last.
    bound: Vec<String>,
    /// Those, and all the term's own names.
    taken: HashSet<String>,
    /// The places of the binders whose variables are applied to something.
    of_functions: HashSet<usize>,
    pieces: Vec<PrintedPiece>,
}

pub(crate) fn pieces(tokens: &[TermToken], atoms: &Names) -> Vec<PrintedPiece> {
    let mut printer = Printer {
        tokens,
        atoms,
        next: 0,
        bound: Vec::new(),
        taken: HashSet::new(),
        of_functions: HashSet::new(),
        pieces: Vec::new(),
    };
    let mut binders = Vec::new();
    for (place, (token, depth)) in with_depths(tokens).enumerate() {
        binders.truncate(depth as usize);
        match token {
            TermToken::Binder(..) => binders.push(place),
            TermToken::Name(atom) => _ = printer.taken.insert(atoms.name(atom).to_owned()),
            TermToken::Bound(between) if tokens[place - 1] == TermToken::Apply => {
                _ = printer
                    .of_functions
                    .insert(binders[(depth - 1 - between) as usize])
            }
            _ => {}
        }
    }

    let mut tasks = vec![PrintTask::Term(TermPosition::Anywhere)];
    while let Some(task) = tasks.pop() {
        match task {
            PrintTask::Text(text) => printer.write(text),
            PrintTask::Term(place) => tasks.extend(printer.begin(place).into_iter().rev()),
            PrintTask::Unbind(count) => {
                for name in printer.bound.split_off(printer.bound.len() - count) {
                    printer.taken.remove(&name);
                }
            }
        }
    }
    printer.pieces
}

impl Printer<'_> {
    fn write(&mut self, text: &str) {
        match self.pieces.last_mut() {
            Some(PrintedPiece::Text(before)) => before.push_str(text),
            _ => self.pieces.push(PrintedPiece::Text(text.to_owned())),
        }
    }

    /// Writes the start of the next term, and gives the tasks for the rest of it.
    fn begin(&mut self, place: TermPosition) -> Vec<PrintTask> {
        let token = self.tokens[self.next];
        // A binder or a negation would take in an argument or an equals sign that came after it.
        let is_open_ended = matches!(token, TermToken::Binder(..) | TermToken::Not);
        if is_open_ended
            && matches!(
                place,
                TermPosition::Function | TermPosition::FirstOperand(Connective::Equals)
            )
        {
            return vec![
                PrintTask::Text("("),
                PrintTask::Term(TermPosition::Anywhere),
                PrintTask::Text(")"),
            ];
        }
        match token {
            TermToken::Apply => return self.application(),
            TermToken::Binder(binder, _) => return self.binders(binder),
            _ => self.next += 1,
        }
        match token {
            TermToken::Not => {
                return vec![
                    PrintTask::Text("-"),
                    PrintTask::Term(TermPosition::Anywhere),
                ];
            }
            TermToken::Connective(connective) => return connected(connective, place),
            TermToken::Bound(between) => {
                self.write(&self.bound[self.bound.len() - 1 - between as usize].clone())
            }
            TermToken::Name(atom) => self.write(self.atoms.name(atom)),
            TermToken::Hole(value) => self.pieces.push(PrintedPiece::Value(value)),
            TermToken::Apply | TermToken::Binder(..) => {}
        }
        Vec::new()
    }

    /// `f(a)(b)` is written `f(a,b)`.
    fn application(&mut self) -> Vec<PrintTask> {
        let mut tasks = vec![PrintTask::Term(TermPosition::Function)];
        while self.tokens[self.next] == TermToken::Apply {
            tasks.extend([
                PrintTask::Text(if tasks.len() == 1 { "(" } else { "," }),
                PrintTask::Term(TermPosition::Anywhere),
            ]);
            self.next += 1;
        }
        tasks.push(PrintTask::Text(")"));
        tasks
    }

    /// `\x.\y.` is written `\x y.`.
    fn binders(&mut self, binder: Binder) -> Vec<PrintTask> {
        let outside = self.bound.len();
        while let TermToken::Binder(next, written) = self.tokens[self.next]
            && next == binder
        {
            let name = self.unused_name(self.atoms.name(written));
            self.taken.insert(name.clone());
            self.bound.push(name);
            self.next += 1;
        }
        let sign = match binder {
            Binder::Lambda => "\\",
            Binder::Exists => "exists ",
            Binder::All => "all ",
            Binder::Iota => "iota ",
        };
        self.write(&format!("{sign}{}.", self.bound[outside..].join(" ")));
        vec![
            PrintTask::Term(TermPosition::Anywhere),
            PrintTask::Unbind(self.bound.len() - outside),
        ]
    }

    /// The written name if that is free, and else its letter with a number. NLTK applies only capital variables.
    fn unused_name(&self, written: &str) -> String {
        let mut name = if self.of_functions.contains(&self.next) {
            written.to_ascii_uppercase()
        } else {
            written.to_owned()
        };
        let mut number = 0;
        while self.taken.contains(&name) {
            number += 1;
            name = format!("{}{number}", &name[..1]);
        }
        name
    }
}

fn connected(connective: Connective, place: TermPosition) -> Vec<PrintTask> {
    let sign = match connective {
        Connective::Equals => " = ",
        Connective::And => " & ",
        Connective::Or => " | ",
        Connective::Implies => " -> ",
        Connective::Iff => " <-> ",
    };
    // `a & b & c` groups to the left, so only there can the brackets go.
    let goes_on = matches!(connective, Connective::And | Connective::Or)
        && place == TermPosition::FirstOperand(connective);
    let (open, close) = if goes_on { ("", "") } else { ("(", ")") };
    vec![
        PrintTask::Text(open),
        PrintTask::Term(TermPosition::FirstOperand(connective)),
        PrintTask::Text(sign),
        PrintTask::Term(TermPosition::Anywhere),
        PrintTask::Text(close),
    ]
}
