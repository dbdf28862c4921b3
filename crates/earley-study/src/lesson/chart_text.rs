//! The textbook chart as a table for each position.

use std::io::{self, Write};

use earley_forest::classroom::{State, TextbookChart};
use earley_forest::{Tokens, visible};

use crate::wording;

fn row(state: &State) -> Vec<String> {
    let source = |ids: &Vec<usize>| {
        ids.iter()
            .map(|id| format!("S{id}"))
            .collect::<Vec<_>>()
            .join("+")
    };
    let number = format!(
        "{} S{}",
        if state.is_used() { '*' } else { ' ' },
        state.id()
    );
    let span = format!("[{}, {}]", state.span().start, state.span().end);
    vec![
        number,
        state.to_string(),
        span,
        state.operation().to_string(),
        state
            .sources()
            .iter()
            .map(source)
            .collect::<Vec<_>>()
            .join(", "),
    ]
}

pub(super) fn tables(
    out: &mut impl Write,
    chart: &TextbookChart,
    tokens: &Tokens,
) -> io::Result<()> {
    let last = chart
        .sets()
        .iter()
        .rposition(|set| !set.is_empty())
        .unwrap_or(0);
    for (position, set) in chart.sets().iter().enumerate().take(last + 1) {
        let word = position
            .checked_sub(1)
            .and_then(|before| tokens.get(before))
            .map(|word| format!(", after \"{}\"", visible(word)));
        writeln!(out, "\nPosition {position}{}", word.unwrap_or_default())?;
        wording::table(out, "", &set.iter().map(row).collect::<Vec<_>>(), &[])?;
    }
    match tokens.get(last) {
        _ if chart.is_accepted() => writeln!(out, "\n* used by a parse of the whole sentence"),
        Some(word) => writeln!(
            out,
            "\nStopped at position {last}: no state can scan \"{}\".",
            visible(word)
        ),
        None => writeln!(
            out,
            "\nStopped at position {last}: the words have run out, and no finished start symbol spans them."
        ),
    }
}
