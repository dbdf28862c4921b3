//! What the readers that go line by line share.

pub(super) const ARROWS: [&str; 6] = ["->", "-->", "→", "⟶", "–>", "—>"];

/// The lines that are neither blank nor comments, trimmed. In the Penn Treebank, `#` is a symbol with a rule.
pub(super) fn content(text: &str) -> impl Iterator<Item = &str> + Clone {
    let is_comment = |line: &str| match line.strip_prefix('#') {
        Some(rest) => !rest.trim_start().starts_with("->"),
        None => line.starts_with("//"),
    };
    text.lines()
        .map(str::trim)
        .filter(move |line| !line.is_empty() && !is_comment(line))
}

/// What stands before a line's first arrow, and after it.
pub(super) fn at_arrow(line: &str) -> Option<(&str, &str)> {
    let (at, arrow) = ARROWS
        .iter()
        .chain(&["::="])
        .filter_map(|arrow| Some((line.find(arrow)?, arrow)))
        .min()?;
    Some((&line[..at], &line[at + arrow.len()..]))
}

/// A weight: `3`, `0.25`, `.5`, `1e-05` or `1/3`.
pub(super) fn number(text: &str) -> Option<f64> {
    let decimal = |text: &str| {
        let is_digits = text.starts_with(|first: char| first.is_ascii_digit() || first == '.')
            && !text.ends_with('.');
        text.parse::<f64>().ok().filter(|_| is_digits)
    };
    match text.split_once('/') {
        Some((top, bottom)) => Some(decimal(top)? / decimal(bottom)?),
        None => decimal(text),
    }
}

/// The length of the run of characters at the start of `text` that pass a test.
pub(super) fn run_length(text: &str, passes: impl Fn(char) -> bool) -> usize {
    text.find(|character| !passes(character))
        .unwrap_or(text.len())
}
