//! Further frames, for a sentence in which some word may or may not be a verb.
//!
//! In "They are hunting dogs.", no move turns one reading into the other. So the model's forest is divided into the trees
//! in which a VP starts at *hunting* and those in which none does. Each part gives a frame of its own, if it is as probable
//! as the rules' `likely` asks.

use earley_forest::Forest;
use earley_model::ReadingRules;

use super::Framed;
use crate::problem::Problem;

/// Each division copies the forest. One with more nodes is that of a very long sentence, or of no real one.
const MOST_NODES_DIVIDED: usize = 3000;

/// The forest in parts, the likeliest first, each with its probability. None is divided off unless it is likely.
pub(super) fn candidates(
    first: &Forest,
    rules: &ReadingRules,
) -> Result<Vec<(Forest, f64)>, Problem> {
    let label = rules
        .rivals
        .as_ref()
        .and_then(|name| first.grammar().label(name));
    let mut pending = vec![(first.clone(), 1.0)];
    let is_divisible = !first.is_cyclic() && first.nodes().len() <= MOST_NODES_DIVIDED;
    let Some(label) = label.filter(|_| is_divisible) else {
        return Ok(pending);
    };
    let mut parts = Vec::new();
    while let Some((forest, probability)) = pending.pop() {
        let smaller_side = |&(_, starts): &(usize, f64)| starts.min(1.0 - starts);
        let most_doubtful = (0..)
            .zip(forest.probabilities_of_starting(label)?)
            .filter(|start| probability * smaller_side(start) >= rules.likely)
            .max_by(|a, b| smaller_side(a).total_cmp(&smaller_side(b)));
        let Some((position, starts)) = most_doubtful else {
            parts.push((forest, probability));
            continue;
        };
        for (does_start, share) in [(true, starts), (false, 1.0 - starts)] {
            let side = forest.where_it_starts(label, position, does_start)?;
            pending.extend(side.map(|side| (side, probability * share)));
        }
    }
    parts.sort_by(|a, b| b.1.total_cmp(&a.1));
    Ok(parts)
}

/// Whether two frames are rivals. Some word must be a verb in only one of them. And some word must depend on different
/// words in them however the phrases move, or the two would share a reading.
pub(super) fn differ(first: &Framed<'_>, second: &Framed<'_>) -> bool {
    let is_word = |&word: &usize| {
        !first.frame.tokens[word].is_punctuation && !second.frame.tokens[word].is_punctuation
    };
    let has_no_common_governor = |word: usize| {
        let others = governors(second, word);
        !governors(first, word)
            .iter()
            .any(|governor| others.contains(governor))
    };
    let words = || (0..first.frame.tokens.len()).filter(is_word);
    words().any(|word| is_verb(first, word) != is_verb(second, word))
        && words().any(has_no_common_governor)
}

fn is_verb(Framed { frame, .. }: &Framed<'_>, word: usize) -> bool {
    let label = frame.rules.rivals.as_deref();
    frame
        .projections(word)
        .any(|id| Some(frame.parts[id].name) == label)
}

/// The words that a word can depend on.
fn governors(Framed { frame, moves, .. }: &Framed<'_>, word: usize) -> Vec<Option<usize>> {
    match moves
        .iter()
        .find(|it| it.parts().any(|id| id == frame.tokens[word].largest))
    {
        Some(moved) => moved.sites.iter().map(|site| Some(site.word)).collect(),
        None => vec![frame.governor(word)],
    }
}
