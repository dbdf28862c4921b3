//! Decides which notation a text is in.
//!
//! The standard notation has the first claim. Another is chosen only if the text is broken in that one, or if the
//! text shows what that one would lose: weights, classes of characters, escapes.

use super::draft::{Draft, DraftResult};
use super::ebnf::Dialect;
use super::weighted::Verdict;
use super::{Notation, abnf, bnf, ebnf, foreign, lines, prolog, standard, weighted};
use crate::syntax::diagnostic::{Problem, Span};

pub(super) fn read_as(notation: Notation, text: &str, start: Option<&str>) -> DraftResult {
    let draft = match notation {
        Notation::Standard => standard::read(text, start),
        Notation::Weighted => weighted::read(text, start),
        Notation::Tabs => weighted::read_tabs(text, start),
        Notation::Bnf => bnf::read(text, start),
        Notation::Ebnf => ebnf::read(text, start),
        Notation::Iso => ebnf::read_as(Dialect::Iso, text, start),
        Notation::Wirth => ebnf::read_as(Dialect::Wirth, text, start),
        Notation::W3c => ebnf::read_as(Dialect::W3c, text, start),
        Notation::Gbnf => ebnf::read_as(Dialect::Gbnf, text, start),
        Notation::Abnf => abnf::read(text, start, false),
        Notation::OldAbnf => abnf::read(text, start, true),
        Notation::Prolog => prolog::read(text, start),
    };
    Ok(Draft { notation, ..draft? })
}

pub(super) fn read(text: &str, start: Option<&str>) -> DraftResult {
    match in_likeliest_notation(text, start) {
        Ok(draft) if draft.errors.is_empty() => Ok(draft),
        _ if let Some(refusal) = foreign::treebank(text) => Err(refusal),
        _ if let Some(refusal) = weighted::refusal_of_odd_weights(text) => Err(refusal),
        Err(mut error) if error.code == "not-a-grammar" && weighted::may_have_tabs(text) => {
            error.message +=
                " If each line is a weight, a left side and a right side, give --notation tabs.";
            Err(error)
        }
        broken => broken,
    }
}

fn in_likeliest_notation(text: &str, start: Option<&str>) -> DraftResult {
    let read = |notation| read_as(notation, text, start);
    let mut standard = read(Notation::Standard);
    let is_sound = standard.as_ref().is_ok_and(|draft| draft.errors.is_empty());
    // An action of nearley's reads as a group of symbols.
    let has_percent_sign = |draft: &Draft| {
        draft
            .rules
            .nonterminals
            .find("%")
            .or(draft.rules.terminals.find("%"))
            .is_some()
    };
    // A grammar of templates has the same signs, but in quotes.
    let quotes_them = |draft: &Draft| draft.rules.terminals.iter().any(|word| word.contains("{%"));
    let has_action =
        |draft: &Draft| has_percent_sign(draft) && text.contains("{%") && !quotes_them(draft);
    let may_be_foreign = !is_sound || standard.as_ref().is_ok_and(has_action);
    if may_be_foreign && let Some(refusal) = foreign::refusal(text) {
        return Err(refusal);
    }
    if !is_sound && weighted::has_tabs(text) {
        return read(Notation::Tabs);
    }
    match (weighted::judge(text), &mut standard) {
        (Verdict::Weights, _) => return read(Notation::Weighted),
        (Verdict::Doubt(note), Ok(draft)) => draft.notes.push(note),
        _ => {}
    }

    match standard {
        Ok(draft) if is_sound && memchr::memmem::find(text.as_bytes(), b"::=").is_some() => {
            unless_ebnf_reads_more(draft, text, start)
        }
        // The standard notation takes the full stop of a clause for a name, or for a part of one.
        Ok(draft) if is_sound && draft.undefined() > 0 && prolog::has_clauses(text) => {
            match read(Notation::Prolog) {
                Ok(prolog) if prolog.undefined() < draft.undefined() => Ok(prolog),
                _ => Ok(draft),
            }
        }
        _ if is_sound => standard,
        _ => match commonest_sign(text) {
            Some("-->") if prolog::has_clauses(text) => read(Notation::Prolog),
            Some("=") => ebnf_or_abnf(text, start),
            Some("::=") => other_bnf(standard, text, start),
            _ => standard,
        },
    }
}

/// The sign that most of the rules have after their names.
fn commonest_sign(text: &str) -> Option<&'static str> {
    const SIGNS: [&str; 5] = ["=", "→", "->", "-->", "::="];
    let mut uses = [0; SIGNS.len()];
    for line in lines::content(text).filter(|line| !line.starts_with([';', '%'])) {
        // An equals sign in the features of a left side defines nothing.
        let has_features = line
            .find('[')
            .is_some_and(|bracket| !line[..bracket].contains('=') && line.contains("->"));
        let found = SIGNS
            .iter()
            .enumerate()
            .skip(usize::from(has_features))
            .filter_map(|(place, sign)| Some((line.find(sign)?, place)));
        if let Some((_, place)) = found.min() {
            uses[place] += 1;
        }
    }
    let (&most, sign) = uses.iter().zip(SIGNS).max_by_key(|&(uses, _)| uses)?;
    (most > 0).then_some(sign)
}

/// The standard notation takes a class for an optional word, `#x20` for a comment and a closing full stop for a name.
fn unless_ebnf_reads_more(mut standard: Draft, text: &str, start: Option<&str>) -> DraftResult {
    if standard.features.is_some() || standard.rules.is_of_characters {
        return Ok(standard);
    }
    match read_as(Notation::Ebnf, text, start) {
        ebnf if ebnf::shows_itself(text) => return ebnf,
        Ok(ebnf) if ebnf::quotes_words(text) && ebnf.undefined() < standard.undefined() => {
            return Ok(ebnf);
        }
        Err(error) if ebnf::quotes_words(text) && error.code == "unsupported" => return Err(error),
        Ok(ebnf)
            if ebnf.rules.is_of_characters
                && let Some(at) = text.find('\\') =>
        {
            let message = "a backslash in quotes was read as itself; --notation ebnf reads \\n and \\t as escapes";
            standard
                .notes
                .push(Problem::note("notation", Span::new(at, at + 1), message));
        }
        _ => {
            let gbnf = ebnf::as_gbnf(text, start);
            let note = gbnf.and_then(|gbnf| standard.note_on_rival(&gbnf));
            standard.notes.extend(note);
        }
    }
    standard.notes.extend(note_on_touching_names(text));
    Ok(standard)
}

/// In the BNF of textbooks, `<digit><digit>` means two digits with no space between them.
fn note_on_touching_names(text: &str) -> Option<Problem> {
    let at = text.find("><").filter(|_| !ebnf::quotes_words(text))?;
    let message = "names that touch were read as separate tokens; --notation bnf reads the grammar as one of characters";
    Some(Problem::note("notation", Span::new(at, at + 2), message))
}

/// For a text with `::=` that is broken in the standard notation.
fn other_bnf(standard: DraftResult, text: &str, start: Option<&str>) -> DraftResult {
    let ebnf = read_as(Notation::Ebnf, text, start);
    let is_bare = !ebnf::quotes_words(text)
        && lines::content(text)
            .next()
            .is_some_and(|line| line.starts_with('<'));
    if is_bare && !ebnf::shows_itself(text) {
        return match read_as(Notation::Bnf, text, start) {
            Ok(mut draft) if bnf::has_whole_brackets(text) => {
                let message = "brackets and signs were read as words; to use them as operators, put the words in quotes";
                draft
                    .notes
                    .push(Problem::note("notation", Span::NOWHERE, message));
                Ok(draft)
            }
            Ok(_) => standard,
            refused => refused,
        };
    }
    // Of two broken drafts, the one that got further is the likelier to be meant.
    let first_error = standard.as_ref().map_or_else(
        |error| Some(error.span),
        |draft| draft.errors.iter().map(|error| error.span).min(),
    );
    match &ebnf {
        Err(error)
            if error.code == "syntax"
                && Some(error.span) <= first_error
                && !ebnf::shows_itself(text) =>
        {
            standard
        }
        _ => ebnf,
    }
}

/// For a text with `=`. ABNF puts a star before what it repeats, and EBNF after it.
fn ebnf_or_abnf(text: &str, start: Option<&str>) -> DraftResult {
    let read = |notation| read_as(notation, text, start);
    let stars = abnf::stars(text);
    let abnf = match read(Notation::Abnf) {
        // With bars and no such star, a text is far likelier to be EBNF, even if it has a fault.
        Err(_) if stars.before > 0 && text.contains('|') => read(Notation::OldAbnf),
        Err(_) if stars.before > 0 && text.contains("<\">") => read(Notation::OldAbnf),
        other => other,
    };
    match (read(Notation::Ebnf), abnf) {
        (Ok(ebnf), Ok(_))
            if ebnf::closes_its_rules(text) || (stars.after > 0 && stars.before == 0) =>
        {
            Ok(ebnf)
        }
        (Ok(_), Ok(abnf))
            if stars.before > 0
                && stars.after == 0
                && abnf.notation == Notation::Abnf
                && !text.contains("(*") =>
        {
            Ok(abnf)
        }
        (Ok(ebnf), Ok(abnf)) => {
            // ABNF's core rules need no definition.
            let defines_more = (ebnf::quotes_words(text) && abnf.undefined() < ebnf.undefined())
                || (abnf.undefined() == 0 && abnf.rules.rules.len() > ebnf.rules.rules.len());
            if defines_more && stars.after == 0 {
                return Ok(abnf);
            }
            let is_abnf = stars.in_all > 0 && stars.before >= stars.after && !text.contains("(*");
            let (mut taken, other) = if is_abnf { (abnf, ebnf) } else { (ebnf, abnf) };
            let note = taken.note_on_rival(&other);
            taken.notes.extend(note);
            Ok(taken)
        }
        (Err(ebnf), Ok(_)) if stars.after > 0 && stars.before == 0 => Err(ebnf),
        (Ok(mut ebnf), Err(_)) => {
            ebnf.notes.extend(abnf::note_on_http_list(text));
            Ok(ebnf)
        }
        (Err(_), Ok(abnf)) => Ok(abnf),
        (Err(ebnf), Err(abnf)) => Err(
            if abnf.code != "syntax" || (ebnf.code == "syntax" && abnf.span > ebnf.span) {
                abnf
            } else {
                ebnf
            },
        ),
    }
}
