//! Which rules compete, over a whole file.

use std::collections::BTreeMap;

use serde::Serialize;

/// The competing rules of one sentence.
#[derive(Default)]
pub(crate) struct Contest {
    pub(crate) pairs: Vec<[String; 2]>,
    pub(crate) sentence: String,
    pub(crate) tokens: usize,
}

impl Contest {
    pub(crate) fn bytes(&self) -> usize {
        self.sentence.len()
            + self
                .pairs
                .iter()
                .flatten()
                .map(|rule| rule.len() + 32)
                .sum::<usize>()
    }
}

#[derive(Serialize)]
pub(crate) struct Rivals {
    pub(crate) rules: [String; 2],
    pub(crate) sentences: u64,
    /// The first of the shortest sentences in which they compete.
    pub(crate) example: String,
}

#[derive(Default)]
pub(crate) struct Ranking(BTreeMap<[String; 2], (u64, usize, String)>);

impl Ranking {
    pub(crate) fn add(&mut self, contest: Contest) {
        for pair in contest.pairs {
            let (sentences, tokens, example) =
                self.0.entry(pair).or_insert((0, usize::MAX, String::new()));
            *sentences += 1;
            if contest.tokens < *tokens {
                (*tokens, *example) = (contest.tokens, contest.sentence.trim().to_owned());
            }
        }
    }

    /// The pairs that compete in the most sentences come first.
    pub(crate) fn ranked(self) -> Vec<Rivals> {
        let mut ranked: Vec<Rivals> = self
            .0
            .into_iter()
            .map(|(rules, (sentences, _, example))| Rivals {
                rules,
                sentences,
                example,
            })
            .collect();
        ranked.sort_by_key(|rivals| std::cmp::Reverse(rivals.sentences));
        ranked
    }
}
