//! Reads a pattern's text. Each method reads one of these:
//!
//! ```text
//! pattern      =  node ("||" node)*
//! node         =  operand alternatives?
//! operand      =  "(" node ")"  |  test ("=" name)?
//! alternatives =  conditions ("|" conditions)*
//! conditions   =  condition ("&"? condition)*
//! condition    =  "!" condition  |  "?" condition  |  "[" alternatives "]"  |  relation operand
//! ```
//!
//! So in `A < B < C` both conditions are on A. To put one on B, write `A < (B < C)`.

use fancy_regex::{Regex, RegexBuilder};

use super::relation::{Child, Place, Relation};
use super::scanner::{PatternError, Scanner};
use super::syntax::{
    Condition, LabelTest, Name, NameId, NodePattern, NodeTest, NodeTestKind, Syntax,
};

/// Reading and matching recurse on the nesting, so it is bounded.
const DEEPEST_NESTING: usize = 100;
const LONGEST_PATTERN: usize = 100_000;
/// The clock cannot be read while a regular expression runs, so one run must be short.
const MOST_BACKTRACKING: usize = 100_000;
const MOST_BYTES_FOR_A_REGEX: usize = 1 << 20;

type Read<T> = Result<T, PatternError>;

struct Reader<'p> {
    scanner: Scanner<'p>,
    syntax: Syntax,
    /// The named nodes that come before this place, other than in another alternative.
    declared: Vec<NameId>,
    /// How many times a name or a variable has been given a place in the pattern.
    declarations: usize,
    depth: usize,
    is_negated: bool,
}

pub(super) fn read(text: &str) -> Read<Syntax> {
    let mut reader = Reader {
        scanner: Scanner::new(text),
        syntax: Syntax::default(),
        declared: Vec::new(),
        declarations: 0,
        depth: 0,
        is_negated: false,
    };
    if text.len() > LONGEST_PATTERN {
        return Err(reader.scanner.error_here(format!(
            "a pattern may have at most {LONGEST_PATTERN} bytes"
        )));
    }
    loop {
        reader.declared.clear();
        let node = reader.node()?;
        reader.syntax.alternatives.push(node);
        if !(reader.scanner.skip("||") || reader.scanner.skip("|")) {
            break;
        }
    }
    if reader.scanner.rest().is_empty() {
        Ok(reader.syntax)
    } else {
        Err(reader.unexpected("a relation, such as < or $+"))
    }
}

/// Whether the `.` or `,` straight after a label is more likely a part of it than a relation.
fn is_meant_as_one(label: &str, rest: &str) -> bool {
    rest.strip_prefix(['.', ',']).is_some_and(|after| {
        let is_a_number = label.ends_with(char::is_numeric) && after.starts_with(char::is_numeric);
        is_a_number
            || after.starts_with('*')
            || after.trim_start_matches([' ', ')', ']']).is_empty()
    })
}

/// Java's spellings that fancy-regex lacks, or takes in another sense.
const JAVA_SPELLINGS: [(&str, &str); 7] = [
    ("\\/", "/"),
    ("\\p{Punct}", "[[:punct:]]"),
    ("\\P{Punct}", "[[:^punct:]]"),
    ("\\p{Alpha}", "[[:alpha:]]"),
    ("\\p{Alnum}", "[[:alnum:]]"),
    ("\\p{Upper}", "[A-Z]"),
    ("\\p{Lower}", "[a-z]"),
];

impl Reader<'_> {
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == DEEPEST_NESTING {
            let message = format!("the pattern is nested more than {DEEPEST_NESTING} deep");
            return Err(self.scanner.error_here(message));
        }
        self.depth += 1;
        let inner = read(self);
        self.depth -= 1;
        inner
    }

    /// Reads what follows an opening bracket at the offset `opened`, and then the closing one.
    fn bracketed<T>(
        &mut self,
        opened: usize,
        closer: &str,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        let inner = self.nested(read)?;
        if self.scanner.skip(closer) {
            Ok(inner)
        } else if self.scanner.rest().is_empty() {
            Err(self.scanner.error(
                opened..opened + 1,
                format!("this bracket lacks its {closer}"),
            ))
        } else {
            Err(self.unexpected(&format!("a relation or {closer}")))
        }
    }

    fn node(&mut self) -> Read<NodePattern> {
        let earlier = self.declarations;
        let mut node = self.operand()?;
        if self.scanner.is_at_condition() {
            match self.alternatives()? {
                Condition::All(conditions) => node.conditions.extend(conditions),
                other => node.conditions.push(other),
            }
        }
        node.has_names = self.declarations > earlier;
        Ok(node)
    }

    fn operand(&mut self) -> Read<NodePattern> {
        let (start, earlier) = (self.scanner.at, self.declarations);
        if self.scanner.skip("(") {
            return self.bracketed(start, ")", Self::node);
        }
        let test = self.test()?;
        let is_named = !self.scanner.rest().starts_with("==") && self.scanner.skip("=");
        Ok(NodePattern {
            test,
            name: is_named.then(|| self.declare()).transpose()?,
            conditions: Vec::new(),
            has_names: self.declarations > earlier,
        })
    }

    fn test(&mut self) -> Read<NodeTest> {
        let is_negated = self.scanner.skip("!");
        let is_of_category = self.scanner.skip("@");
        let mut ahead = self.scanner;
        let kind = match ahead.identifier() {
            Some(special @ ("__" | "_ROOT_")) => {
                self.scanner = ahead;
                if special == "__" {
                    NodeTestKind::Any
                } else {
                    NodeTestKind::Root
                }
            }
            _ if self.scanner.skip("=") => NodeTestKind::SameNode(self.reference()?),
            _ if self.scanner.skip("~") => NodeTestKind::SameLabel(self.reference()?),
            _ => {
                let test = self.label_test(is_negated, is_of_category)?;
                self.syntax.label_tests.push(test);
                NodeTestKind::Label(self.syntax.label_tests.len() - 1)
            }
        };
        Ok(NodeTest {
            kind,
            is_negated,
            is_of_category,
        })
    }

    fn label_test(&mut self, is_negated: bool, is_of_category: bool) -> Read<LabelTest> {
        let first = self.scanner.at;
        let mut test = LabelTest {
            is_of_category,
            ..LabelTest::default()
        };
        loop {
            let start = self.scanner.at;
            if let Some(source) = self.scanner.regex()? {
                test.regexes.push(self.compiled(source, start)?);
            } else {
                test.labels.push(self.label()?);
            }
            // After a `|` comes another label, or else it parts two conditions or two patterns.
            let mut ahead = self.scanner;
            if !ahead.skip("|") || ahead.rest().starts_with(['|', '(']) || ahead.is_at_condition() {
                break;
            }
            let repeats_the_sign = is_of_category && ahead.skip("@");
            if !repeats_the_sign && ahead.rest().starts_with(['@', '!']) {
                return Err(ahead.error_here("@ and ! go before all the labels, as in @NP|PP; between two patterns, write ||"));
            }
            self.scanner = ahead;
        }
        test.written = self.scanner.since(first);
        while self.scanner.rest().starts_with('#') {
            let variable = self.variable(&test, is_negated)?;
            test.variables.push(variable);
        }
        Ok(test)
    }

    fn label(&mut self) -> Read<String> {
        let start = self.scanner.at;
        let Some(label) = self.scanner.identifier() else {
            return Err(self.unexpected("a label, a word, a /regular expression/ or __"));
        };
        let is_quoted = |quote: char| {
            let inside = label
                .strip_prefix(quote)
                .and_then(|rest| rest.strip_suffix(quote));
            inside.is_some_and(|inside| inside.contains(char::is_alphanumeric))
        };
        let fault = match label {
            "__" | "_ROOT_" => format!("{label} cannot be one of several labels"),
            _ if is_quoted('"') || is_quoted('\'') && label != "'n'" => {
                "quoted labels are tgrep's, and are not supported; write dog or /^dog$/".to_owned()
            }
            // In `3.5`, `Mr.` and `VB.*`, the sign would be read as a relation.
            _ if self.scanner.before().ends_with(label) && is_meant_as_one(label, self.scanner.rest()) => {
                "a label with . or , needs a regular expression, as in /^3\\.5$/ or /^VB.*/; round a relation, put spaces".to_owned()
            }
            _ => return Ok(label.to_owned()),
        };
        Err(self.scanner.error(self.scanner.since(start), fault))
    }

    fn compiled(&self, source: &str, start: usize) -> Read<Regex> {
        let respelt = JAVA_SPELLINGS
            .iter()
            .fold(source.to_owned(), |source, (java, ours)| {
                source.replace(java, ours)
            });
        let compiled = RegexBuilder::new(&respelt)
            .backtrack_limit(MOST_BACKTRACKING)
            .delegate_size_limit(MOST_BYTES_FOR_A_REGEX)
            .build();
        compiled.map_err(|fault| {
            let message = format!("this regular expression is not supported: {fault}");
            self.scanner.error(self.scanner.since(start), message)
        })
    }

    /// `#1%index`, after a regular expression.
    fn variable(&mut self, test: &LabelTest, is_negated: bool) -> Read<(usize, NameId)> {
        let start = self.scanner.at;
        self.scanner.skip("#");
        let group = self.scanner.number().filter(|_| self.scanner.skip("%"));
        let fault = match (group, self.scanner.identifier(), &test.regexes[..]) {
            (Some(group), Some(name), [regex]) if test.labels.is_empty() && !is_negated => {
                if group < regex.captures_len() {
                    self.declarations += 1;
                    return Ok((group, self.id_of(name, true)));
                }
                format!("the regular expression has no group {group}")
            }
            _ => "a variable follows one regular expression, as in /-([0-9]+)$/#1%index".to_owned(),
        };
        Err(self.scanner.error(self.scanner.since(start), fault))
    }

    fn id_of(&mut self, text: &str, is_variable: bool) -> NameId {
        let names = &mut self.syntax.names;
        let known = names
            .iter()
            .position(|name| name.text == text && name.is_variable == is_variable);
        known.unwrap_or_else(|| {
            names.push(Name {
                text: text.to_owned(),
                is_variable,
            });
            names.len() - 1
        })
    }

    fn name(&mut self) -> Read<NameId> {
        match self.scanner.identifier() {
            Some(name) => Ok(self.id_of(name, false)),
            None => Err(self.unexpected("a name")),
        }
    }

    /// The name in `NP=name`.
    fn declare(&mut self) -> Read<NameId> {
        let start = self.scanner.at;
        let id = self.name()?;
        let name = &self.syntax.names[id].text;
        let fault = if self.is_negated {
            "a node under ! is not there, so it cannot have a name".to_owned()
        } else if self.declared.contains(&id) {
            format!(
                "a node already has the name {name}; for that node write ={name} alone, and for its label ~{name}"
            )
        } else {
            self.declared.push(id);
            self.declarations += 1;
            return Ok(id);
        };
        Err(self.scanner.error(self.scanner.since(start), fault))
    }

    /// The name in `=name` or `~name`.
    fn reference(&mut self) -> Read<NameId> {
        let start = self.scanner.at;
        let id = self.name()?;
        if self.declared.contains(&id) {
            return Ok(id);
        }
        let message = format!(
            "no earlier node has the name {}",
            self.syntax.names[id].text
        );
        Err(self.scanner.error(self.scanner.since(start), message))
    }

    fn alternatives(&mut self) -> Read<Condition> {
        // Each alternative may give the same name to a node of its own.
        let declared_before = self.declared.len();
        let (mut alternatives, mut declared_within) = (Vec::new(), Vec::new());
        loop {
            alternatives.push(self.conditions()?);
            declared_within.extend(self.declared.drain(declared_before..));
            let mut ahead = self.scanner;
            if !((ahead.skip("||") || ahead.skip("|")) && ahead.is_at_condition()) {
                break;
            }
            self.scanner = ahead;
        }
        self.declared.extend(declared_within);
        Ok(if alternatives.len() == 1 {
            alternatives.remove(0)
        } else {
            Condition::Any(alternatives)
        })
    }

    fn conditions(&mut self) -> Read<Condition> {
        let mut conditions = vec![self.condition()?];
        while self.scanner.skip("&") || self.scanner.is_at_condition() {
            conditions.push(self.condition()?);
        }
        Ok(Condition::All(conditions))
    }

    fn condition(&mut self) -> Read<Condition> {
        let start = self.scanner.at;
        if self.scanner.skip("!") {
            let was_negated = std::mem::replace(&mut self.is_negated, true);
            let inner = self.nested(Self::condition)?;
            self.is_negated = was_negated;
            Ok(Condition::Not(Box::new(inner)))
        } else if self.scanner.skip("?") {
            Ok(Condition::Optional(Box::new(self.nested(Self::condition)?)))
        } else if self.scanner.skip("[") {
            self.bracketed(start, "]", Self::alternatives)
        } else if self.scanner.skip("(") {
            self.bracketed(start, ")", Self::alternatives)
        } else if self.scanner.skip("<...") {
            self.all_children()
        } else {
            self.related()
        }
    }

    fn related(&mut self) -> Read<Condition> {
        let start = self.scanner.at;
        let Some((sign, relation)) = self.scanner.relation() else {
            return Err(self.unexpected("a relation, such as < or $+"));
        };
        if matches!(sign, "<" | ">" | "." | ",") && self.scanner.skip("+(") {
            let through = self.bracketed(start + 2, ")", Self::test)?;
            let last = self.operand()?;
            return Ok(Condition::Chain {
                step: relation,
                through,
                last,
            });
        }
        // In `CD < 5` the number is a word, and in `NP <2 NN` it is a place.
        let mut ahead = self.scanner;
        let number = ahead
            .number()
            .filter(|_| ahead.is_at_node() || ahead.skip("="));
        let is_joined = !self.scanner.before().ends_with(char::is_whitespace);
        let is_word = !is_joined && !ahead.before().ends_with(char::is_whitespace);
        let Some(number) = number.filter(|_| !is_word) else {
            return Ok(Condition::Related(relation, self.operand()?));
        };
        self.scanner.number();
        let place = match number.checked_sub(1) {
            Some(others) if sign.ends_with('-') => Place::FromRight(others),
            Some(others) => Place::FromLeft(others),
            None => {
                return Err(self
                    .scanner
                    .error(self.scanner.since(start), "places are counted from 1"));
            }
        };
        let numbered = match sign {
            "<" | "<-" => Relation::Child(Child::At(place)),
            ">" | ">-" => Relation::Parent(Child::At(place)),
            "<<<" | "<<<-" => Relation::Word(Some(place)),
            _ => {
                return Err(self
                    .scanner
                    .error(self.scanner.since(start), format!("{sign} takes no number")));
            }
        };
        Ok(Condition::Related(numbered, self.operand()?))
    }

    /// `<... { A ; B }` is `<1 A <2 B !<3 __`.
    fn all_children(&mut self) -> Read<Condition> {
        let child = |before, node| {
            Condition::Related(Relation::Child(Child::At(Place::FromLeft(before))), node)
        };
        let start = self.scanner.at;
        if !self.scanner.skip("{") {
            return Err(self.unexpected("a list of children, such as { DT ; NN }"));
        }
        let mut conditions = self.bracketed(start, "}", |reader| {
            let mut conditions = vec![child(0, reader.node()?)];
            while reader.scanner.skip(";") {
                conditions.push(child(conditions.len(), reader.node()?));
            }
            Ok(conditions)
        })?;
        let any = NodePattern {
            test: NodeTest {
                kind: NodeTestKind::Any,
                is_negated: false,
                is_of_category: false,
            },
            name: None,
            conditions: Vec::new(),
            has_names: false,
        };
        conditions.push(Condition::Not(Box::new(child(conditions.len(), any))));
        Ok(Condition::All(conditions))
    }

    /// The error for whatever comes next. It names the constructs of other tools, and the usual slips.
    fn unexpected(&self, expected: &str) -> PatternError {
        let (before, rest) = (self.scanner.before(), self.scanner.rest());
        let is_after_a_sign = |sign| {
            before
                .trim_end()
                .strip_suffix(sign)
                .is_some_and(|label| label.ends_with(char::is_uppercase))
        };
        let is_macro =
            before.trim_start().starts_with('@') && rest.contains(';') && !rest.contains('{');
        let message = match rest.chars().next() {
            _ if is_macro => "macros are not supported; write the macro's text in its place".to_owned(),
            _ if is_after_a_sign('$') => "$ means \"is a sister of\"; write a label such as PRP$ as /^PRP\\$$/".to_owned(),
            Some(_) if before.ends_with('/') && rest.starts_with(char::is_alphabetic) => {
                "flags after a regular expression are not supported; write /(?i)dog/ for any letter case".to_owned()
            }
            Some('@') if before.ends_with('i') => "i@ is tgrep's, and is not supported; write /(?i)^dog$/".to_owned(),
            Some('%') => "% is tgrep's, and is not supported; write $ for sisters".to_owned(),
            Some(';') => "; between patterns is not supported; write || for either".to_owned(),
            _ if ["<'", ">'"].iter().any(|sign| before.trim_end().ends_with(sign)) => {
                "' for the last child is tgrep's, and is not supported; write <- or >-".to_owned()
            }
            Some(bracket @ (')' | ']' | '}')) if self.depth == 0 => format!("this {bracket} closes nothing"),
            Some(sign @ ('.' | ',' | ':' | '$' | '#' | '?' | '!')) if expected.starts_with("a label") => {
                format!("expected {expected}; for the sign itself, write /^[{sign}]$/")
            }
            Some(_) => format!("expected {expected}"),
            None => format!("the pattern ends too soon; expected {expected}"),
        };
        self.scanner.error_here(message)
    }
}
