//! Readers for the values of flags.

use std::ops::Range;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use earley_study::Count;
use earley_study::faces::Named;

pub(crate) fn one_of<T: Copy + Send + Sync>(choices: Named<T>) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name)).try_map(|given| {
        let found = choices.iter().find(|(name, _)| *name == given);
        found.map(|&(_, choice)| choice).ok_or("no such choice")
    })
}

/// `200M`, `1.5G` or `4096`. The units are powers of 1024.
pub(crate) fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_uppercase();
    let text = text
        .strip_suffix("IB")
        .or(text.strip_suffix('B'))
        .unwrap_or(&text);
    let unit = ['K', 'M', 'G', 'T']
        .into_iter()
        .zip(1..)
        .find_map(|(letter, power)| Some((text.strip_suffix(letter)?, power)));
    let (number, power) = unit.unwrap_or((text, 0));
    let bytes = number
        .trim()
        .parse::<f64>()
        .map(|number| number * 1024f64.powi(power));
    bytes
        .ok()
        .filter(|bytes| bytes.is_finite() && *bytes >= 1.0)
        .map(|bytes| bytes as u64)
        .ok_or("expected a size such as 200M or 2G")
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .trim_end_matches('s')
        .parse()
        .ok()
        .filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds above 0, such as 0.5")
}

pub(crate) fn count_from_one(text: &str) -> Result<Count, &'static str> {
    text.parse()
        .ok()
        .filter(|count: &Count| !count.is_infinite() && *count > 0.into())
        .ok_or("expected a whole number, from 1")
}

pub(crate) fn span(text: &str) -> Result<Range<usize>, &'static str> {
    let span = text
        .split_once(':')
        .and_then(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?));
    span.filter(|span| !span.is_empty())
        .ok_or("expected two positions such as 2:7, the first below the second")
}

pub(crate) fn probability(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number| (0.0..=1.0).contains(number))
        .ok_or("expected a number from 0 to 1, such as 0.05")
}
