//! Regular expressions between slashes.

use regex_syntax::ParserBuilder;

use crate::support::spelling;
use crate::syntax::rules::{Pattern, RuleSet, Terminal, pattern};

/// Whether `/…/` is a pattern even where words have no quotes, and `/a/` is a phoneme.
pub(crate) fn is_plainly_a_pattern(written: &str) -> bool {
    written.contains(['[', '\\']) || written.contains("(?")
}

/// The length of the `/…/` or `/…/i` that `text` starts with. A token has no space, so outside a class a pattern has none.
pub(super) fn length(text: &str) -> Option<usize> {
    const LONGEST: usize = 100_000;
    let mut is_in_class = false;
    let mut characters = text
        .char_indices()
        .take(LONGEST)
        .skip(1)
        .take_while(|&(_, next)| next != '\n');
    let end = loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (_, '[') => is_in_class = true,
            (_, ']') => is_in_class = false,
            _ if is_in_class => {}
            (at, '/') => break at + 1,
            (_, space) if space.is_whitespace() => return None,
            _ => {}
        }
    };
    let end = end + usize::from(text[end..].starts_with('i'));
    let ends_symbol = text[end..]
        .chars()
        .next()
        .is_none_or(|next| next.is_whitespace() || "|)]}*+?,;[#".contains(next));
    (!text.starts_with("//") && ends_symbol).then_some(end)
}

/// The terminal of a pattern, or what is wrong with it.
pub(super) fn terminal(rules: &mut RuleSet, written: &str) -> Result<Terminal, String> {
    let inside = written.trim_end_matches('i');
    // Tokens are matched in their normal spelling, with composed accents and straight apostrophes.
    let between_slashes = &inside[1..inside.len() - 1];
    let spelled = if rules.is_of_characters {
        between_slashes.into()
    } else {
        spelling::normal(between_slashes)
    };
    let parsed = ParserBuilder::new()
        .case_insensitive(written.ends_with('i'))
        .build()
        .parse(&spelled);
    let expression = parsed.map_err(|error| match error {
        regex_syntax::Error::Parse(error) => format!("this pattern is wrong: {}", error.kind()),
        regex_syntax::Error::Translate(error) => format!("this pattern is wrong: {}", error.kind()),
        _ => "this pattern is wrong".to_owned(),
    })?;
    let properties = expression.properties();
    if properties.minimum_len().is_none() || properties.maximum_len() == Some(0) {
        return Err("no token matches this pattern".to_owned());
    }
    if properties.look_set().contains_word() {
        return Err("a pattern matches a whole token, so it takes no \\b".to_owned());
    }
    if !rules.is_of_characters {
        return Ok(rules.add_pattern(written, Pattern::Token(expression)));
    }
    let class = pattern::as_class(&expression).ok_or(
        "under %characters a pattern matches one character; put * or + after its last slash",
    )?;
    Ok(rules.class(class))
}
