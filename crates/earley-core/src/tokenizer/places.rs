//! Where in its sentence each token stands. That is seldom asked, so the sentence is then cut again.

use std::ops::Range;

/// Notes the places of tokens, which are slices of the text that is being cut.
#[derive(Default)]
pub(super) struct Places {
    pub(super) found: Vec<Range<usize>>,
    /// The addresses in memory of that text, and its place in the sentence.
    addresses: Range<usize>,
    start: usize,
    /// The last slice that was seen. A token that had to be respelled gets the place of this.
    last: Range<usize>,
}

impl Places {
    /// The next tokens are cut from `text`, which starts at this place of the sentence.
    pub(super) fn enter(&mut self, text: &str, start: usize) {
        let address = text.as_ptr().addr();
        (self.addresses, self.start) = (address..address + text.len(), start);
    }

    pub(super) fn see(&mut self, slice: &str) {
        let address = slice.as_ptr().addr();
        if self.addresses.contains(&address) {
            let start = self.start + address - self.addresses.start;
            self.last = start..start + slice.len();
        }
    }

    pub(super) fn add(&mut self, token: &str) {
        self.see(token);
        self.found.push(self.last.clone());
    }

    /// Moves the places along for the backslashes of `\[` and `\]`, which were taken out before the sentence was cut.
    pub(super) fn allow_for_escapes(&mut self, sentence: &str) {
        let backslashes = sentence
            .match_indices('\\')
            .filter(|&(place, _)| sentence[place + 1..].starts_with(['[', ']']));
        let brackets: Vec<usize> = backslashes
            .enumerate()
            .map(|(earlier, (place, _))| place - earlier)
            .collect();
        let moved = |place: usize| place + brackets.partition_point(|&bracket| bracket < place);
        for place in &mut self.found {
            *place = moved(place.start)..moved(place.end);
        }
    }
}
