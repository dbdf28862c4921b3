//! A trace as a table of steps, or as CYK's triangle.

use std::io::{self, Write};

use earley_forest::classroom::{Algorithm, Ending, Step, Trace};
use earley_forest::{Tokens, visible};

use crate::wording::{self, plural};

/// The most symbols or tokens in one cell of the text form.
const MOST_SHOWN: usize = 14;

fn elided<'a>(items: impl ExactSizeIterator<Item = &'a str>, keeps_end: bool) -> String {
    let extra = items.len().saturating_sub(MOST_SHOWN);
    let shown = items
        .skip(if keeps_end { extra } else { 0 })
        .take(MOST_SHOWN)
        .collect::<Vec<_>>()
        .join(" ");
    match (extra, keeps_end) {
        (0, _) => shown,
        (_, true) => format!("… {shown}"),
        (_, false) => format!("{shown} …"),
    }
}

pub(super) fn steps(
    out: &mut impl Write,
    algorithm: Algorithm,
    trace: &Trace,
    tokens: &Tokens,
) -> io::Result<()> {
    let is_bottom_up = algorithm == Algorithm::ShiftReduce;
    let header = [
        "Step",
        "Action",
        if is_bottom_up { "Stack" } else { "Goals" },
        "Input left",
    ]
    .map(str::to_owned)
    .to_vec();
    let row = |(number, step): (usize, &Step)| {
        let action = format!(
            "{}{} {}",
            step.action(),
            if step.action() == "backtrack" {
                ":"
            } else {
                ""
            },
            step.detail()
        );
        let left = (step.position()..tokens.len())
            .map(|position| tokens.get(position).unwrap_or_default());
        vec![
            number.to_string(),
            action,
            elided(step.stack().iter().map(String::as_str), is_bottom_up),
            elided(left, false),
        ]
    };
    wording::table(
        out,
        "",
        &[header]
            .into_iter()
            .chain((1..).zip(trace.steps()).map(row))
            .collect::<Vec<_>>(),
        &[true],
    )?;
    let backtracks = trace
        .steps()
        .iter()
        .filter(|step| step.action() == "backtrack")
        .count();
    writeln!(
        out,
        "{}, {}.",
        plural(trace.steps().len() as u64, "step"),
        plural(backtracks as u64, "backtrack")
    )?;
    match trace.steps_saved() {
        Some(saved) => writeln!(
            out,
            "The left-corner filter saved {}.",
            plural(saved as u64, "step")
        )?,
        None if algorithm == Algorithm::LeftCorner => writeln!(
            out,
            "Without the left-corner filter, the parser comes to no answer."
        )?,
        None => {}
    }
    if !is_bottom_up && trace.rebuilt().next().is_none() {
        writeln!(out, "No constituent was built again.")?;
    }
    for (label, span, times) in trace.rebuilt() {
        let words = tokens.phrase(span.clone()).unwrap_or_default();
        writeln!(
            out,
            "Built {times} times: {} \"{}\" [{}, {}]",
            visible(label),
            visible(words),
            span.start,
            span.end
        )?;
    }
    Ok(())
}

/// The upper triangle: a row for each start, and a column for each last word.
pub(super) fn triangle(out: &mut impl Write, trace: &Trace, tokens: &Tokens) -> io::Result<()> {
    writeln!(
        out,
        "The grammar was converted to Chomsky normal form; `earley transform --to cnf` prints it."
    )?;
    let filled = if *trace.ending() == Ending::StepLimit {
        trace.cells().last().map_or(0, |cell| cell.span().end)
    } else {
        tokens.len()
    };
    let blank = |start: usize| {
        [start.to_string()]
            .into_iter()
            .chain((1..=filled).map(|end| if end > start { "·" } else { "" }.to_owned()))
            .collect()
    };
    let header = [String::new()]
        .into_iter()
        .chain(
            (1..=filled)
                .zip(tokens.iter())
                .map(|(end, word)| format!("{word} {end}")),
        )
        .collect();
    let mut rows: Vec<Vec<String>> = [header].into_iter().chain((0..filled).map(blank)).collect();
    for cell in trace.cells().iter() {
        rows[cell.span().start + 1][cell.span().end] = cell.symbols().join(",");
    }
    wording::table(out, "", &rows, &[true])
}
