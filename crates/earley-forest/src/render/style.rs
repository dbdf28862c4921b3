//! The look that SVG and DOT share.

use crate::{Count, Share};

pub(super) const PAPER: &str = "#ffffff";
pub(super) const INK: &str = "#1a1a1a";
pub(super) const EDGE: &str = "#555555";
pub(super) const MUTED: &str = "#666666";
pub(super) const FADED: &str = "#c4c4c4";
pub(super) const PALE: &str = "#dcdcdc";
pub(super) const HIGHLIGHT: &str = "#ffe680";
pub(super) const SHADE: &str = "#eeeeee";

pub(super) const BAR: &str = "#27476e";

/// How the edges of one analysis are told from its rivals': by colour (from Okabe and Ito's palette for
/// colour-blind readers), and by dashes for grey print.
pub(super) struct Pen {
    pub(super) colour: &'static str,
    pub(super) dashes: &'static str,
    pub(super) dot_style: &'static str,
}

pub(super) fn pen(analysis: usize) -> Pen {
    const COLOURS: [&str; 5] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b07800"];
    const DASHES: [(&str, &str); 4] = [
        ("", "solid"),
        ("7 4", "dashed"),
        ("1 4", "dotted"),
        ("11 4 1 4", "bold"),
    ];
    let (dashes, dot_style) = DASHES[analysis % DASHES.len()];
    Pen {
        colour: COLOURS[analysis % COLOURS.len()],
        dashes,
        dot_style,
    }
}

/// A weight or probability, from its natural logarithm, to three figures.
pub(super) fn number(log: f64) -> String {
    let tens = log / std::f64::consts::LN_10;
    if !tens.is_finite() {
        return if tens > 0.0 { "inf" } else { "0" }.to_owned();
    }
    let exponent = (tens + 1e-4).floor();
    let trimmed = |text: String| {
        if text.contains('.') {
            text.trim_end_matches('0').trim_end_matches('.').to_owned()
        } else {
            text
        }
    };
    if (-3.0..3.0).contains(&exponent) {
        return trimmed(format!("{:.*}", (2.0 - exponent) as usize, log.exp()));
    }
    format!(
        "{}e{exponent}",
        trimmed(format!("{:.2}", 10f64.powf(tens - exponent)))
    )
}

/// What a marker says: the probability of its trees, or else their number. Beside a probability, a number of trees
/// would only mislead, since the likeliest analysis may have the fewest.
pub(super) fn marker(share: &Share) -> String {
    match share.probability() {
        Some(probability) => percent(probability),
        None if share.trees().is_infinite() => "∞".to_owned(),
        None => share.trees().abbreviated(),
    }
}

/// The width of a line that stands for something so probable.
pub(super) fn line_width(probability: f64) -> f64 {
    (7.0 + 20.0 * probability).round() / 10.0
}

/// A share as a whole percentage that never rounds to none or to all.
pub fn percent(share: f64) -> String {
    match 100.0 * share {
        percent if percent > 0.0 && percent < 0.5 => "<1%".to_owned(),
        percent if (99.5..99.999_999).contains(&percent) => ">99%".to_owned(),
        percent => format!("{percent:.0}%"),
    }
}

/// A count for a caption.
pub(super) fn trees(count: &Count) -> String {
    match count.to_u64() {
        Some(1) => "1 tree".to_owned(),
        _ if count.is_infinite() => "infinitely many trees".to_owned(),
        _ => format!("{} trees", count.abbreviated()),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_have_three_figures() {
        let shown = [1.0, 0.25, 0.123456, 0.00001234, 100.0, 12345.0, 0.0]
            .map(|value: f64| super::number(value.ln()));
        assert_eq!(
            shown,
            ["1", "0.25", "0.123", "1.23e-5", "100", "1.23e4", "0"]
        );
    }
}
