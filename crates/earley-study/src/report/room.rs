//! A page's room for one kind of detail. When it runs out, the least ambiguous sentences give theirs up.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

/// How strong a sentence's claim to room is. It grows with the sentence's ambiguity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Claim(u64);

impl Claim {
    /// `bits` is the entropy of the sentence's trees.
    pub(super) fn of(bits: f64) -> Self {
        Self((bits * 1e6) as u64)
    }
}

#[derive(Debug)]
pub(super) struct Room {
    /// The page's script finds a detail by this name and its sentence's row.
    name: &'static str,
    most_bytes: usize,
    bytes: usize,
    /// The JSON of each detail, by claim and row. The first is the next to go: of equal claims, the latest sentence's.
    details: BTreeMap<(Claim, Reverse<usize>), Vec<u8>>,
    /// The strongest claim that has been turned out. It only grows.
    turned_out: Option<Claim>,
}

impl Room {
    pub(super) fn new(name: &'static str, mebibytes: usize) -> Self {
        Self {
            name,
            most_bytes: mebibytes << 20,
            bytes: 0,
            details: BTreeMap::new(),
            turned_out: None,
        }
    }

    /// Whether a detail is worth making. Once the answer is no, it stays no.
    pub(super) fn admits(&self, claim: Claim) -> bool {
        Some(claim) > self.turned_out
    }

    pub(super) fn add(&mut self, claim: Claim, row: usize, json: Vec<u8>) {
        self.bytes += json.len();
        self.details.insert((claim, Reverse(row)), json);
        // One vast detail may stay, so that a report on one sentence is never empty.
        while self.bytes > self.most_bytes
            && self.details.len() > 1
            && let Some(((weakest, _), json)) = self.details.pop_first()
        {
            self.bytes -= json.len();
            self.turned_out = Some(weakest);
        }
    }

    /// Each detail is a script element of its own, so that the browser parses one only when its sentence is opened.
    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        for ((_, Reverse(row)), json) in self.details.iter().rev() {
            let name = self.name;
            write!(
                out,
                "<script type=\"application/json\" id=\"{name}-{row}\">"
            )?;
            out.write_all(json)?;
            out.write_all(b"</script>\n")?;
        }
        Ok(())
    }
}
