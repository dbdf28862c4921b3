//! Knows the notations that are not read, so that one message can name them.

use super::lines::{self, run_length};
use crate::syntax::diagnostic::{Problem, Span};

const AS_EBNF: &str = "write its rules as EBNF, name ::= a b | c, with words in quotes";
const PYTHON: (&str, &str) = (
    "a Python script",
    "copy the rules between its quotes to a file of their own",
);
const NEARLEY: (&str, &str) = (
    "a nearley grammar with actions",
    "delete its @ lines and each {% … %}",
);

/// The name that a line starts with, which may be empty, and what follows it after any space.
fn split_name(line: &str) -> (&str, &str) {
    let length = run_length(line, |next| next.is_alphanumeric() || "_-.".contains(next));
    (&line[..length], line[length..].trim_start())
}

/// Whether a line starts like `name:` or `?name :`, as the rules of yacc and its kin do.
fn is_colon_rule(line: &str) -> bool {
    let line = line
        .trim_start_matches(['?', '!', '-', '@', '^'])
        .trim_start_matches("fragment ");
    let (name, rest) = split_name(line);
    !name.starts_with(|first: char| first.is_ascii_digit())
        && rest.starts_with(':')
        && !rest.starts_with("::")
        && !rest.starts_with(":=")
        && !rest.starts_with(":-")
}

/// What a single line gives away, and what to do.
fn told_by(line: &str) -> Option<(&'static str, &'static str)> {
    let words: Vec<&str> = line.split_whitespace().take(4).collect();
    Some(match words[..] {
        ["#JSGF", ..] => ("a JSGF grammar", AS_EBNF),
        ["public", name, ..] if name.starts_with('<') => ("a JSGF grammar", AS_EBNF),
        ["grammar", name] | ["lexer" | "parser", "grammar", name] if name.ends_with(';') => {
            ("an ANTLR grammar", AS_EBNF)
        }
        ["import", _] | ["import", _, "as", _] | ["from", _, "import", _] => PYTHON,
        _ if line.contains("fromstring(")
            || line.ends_with("= \"\"\"")
            || line.ends_with("= '''") =>
        {
            PYTHON
        }
        ["%%"] | ["%token" | "%union" | "%{", ..] => (
            "a yacc or Bison grammar",
            "write its rules as name -> a b | c, without their actions",
        ),
        ["%import" | "%ignore" | "%declare", ..] => ("a Lark grammar", AS_EBNF),
        ["ixml", "version", ..] => ("an Invisible XML grammar", AS_EBNF),
        ["@builtin" | "@lexer" | "@preprocessor" | "@{%", ..] => NEARLEY,
        _ if line.contains("{%") && line.contains("->") || line.ends_with("%}") => NEARLEY,
        [_, "<-" | "←", ..] => ("a parsing expression grammar (PEG)", AS_EBNF),
        _ => return None,
    })
}

/// What the rules with colons of a text are in, by how they end.
fn told_by_colons(text: &str) -> Option<(&str, &'static str)> {
    let content = lines::content(text);
    let first = content.clone().find(|line| is_colon_rule(line))?;
    let rules = content.clone().filter(|line| is_colon_rule(line)).count();
    let others = content
        .clone()
        .filter(|line| !is_colon_rule(line) && !line.starts_with(['|', ';', '{', '/', '*']));
    if others
        .clone()
        .filter(|line| line.contains(['=', '>', '→']))
        .count()
        >= rules
        || others.count() > 3 * rules
    {
        return None;
    }
    let ending_in = |sign: char| content.clone().filter(|line| line.ends_with(sign)).count();
    let has_symbols = text.contains(['"', '\'', '|', '/']) || first.starts_with("start");
    match (ending_in(';'), ending_in('.')) {
        (semicolons, _) if 2 * semicolons >= rules => Some((first, "an ANTLR or yacc grammar")),
        (_, stops) if has_symbols && 2 * stops >= rules => {
            Some((first, "an Invisible XML grammar"))
        }
        _ => has_symbols.then_some((first, "a Lark grammar")),
    }
}

/// Invisible XML may write its rules as Wirth does. But only it has comments in braces, and marks before a rule's name.
fn told_by_marks(text: &str) -> Option<&str> {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let is_rule = |line: &str| {
        let (name, rest) = split_name(line);
        name.starts_with(char::is_alphabetic) && rest.starts_with(['=', ':'])
    };
    let first = lines.clone().next()?;
    if !lines.clone().any(|line| line.ends_with('.')) {
        return None;
    }
    if first.starts_with('{') && lines.clone().any(is_rule) {
        return Some(first);
    }
    lines
        .find(|line| line.strip_prefix(['-', '@', '^']).is_some_and(is_rule) && line.ends_with('.'))
}

/// The refusal of a text that is in another notation.
pub(super) fn refusal(text: &str) -> Option<Problem> {
    let by_a_line = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.starts_with("# "))
        .find_map(|line| Some((line, told_by(line)?)));
    let by_its_rules = || {
        let by_marks = told_by_marks(text).map(|line| (line, "an Invisible XML grammar"));
        let (line, what) = by_marks.or_else(|| told_by_colons(text))?;
        Some((line, (what, AS_EBNF)))
    };
    let (line, (what, remedy)) = by_a_line.or_else(by_its_rules)?;
    // JSGF names its grammar as ANTLR does.
    let what = if text.contains("public <") {
        "a JSGF grammar"
    } else {
        what
    };
    Some(Problem::unsupported(
        Span::within(text, line),
        format!("this is {what}, which is not read; {remedy}"),
    ))
}

/// The refusal of a text that starts with a bracketed tree.
pub(super) fn treebank(text: &str) -> Option<Problem> {
    let first = lines::content(text).find(|line| !line.starts_with("*x*"))?;
    let label = first.strip_prefix('(')?.trim_start_matches([' ', '(']);
    let is_tree = (label.is_empty() || label.starts_with(char::is_alphabetic))
        && lines::at_arrow(first).is_none();
    let message =
        "this is a treebank, not a grammar; `earley induce --robust` makes a grammar from it";
    is_tree.then(|| Problem::unsupported(Span::within(text, first), message))
}
