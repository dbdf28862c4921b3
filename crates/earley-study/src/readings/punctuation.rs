//! The node that each punctuation mark joins. It must have exactly one in every reading.
//!
//! Take `(NP (NP the maid of the actress) , (SBAR who left) ,)`. The first comma stands between two children, so it goes
//! wherever the second of them goes. The last comma closes a phrase, and stays there if that phrase ends at the same word in
//! every reading. If not, it moves up to a phrase that does, or until it stands between two children.

use std::ops::Range;

use super::frame::{Frame, PartId};
use super::hosts::Hosts;

/// The positions of the marks that go with one host.
#[derive(Clone, Default)]
pub(super) struct Punctuation {
    /// Before it, as its sisters.
    pub(super) before: Vec<usize>,
    /// As its first children.
    pub(super) opening: Vec<usize>,
    /// As its last children.
    pub(super) closing: Vec<usize>,
    /// As the last children of its highest wrapper, or of itself if it has none.
    pub(super) closing_the_whole: Vec<usize>,
}

/// A host alone, or with all its wrappers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Alone(PartId),
    Whole(PartId),
}

impl Extent {
    /// A number for each extent. Those that hold it have smaller ones.
    fn index(self) -> usize {
        match self {
            Self::Whole(host) => 2 * host,
            Self::Alone(host) => 2 * host + 1,
        }
    }
}

struct Extents<'a> {
    frame: &'a Frame<'a>,
    hosts: &'a Hosts<'a>,
}

impl Extents<'_> {
    fn of(&self, part: PartId) -> Extent {
        match self.hosts.host_of[part] {
            host if host == part => Extent::Alone(host),
            host => Extent::Whole(host),
        }
    }

    /// The part of the frame that has the same words.
    fn part(&self, extent: Extent) -> PartId {
        match extent {
            Extent::Alone(host) => host,
            Extent::Whole(host) => {
                let upwards = std::iter::successors(Some(host), |&id| self.frame.parts[id].parent);
                let wrappers = upwards.take_while(|&id| self.hosts.host_of[id] == host);
                wrappers.last().unwrap_or(host)
            }
        }
    }

    fn span(&self, extent: Extent) -> &Range<usize> {
        &self.frame.parts[self.part(extent)].span
    }

    /// The extent that holds a part. Nothing holds the root, so it stands for itself.
    fn around(&self, part: PartId) -> Extent {
        self.of(self.frame.parts[part].parent.unwrap_or(part))
    }

    fn above(&self, extent: Extent) -> Extent {
        match extent {
            Extent::Alone(host) => Extent::Whole(host),
            Extent::Whole(_) => self.around(self.part(extent)),
        }
    }

    /// For each extent, whether some phrase can move into it or out of it. Those are the ones on the way from the
    /// phrase's parent to its site, other than the highest.
    fn changing(&self) -> Vec<bool> {
        let mut is_changing = vec![false; 2 * self.frame.parts.len()];
        for (host, guests) in self.hosts.guests.iter().enumerate() {
            for guest in guests {
                let site = if self.hosts.takes_without_wrapper(host, guest.join) {
                    Extent::Alone(host)
                } else {
                    Extent::Whole(host)
                };
                let mut ends = [self.around(guest.moved.phrase), site];
                while ends[0] != ends[1] {
                    let lower = &mut ends[usize::from(ends[1].index() > ends[0].index())];
                    is_changing[lower.index()] = true;
                    *lower = self.above(*lower);
                }
            }
        }
        is_changing
    }

    /// The host of the largest part that starts with the first word after a mark.
    fn after(&self, mark: usize) -> Option<PartId> {
        let Frame { parts, tokens, .. } = self.frame;
        let word = (mark..tokens.len()).find(|&word| !tokens[word].is_punctuation)?;
        let upwards = std::iter::successors(Some(tokens[word].tag), |&id| parts[id].parent);
        let largest = upwards
            .take_while(|&id| parts[id].span.start == word)
            .last()?;
        Some(self.hosts.host_of[largest])
    }
}

/// The marks of each host.
pub(super) fn place(frame: &Frame<'_>, hosts: &Hosts<'_>) -> Vec<Punctuation> {
    let extents = Extents { frame, hosts };
    let is_changing = extents.changing();
    let mut marks = vec![Punctuation::default(); frame.parts.len()];
    for (mark, token) in frame
        .tokens
        .iter()
        .enumerate()
        .filter(|(_, token)| token.is_punctuation)
    {
        let mut extent = extents.around(token.tag);
        while mark >= extents.span(extent).end && is_changing[extent.index()] {
            extent = extents.above(extent);
        }
        let span = extents.span(extent);
        match extent {
            Extent::Alone(host) | Extent::Whole(host) if mark < span.start => {
                marks[host].opening.push(mark)
            }
            Extent::Alone(host) if mark >= span.end => marks[host].closing.push(mark),
            Extent::Whole(host) if mark >= span.end => marks[host].closing_the_whole.push(mark),
            _ => marks[extents.after(mark).unwrap_or_default()]
                .before
                .push(mark),
        }
    }
    marks
}
