//! The forest of a sentence's readings, from the forest that a model gives it.
//!
//! "I saw the man on the hill with the telescope" has five readings. The model's forest has over a hundred trees for
//! it, and may still lack some of the five. No threshold mends that, because an absurd tree can be made of likely phrases,
//! and a real reading can be very unlikely. So the model says what the phrases are, and a grammar says where they can go:
//!
//! 1. The model's best tree is the *frame*.
//! 2. Its two PPs are free to move. *On* can attach to *man* or *saw*, and *with* to *hill*, *man* or *saw*.
//! 3. The frame and those choices are written as a small grammar, in which every symbol stands for one place in the
//!    sentence. It has rules such as "the NP of *man* can take the PP of *on*", weighted by the model's probabilities.
//! 4. The chart parses the sentence again with that grammar. Of the six pairs of choices it finds five. In the sixth,
//!    *on* goes to *saw* and *with* to *man*, and no tree has those crossing branches.
//!
//! The result is an ordinary forest, so everything that works on a forest works on readings.
//!
//! | Module | Job |
//! |---|---|
//! | `frame` | One tree, with its head words and without its punctuation |
//! | `rivals` | Further frames, where some word may or may not be a verb |
//! | `probabilities` | How likely the model finds each site |
//! | `moves` | Which phrases can move, and to which words |
//! | `hosts` | The node that a phrase joins, for each of those words |
//! | `punctuation` | The node that each punctuation mark joins |
//! | `writer` | The grammar |

mod frame;
mod hosts;
mod moves;
mod probabilities;
mod punctuation;
mod rivals;
#[cfg(test)]
mod tests;
mod writer;

use earley_core::internal::Meter;
use earley_forest::{Forest, Mark};
use earley_model::{Model, SentenceScores};

use crate::problem::Problem;
use frame::Frame;
use moves::Move;
use probabilities::ModelSites;
use writer::Writer;

/// A frame with all that can move in it, and the probability of its readings together.
struct Framed<'m> {
    frame: Frame<'m>,
    moves: Vec<Move>,
    probability: f64,
}

/// Whether the phrases of a frame may move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phrases<'a> {
    /// A phrase that the user's marks forbid to stay where the frame has it may take any site, however unlikely.
    Movable {
        loosened_by: &'a [Mark],
    },
    Fixed,
}

/// The readings that a model's forest gives. Their probabilities add up to e to the power `log_total`.
pub(crate) fn readings(
    first: &Forest,
    model: &Model,
    scores: &SentenceScores,
    phrases: Phrases<'_>,
    log_total: f64,
    meter: &mut Meter,
) -> Result<Forest, Problem> {
    let Some(rules) = model.reading_rules() else {
        return Ok(first.clone());
    };
    let mut kept: Vec<Framed<'_>> = Vec::new();
    // Most of the model's forest is too unlikely to lift a site above the floor, and each pass over it takes time.
    // Several nodes can add up to one site, so the threshold for a node is well below that floor.
    let likely = first.without_unlikely_nodes(rules.floor / 4.0)?;
    for (forest, probability) in rivals::candidates(&likely, rules)? {
        let Some(best) = forest.best_trees()?.next().transpose()? else {
            continue;
        };
        let frame = Frame::of_tree(&best, model.grammar(), rules);
        let moves = match phrases {
            Phrases::Movable { loosened_by } => {
                let mut sites = ModelSites::new(model, scores, &forest);
                moves::find(&frame, loosened_by, &mut sites, meter)?
            }
            Phrases::Fixed => Vec::new(),
        };
        let framed = Framed {
            frame,
            moves,
            probability,
        };
        match kept
            .iter_mut()
            .find(|other| !rivals::differ(other, &framed))
        {
            Some(likelier) => likelier.probability += probability,
            None => kept.push(framed),
        }
    }
    Writer::new(model).parse(&kept, log_total, meter)
}
