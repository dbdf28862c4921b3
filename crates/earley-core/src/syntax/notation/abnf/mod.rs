//! ABNF, as RFC 5234 and RFC 7405 define it, or as RFC 822 and RFC 2616 did. It always gives a grammar of characters.

mod lexer;

use hashbrown::{HashMap, HashSet};

use super::draft::DraftResult;
use super::nesting::Nesting;
use super::sheet::Sheet;
use crate::syntax::diagnostic::{Problem, Span, shortened};
use crate::syntax::rules::{Nonterminal, RightSide};
use lexer::TokenKind;

/// The rules that every grammar may use. Each comes before those that it needs.
const CORE_RULES: [(&str, &str); 16] = [
    ("LWSP", "*(WSP / CRLF WSP)"),
    ("CRLF", "CR LF"),
    ("WSP", "SP / HTAB"),
    ("HEXDIG", "DIGIT / %x41-46 / %x61-66"),
    ("ALPHA", "%x41-5A / %x61-7A"),
    ("BIT", "%x30-31"),
    ("CHAR", "%x01-7F"),
    ("CR", "%x0D"),
    ("CTL", "%x00-1F / %x7F"),
    ("DIGIT", "%x30-39"),
    ("DQUOTE", "%x22"),
    ("HTAB", "%x09"),
    ("LF", "%x0A"),
    ("OCTET", "%x00-FF"),
    ("SP", "%x20"),
    ("VCHAR", "%x21-7E"),
];

/// RFC 2616 has these too.
const OLD_CORE_RULES: [(&str, &str); 5] = [
    ("LWS", "[CRLF] 1*(SP / HT)"),
    ("HEX", "HEXDIG"),
    ("HT", "%x09"),
    ("LOALPHA", "%x61-7A"),
    ("UPALPHA", "%x41-5A"),
];

type Token<'a> = (TokenKind<'a>, Span);
type Repeat = Option<(usize, Option<usize>, Span)>;

struct AbnfReader<'a> {
    sheet: Sheet,
    /// Names ignore letter case. Each is shown as its first rule spells it.
    spellings: HashMap<String, &'a str>,
}

/// How many stars of a text stand where only ABNF puts them, as in `a *b`, and how many where only EBNF does: `a* b`.
#[derive(Default)]
pub(super) struct Stars {
    pub(super) before: usize,
    pub(super) after: usize,
    pub(super) in_all: usize,
}

pub(super) fn stars(text: &str) -> Stars {
    let tokens = lexer::tokens(text, true).unwrap_or_default();
    let mut stars = Stars::default();
    for (place, (kind, span)) in tokens.iter().enumerate().skip(1) {
        if matches!(kind, TokenKind::Repeat(..)) && span.of(text).contains('*') {
            let (earlier, earlier_span) = &tokens[place - 1];
            let ends_operand = !matches!(
                earlier,
                TokenKind::Defines { .. } | TokenKind::Sign('/' | '(' | '[')
            );
            let touches_earlier =
                ends_operand && earlier_span.end == span.start && span.of(text) == "*";
            let touches_later = tokens
                .get(place + 1)
                .is_some_and(|(_, later)| later.start == span.end);
            stars.after += usize::from(touches_earlier);
            stars.before += usize::from(!touches_earlier && (touches_later || !ends_operand));
            stars.in_all += 1;
        }
    }
    stars
}

/// A note on the first `#`, if it looks like that of HTTP's list `1#item`. To EBNF it starts a comment.
pub(super) fn note_on_http_list(text: &str) -> Option<Problem> {
    let fault = lexer::tokens(text, true)
        .err()
        .filter(|fault| fault.message == lexer::HTTP_LISTS)?;
    let (before, after) = text.split_at(text.len().min(fault.span.start as usize));
    let is_in_a_rule = before.rsplit('\n').next()?.contains('=');
    let touches_item = after.strip_prefix('#')?.starts_with(|next: char| {
        next.is_ascii_alphabetic() && next != 'x' || next.is_ascii_digit() || "(\"".contains(next)
    });
    let message = format!(
        "this # was read as the start of a comment; {}",
        lexer::HTTP_LISTS
    );
    (is_in_a_rule && touches_item).then(|| Problem::note("comment", fault.span, message))
}

pub(super) fn read(text: &str, start: Option<&str>, is_old: bool) -> DraftResult {
    let tokens = lexer::tokens(text, is_old)?;
    let mut defined_anew = HashSet::new();
    let mut reader = AbnfReader {
        sheet: Sheet::new(true),
        spellings: HashMap::new(),
    };
    let mut heads = Vec::new();
    for (place, pair) in tokens.windows(2).enumerate() {
        if let [
            (TokenKind::Name(name), span),
            (TokenKind::Defines { adds }, _),
        ] = *pair
        {
            defined_anew.extend((!adds).then(|| name.to_ascii_uppercase()));
            reader
                .spellings
                .entry(name.to_ascii_uppercase())
                .or_insert(name);
            heads.push((place, name, span));
        }
    }
    if let Some((_, span)) = tokens
        .first()
        .filter(|_| heads.first().is_none_or(|&(place, ..)| place > 0))
    {
        return Err(Problem::syntax(
            *span,
            "expected a rule, such as name = \"text\"",
        ));
    }
    // A rule with `=` replaces a core rule, and one with `=/` adds to it.
    let all_core_rules = OLD_CORE_RULES.iter().filter(|_| is_old).chain(&CORE_RULES);
    let core_rules: Vec<_> = all_core_rules
        .filter(|(name, _)| !defined_anew.contains(*name))
        .collect();
    for (name, _) in &core_rules {
        reader.spellings.entry((*name).to_owned()).or_insert(name);
    }

    for (number, &(place, name, span)) in heads.iter().enumerate() {
        let end = heads
            .get(number + 1)
            .map_or(tokens.len(), |&(next, ..)| next);
        reader.rule(name, span, &tokens[place + 2..end])?;
    }
    let start = start.map(|name| {
        reader
            .spellings
            .get(&name.to_ascii_uppercase())
            .copied()
            .unwrap_or(name)
    });
    for &(name, body) in core_rules {
        let spelled = reader.spellings[name];
        if start == Some(spelled) || reader.sheet.rules.nonterminals.find(spelled).is_some() {
            let tokens: Vec<Token<'_>> = lexer::tokens(body, false)?
                .into_iter()
                .map(|(kind, _)| (kind, Span::NOWHERE))
                .collect();
            reader.rule(name, Span::NOWHERE, &tokens)?;
        }
    }
    reader.sheet.finish(start)
}

impl AbnfReader<'_> {
    fn name(&mut self, name: &str, span: Span) -> Nonterminal {
        self.sheet.name(
            self.spellings
                .get(&name.to_ascii_uppercase())
                .unwrap_or(&name),
            span,
        )
    }

    fn rule(&mut self, name: &str, name_span: Span, body: &[Token<'_>]) -> Result<(), Problem> {
        let lhs = self.name(name, name_span);
        let mut nesting: Nesting<Repeat> = Nesting::new();
        let mut repeat: Repeat = None;
        let mut needs_element = true;
        for &(ref kind, span) in body {
            let (operand, span) = match *kind {
                TokenKind::Repeat(least, most) if repeat.is_none() => {
                    repeat = Some((least, most, span));
                    needs_element = true;
                    continue;
                }
                TokenKind::Sign(open @ ('(' | '[')) => {
                    nesting.open(open, repeat.take(), span)?;
                    needs_element = true;
                    continue;
                }
                TokenKind::Sign('/') if !needs_element => {
                    nesting.end_alternative(span);
                    needs_element = true;
                    continue;
                }
                TokenKind::Sign(close) if !needs_element => {
                    let (inner, before, span) = nesting.close(close, span)?;
                    repeat = before;
                    (inner, span)
                }
                // RFC 3986 writes the empty path as 0<pchar>.
                TokenKind::Prose(_) if matches!(repeat, Some((0, Some(0), _))) => {
                    (RightSide::default(), span)
                }
                _ => (self.element(kind, span)?, span),
            };
            match repeat.take() {
                Some((least, most, at)) => {
                    nesting.push(self.sheet.repeated(operand, least, most, at)?, at.to(span))
                }
                None => nesting.push(operand, span),
            }
            needs_element = false;
        }
        if needs_element {
            return Err(Problem::syntax(
                body.last().map_or(name_span, |&(_, span)| span),
                "this rule ends too soon; nothing is written \"\"",
            ));
        }
        for (alternative, span) in nesting.finish(name_span)? {
            self.sheet.rule(lhs, alternative, None, span);
        }
        Ok(())
    }

    fn element(&mut self, kind: &TokenKind<'_>, span: Span) -> Result<RightSide, Problem> {
        match kind {
            TokenKind::Name(name) => Ok(self.name(name, span).into()),
            TokenKind::Prose(name) if self.spellings.contains_key(&name.to_ascii_uppercase()) => {
                Ok(self.name(name, span).into())
            }
            TokenKind::Prose(prose) => Err(Problem::unsupported(
                span,
                format!(
                    "<{}> is prose, which no program can match; write a rule in its place",
                    shortened(prose)
                ),
            )),
            TokenKind::Characters(classes) => Ok(RightSide::sequence(
                classes
                    .iter()
                    .map(|class| self.sheet.rules.class(class.clone())),
            )),
            _ => Err(Problem::syntax(
                span,
                "expected a name, a string, a value or an opening bracket",
            )),
        }
    }
}
