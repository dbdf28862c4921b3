//! The nodes and the analyses of a view.

use crate::{Count, Node, Share};

/// An analysis with its part of a node, in lists that may be half empty, and its copy when it is serialised.
pub(super) const BYTES_FOR_AN_ANALYSIS: usize = 300;

#[derive(Debug)]
pub(super) struct ViewAnalysis {
    /// Places in [`View::nodes`].
    pub(super) children: Vec<usize>,
    pub(super) weight: f64,
    /// That of the trees that use it, if the weights give probabilities.
    pub(super) probability: Option<f64>,
    /// Only where the node has several analyses.
    pub(super) share: Option<Share>,
    pub(super) is_highlighted: bool,
    /// Whether it is drawn in full however improbable it is, as the few analyses in a picture of readings are.
    pub(super) is_never_pale: bool,
}

impl ViewAnalysis {
    /// Whether it is so improbable that it is drawn pale, behind the others. A treebank grammar has very many such.
    pub(super) fn is_pale(&self) -> bool {
        !self.is_highlighted
            && !self.is_never_pale
            && self
                .probability
                .is_some_and(|probability| probability < 0.02)
    }
}

#[derive(Debug)]
pub(super) struct ViewNode<'f> {
    pub(super) node: Node<'f>,
    pub(super) trees: Count,
    /// None for a word or a folded phrase.
    pub(super) analyses: Vec<ViewAnalysis>,
    /// Such a phrase may hide choices.
    pub(super) is_folded_by_hand: bool,
    pub(super) is_highlighted: bool,
}

impl ViewNode<'_> {
    /// The number of the pen for an analysis. With weights, the likeliest gets the first, which draws a solid line.
    pub(super) fn pen_number(&self, analysis: usize) -> usize {
        let own = self.analyses[analysis].probability;
        if own.is_none() || self.analyses[analysis].is_pale() {
            return analysis;
        }
        let comes_first = |&(place, other): &(usize, &ViewAnalysis)| {
            other.probability > own || (other.probability == own && place < analysis)
        };
        self.analyses.iter().enumerate().filter(comes_first).count()
    }

    /// The children of all its analyses.
    pub(super) fn children(&self) -> impl Iterator<Item = usize> {
        let analyses = self.analyses.iter();
        analyses.flat_map(|analysis| &analysis.children).copied()
    }

    pub(super) fn is_folded(&self) -> bool {
        self.analyses.is_empty() && !self.node.is_word()
    }

    /// Whether the weights give probabilities, and by them a tree more likely lacks this constituent than has it.
    pub(super) fn is_unlikely(&self) -> bool {
        let probability: Option<f64> = self
            .analyses
            .iter()
            .map(|analysis| analysis.probability)
            .sum();
        !self.analyses.is_empty() && probability.is_some_and(|probability| probability < 0.5)
    }
}
