//! From the network's scores for one sentence to a span table whose mask keeps only the likely constituents.
//!
//! The network scores every label over every span, but nearly all of those are absurd. A label's *margin* says how much
//! worse its span is with it than without: 0 if the span's best stack of labels, such as S over VP, has it, and less otherwise. A mask keeps
//! the labels whose margins are not too low.

use std::ops::Range;
use std::sync::Arc;

use earley_core::internal::Meter;
use earley_core::{LimitError, Mark, SpanScores};

use crate::inventory::Inventory;
use crate::network::Output;

/// How much a mask keeps.
#[derive(Clone, Copy, Debug)]
pub struct Width {
    least_margin: f32,
    /// In a long or foreign sentence the network is unsure of everything, and this keeps the chart from growing with
    /// the cube of its length.
    most_phrases_for_a_word: usize,
}

impl Width {
    /// For a sentence whose chart is vast under the usual width. It keeps about as many phrases as one tree has.
    pub const NARROW: Self = Self {
        least_margin: -2.5,
        most_phrases_for_a_word: 2,
    };

    /// The widths for a first parse that need only find the frames, because a site scorer gives the rest. The narrowest
    /// has odds of about 1 in 150, which is still far less than a rival frame must have.
    pub const FOR_FRAMES: [Self; 4] = [
        Self {
            least_margin: -5.0,
            most_phrases_for_a_word: 6,
        },
        Self::ALL[0],
        Self::ALL[1],
        Self::ALL[2],
    ];

    /// The usual width, and the wider ones to try if it leaves no tree. The margins are those of odds of about 1 in a
    /// thousand, a hundred thousand and a hundred million.
    pub const ALL: [Self; 3] = [
        Self {
            least_margin: -7.0,
            most_phrases_for_a_word: 10,
        },
        Self {
            least_margin: -11.5,
            most_phrases_for_a_word: 25,
        },
        Self {
            least_margin: -18.5,
            most_phrases_for_a_word: 60,
        },
    ];
}

/// What a model says of one sentence.
pub struct SentenceScores {
    pub(crate) inventory: Arc<Inventory>,
    pub(crate) output: Output,
    pub(crate) words: usize,
}

impl std::fmt::Debug for SentenceScores {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("SentenceScores").finish_non_exhaustive()
    }
}

struct Candidate {
    label: usize,
    span: Range<usize>,
    score: f32,
    margin: f32,
}

fn cross(a: &Range<usize>, b: &Range<usize>) -> bool {
    (a.start < b.start && b.start < a.end && a.end < b.end)
        || (b.start < a.start && a.start < b.end && b.end < a.end)
}

impl SentenceScores {
    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.output.labels[..])
            + size_of_val(&self.output.tags[..])
            + size_of_val(&self.output.sites[..])
    }

    /// Whether the network has a site scorer.
    pub fn has_sites(&self) -> bool {
        !self.output.sites.is_empty()
    }

    /// The probability that the word at the position `site` is the head of the one at `word`, by the site scorer.
    pub fn site_probability(&self, word: usize, site: usize) -> f64 {
        let log = self.output.sites.get(word * self.words + site);
        log.map_or(0.0, |&log| f64::from(log).exp())
    }

    /// The scores of the likely constituents, and of those that the marks ask for. All others are ruled out.
    /// `is_tagged` says whether the input gives a word's tag, which the network must then not overrule. The root
    /// gets `root_score`.
    pub fn scores(
        &self,
        width: Width,
        marks: &[Mark],
        root_score: f64,
        is_tagged: impl Fn(usize) -> bool,
        meter: &mut Meter,
    ) -> Result<SpanScores, LimitError> {
        let Inventory {
            description, root, ..
        } = &*self.inventory;
        let demands: Vec<&Mark> = marks.iter().filter(|mark| !mark.is_negative()).collect();
        let mut scores = SpanScores::new(f64::NEG_INFINITY);
        if self.words > 0 {
            scores.add(root, 0..self.words, root_score);
        }
        for Candidate {
            label, span, score, ..
        } in self.phrases(width, &demands, meter)?
        {
            let score = description.span_weight * f64::from(score) + description.span_bonus;
            scores.add(&description.labels[label], span, score);
        }
        for (word, row) in self
            .output
            .tags
            .chunks_exact(description.tags.len())
            .enumerate()
        {
            let is_given = is_tagged(word);
            for (tag, &log_probability) in description.tags.iter().zip(row) {
                if is_given {
                    scores.add(tag, word..word + 1, 0.0);
                } else if log_probability >= width.least_margin
                    || self.is_demanded(&demands, tag, &(word..word + 1))
                {
                    scores.add(
                        tag,
                        word..word + 1,
                        description.tag_weight * f64::from(log_probability),
                    );
                }
            }
            meter.step(row.len() * (1 + demands.len()))?;
        }
        Ok(scores)
    }

    /// Whether a mark asks for this label here. One with no label may be met by any, and over one word its tag meets it.
    fn is_demanded(&self, demands: &[&Mark], name: &str, span: &Range<usize>) -> bool {
        let fits = |mark: &&Mark| {
            mark.label().map_or(span.len() > 1, |label| {
                self.inventory.grammar.name(label) == name
            })
        };
        demands.iter().filter(|mark| mark.span() == *span).any(fits)
    }

    fn phrases(
        &self,
        width: Width,
        demands: &[&Mark],
        meter: &mut Meter,
    ) -> Result<Vec<Candidate>, LimitError> {
        let Inventory {
            description,
            is_tag_too,
            ..
        } = &*self.inventory;
        let spans = (1..=self.words).flat_map(|end| (0..end).map(move |start| start..end));
        let mut margins = vec![0.0; description.labels.len()];
        let mut kept = Vec::new();
        for (span, scores) in spans.zip(self.output.labels.chunks_exact(margins.len())) {
            meter.step(1 + demands.len())?;
            let is_marked = demands.iter().any(|mark| mark.span() == span);
            // If no label alone is good enough, no chain is, since its score is their sum.
            let is_hopeless = scores.iter().all(|&score| score < width.least_margin);
            if (is_hopeless && !is_marked) || demands.iter().any(|mark| cross(&mark.span(), &span))
            {
                continue;
            }
            self.find_margins(scores, &mut margins);
            for (label, name) in description.labels.iter().enumerate() {
                let margin = if is_marked && self.is_demanded(demands, name, &span) {
                    f32::INFINITY
                } else {
                    margins[label]
                };
                if margin >= width.least_margin && !(span.len() == 1 && is_tag_too[label]) {
                    meter.take(size_of::<Candidate>())?;
                    kept.push(Candidate {
                        label,
                        span: span.clone(),
                        score: scores[label],
                        margin,
                    });
                }
            }
        }
        let most = width.most_phrases_for_a_word * self.words + demands.len() * margins.len();
        if kept.len() > most {
            kept.sort_by(|a, b| b.margin.total_cmp(&a.margin));
            kept.truncate(most);
        }
        Ok(kept)
    }

    fn find_margins(&self, scores: &[f32], margins: &mut [f32]) {
        margins.fill(f32::NEG_INFINITY);
        // The empty chain scores 0.
        let mut best = 0.0f32;
        for chain in &self.inventory.description.chains {
            let score: f32 = chain.iter().map(|&label| scores[label]).sum();
            best = best.max(score);
            for &label in chain {
                margins[label] = margins[label].max(score);
            }
        }
        for margin in margins {
            *margin -= best;
        }
    }
}
