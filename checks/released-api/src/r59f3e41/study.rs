//! The items of `earley-study` that this release added.

use std::fmt::{Debug, Display};
use std::io::{self, Write};

use earley_study::*;

use crate::Portable;

pub fn option_error_variants(value: OptionError) -> bool {
    matches!(value, OptionError::UnknownForModel)
}

pub fn options_want(this: Options, want: Want) -> Options {
    Options::want(this, want)
}

pub fn outcome_is_pruned(this: &Outcome) -> bool {
    Outcome::is_pruned(this)
}

pub fn outcome_likely(this: &Outcome, min_probability: f64) -> Outcome {
    Outcome::likely(this, min_probability)
}

pub fn outcome_sites(this: &Outcome, options: &SiteOptions) -> Result<Sites, Problem> {
    Outcome::sites(this, options)
}

pub fn record_number<'a>(this: Record<'a>, number: Option<usize>) -> Record<'a> {
    Record::number(this, number)
}

pub fn record_write_sites<'a>(
    this: &Record<'a>,
    out: &mut impl Write,
    sites: &Result<Sites, Problem>,
) -> io::Result<Option<Problem>> {
    Record::write_sites(this, out, sites)
}

pub fn selection_want(this: &Selection) -> Want {
    Selection::want(this)
}

pub fn site_options_new(labels: impl IntoIterator<Item = Nonterminal>) -> SiteOptions {
    SiteOptions::new(labels)
}

pub fn site_options_most_sites(this: SiteOptions, most_sites: usize) -> SiteOptions {
    SiteOptions::most_sites(this, most_sites)
}

pub fn site_options_min_probability(this: SiteOptions, min_probability: f64) -> SiteOptions {
    SiteOptions::min_probability(this, min_probability)
}

pub fn site_options_traits(value: SiteOptions) -> impl Portable + Clone + Debug {
    value
}

pub fn site_summary_add(this: &mut SiteSummary, other: &SiteSummary) {
    SiteSummary::add(this, other)
}

pub fn site_summary_traits(
    value: SiteSummary,
) -> impl Portable + Clone + Debug + Default + Display {
    value
}

pub fn sites_write_text(this: &Sites, out: &mut impl Write) -> io::Result<()> {
    Sites::write_text(this, out)
}

pub fn sites_words(this: &Sites) -> &[Attaching] {
    Sites::words(this)
}

pub fn sites_tolerance(this: &Sites) -> f64 {
    Sites::tolerance(this)
}

pub fn sites_summary(this: &Sites) -> &SiteSummary {
    Sites::summary(this)
}

pub fn sites_to_svg(this: &Sites) -> Result<String, Problem> {
    Sites::to_svg(this)
}

pub fn sites_traits(value: Sites) -> impl Portable + Clone + Debug {
    value
}

pub fn study_from_model(model: &Model, options: &Options) -> Result<Study, OptionError> {
    Study::from_model(model, options)
}

pub fn study_parse_with_scores(this: &Study, text: &str, scores: &SpanScores) -> Outcome {
    Study::parse_with_scores(this, text, scores)
}

pub fn study_parse_tokens_with_scores<W: AsRef<str>>(
    this: &Study,
    tokens: &[(W, Option<W>)],
    scores: &SpanScores,
) -> Outcome {
    Study::parse_tokens_with_scores(this, tokens, scores)
}

pub fn want_traits(value: Want) -> impl Portable + Clone + Copy + Debug + Default + PartialEq + Eq {
    value
}

pub fn want_variants(value: Want) -> bool {
    matches!(
        value,
        Want::Forest | Want::Best | Want::Count | Want::Probability | Want::Posterior
    )
}
