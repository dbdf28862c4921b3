//! `explain --summary`.

use std::io::{self, Write};

use earley_forest::{Nonterminal, visible};

use crate::args::Format;
use crate::batch::{Job, Status, Tally, Task};
use crate::error::{Fatal, Verdict};
use crate::output::Output;
use crate::print::rivals::{Contest, Ranking, Rivals};
use crate::print::{csv, json, plural};

const MOST_IN_TEXT: usize = 20;

pub(super) struct Summariser {
    pub(super) format: Format,
    pub(super) label: Option<Nonterminal>,
}

impl Job for Summariser {
    type Piece = Contest;
    type Totals = (Ranking, u64);

    fn answer(&self, task: &mut Task<'_>) -> Result<Contest, Fatal> {
        let parsed = task.parse();
        let rivalries = parsed.forest().and_then(|forest| Ok(forest.rivalries()?));
        task.report(rivalries.as_ref().err());
        let wanted = rivalries
            .iter()
            .flatten()
            .filter(|rivalry| self.label.is_none_or(|label| rivalry.involves(label)));
        let pairs = wanted
            .map(|rivalry| rivalry.texts().map(str::to_owned))
            .collect();
        Ok(Contest {
            pairs,
            sentence: task.text.to_owned(),
            tokens: parsed.tokens().len(),
        })
    }

    fn bytes(contest: &Contest) -> usize {
        contest.bytes()
    }

    fn gather(
        &self,
        (ranking, ambiguous): &mut Self::Totals,
        contest: Contest,
        _: &mut Status,
    ) -> Result<(), Fatal> {
        *ambiguous += u64::from(!contest.pairs.is_empty());
        ranking.add(contest);
        Ok(())
    }

    fn finish(
        &self,
        (ranking, ambiguous): Self::Totals,
        tally: &Tally,
        output: &mut Output,
    ) -> Result<Verdict, Fatal> {
        let ranked = ranking.ranked();
        match self.format {
            Format::Jsonl => ranked
                .iter()
                .try_for_each(|rivals| json::line(output, rivals))?,
            Format::Csv => {
                let row = |it: &Rivals| {
                    [
                        it.sentences.to_string(),
                        csv::text(&it.rules[0]),
                        csv::text(&it.rules[1]),
                        csv::text(&it.example),
                    ]
                };
                csv::rows(
                    output,
                    [["sentences", "rule", "rival", "example"].map(str::to_owned)]
                        .into_iter()
                        .chain(ranked.iter().map(row)),
                )?;
            }
            _ => {
                writeln!(
                    output,
                    "Rules compete in {ambiguous} of {}.",
                    plural(tally.sentences(), "sentence")
                )?;
                text(output, &ranked)?;
            }
        }
        Ok(Verdict::Answered)
    }
}

fn text(output: &mut Output, ranked: &[Rivals]) -> io::Result<()> {
    for (
        rank,
        Rivals {
            rules: [rule, rival],
            sentences,
            example,
        },
    ) in (1..).zip(ranked).take(MOST_IN_TEXT)
    {
        let rival = if rule == rival { "itself" } else { rival };
        writeln!(
            output,
            "{rank:2}. {}  against  {}",
            visible(rule),
            visible(rival)
        )?;
        writeln!(
            output,
            "    {}, such as: {}",
            plural(*sentences, "sentence"),
            visible(example)
        )?;
    }
    match ranked.len().saturating_sub(MOST_IN_TEXT) {
        0 => Ok(()),
        more => writeln!(
            output,
            "and {}; --format csv lists all",
            plural(more as u64, "more pair")
        ),
    }
}
