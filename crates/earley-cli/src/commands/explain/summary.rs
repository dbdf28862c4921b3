//! `earley explain --summary`.

use earley_study::{Contest, Focus, Ranking, Rivals, Status, write_json_line};

use crate::args::Format;
use crate::batch::{Command, End, Task};
use crate::csv;
use crate::error::{Fatal, Verdict};

pub(super) struct Summariser(pub(super) Focus);

impl Command for Summariser {
    type Piece = Contest;
    type Totals = Ranking;

    fn answer(&self, task: &mut Task<'_>) -> Result<Contest, Fatal> {
        let contest = Contest::new(&task.parse(), task.text, &self.0);
        task.report(contest.as_ref().err());
        Ok(contest.unwrap_or_default())
    }

    fn bytes(contest: &Contest) -> usize {
        contest.bytes()
    }

    fn gather(&self, ranking: &mut Ranking, contest: Contest, _: &mut Status) -> Result<(), Fatal> {
        ranking.add(contest);
        Ok(())
    }

    fn finish(&self, ranking: Ranking, end: &mut End<'_>) -> Result<Verdict, Fatal> {
        let (output, is_weighted) = (&mut end.output, end.settings.is_weighted());
        match end.settings.form.format {
            Format::Jsonl => {
                for rivals in ranking.ranked() {
                    write_json_line(output, rivals)?;
                }
            }
            Format::Csv => {
                let mut header = vec!["sentences", "rule", "rival", "example"];
                if is_weighted {
                    header.push("probability");
                }
                csv::rows(output, [header])?;
                let row = |rivals: &Rivals| {
                    let [rule, rival] = rivals.rules();
                    let mut row = vec![
                        rivals.sentences().to_string(),
                        csv::text(rule),
                        csv::text(rival),
                        csv::text(rivals.example()),
                    ];
                    if is_weighted {
                        row.push(csv::number(rivals.probability()));
                    }
                    row
                };
                csv::rows(output, ranking.ranked().into_iter().map(row))?;
            }
            _ => ranking.write_text(output)?,
        }
        Ok(Verdict::Answered)
    }
}
