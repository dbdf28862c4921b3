//! The children of each node of a tree, for the forms that lay it out.

use std::ops::Index;

/// For each node of a tree, the places of its children in preorder.
pub(crate) struct ChildPlaces {
    /// Where each node's children start in `places`, and then where the last one's end.
    starts: Vec<usize>,
    places: Vec<usize>,
}

impl ChildPlaces {
    /// `depths` has the depth of each node, in preorder.
    pub(super) fn new(depths: impl ExactSizeIterator<Item = usize>) -> Self {
        let nodes = depths.len();
        let mut parents = Vec::with_capacity(nodes);
        let mut starts = vec![0; nodes + 1];
        let mut path: Vec<usize> = Vec::new();
        for (node, depth) in depths.enumerate() {
            path.truncate(depth);
            if let Some(&parent) = path.last() {
                parents.push((node, parent));
                starts[parent] += 1;
            }
            path.push(node);
        }
        // A counting sort: each count becomes the end of its range, and moves back to the start as that is filled.
        for node in 1..=nodes {
            starts[node] += starts[node - 1];
        }
        let mut places = vec![0; parents.len()];
        for &(node, parent) in parents.iter().rev() {
            starts[parent] -= 1;
            places[starts[parent]] = node;
        }
        Self { starts, places }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[usize]> {
        (0..self.starts.len() - 1).map(|node| &self[node])
    }
}

impl Index<usize> for ChildPlaces {
    type Output = [usize];

    #[inline]
    fn index(&self, node: usize) -> &[usize] {
        &self.places[self.starts[node]..self.starts[node + 1]]
    }
}
