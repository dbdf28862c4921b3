//! A sentence's rows in the batch's table.

use std::io;
use std::sync::Arc;

use earley_study::Outcome;

use super::table::SentenceTable;
use super::task::Task;
use crate::csv::{separated_rows, text};

/// About the work of writing a row, besides its sentence.
const STEPS_FOR_A_ROW: usize = 100;

impl SentenceTable {
    /// Writes a sentence's rows. The batch then checks its columns with `same_columns`.
    pub(crate) fn write(
        &self,
        task: &mut Task<'_>,
        outcome: &Outcome,
        own: impl Iterator<Item = Vec<String>>,
    ) -> io::Result<()> {
        let record = task.record;
        task.table_origin = Some(Arc::clone(&record.origin));
        task.stream.keep_whole();
        if task.is_first() {
            self.header(task, &record.origin.columns)?;
        }
        let mut own = own.peekable();
        if own.peek().is_none() {
            return Ok(());
        }
        let mut first = vec![
            text(record.origin.file.as_deref().unwrap_or_default()),
            record.line.to_string(),
        ];
        first.extend(record.number.map(|number| number.to_string()));
        first.push(text(task.text));
        let sentence_bytes = task.text.len();
        let mut deadline = outcome.deadline();
        let mut passed = None;
        // The first row is always written: it may be the one that says that time is up.
        let mut is_first = true;
        let in_time = own.take_while(|_| {
            if !std::mem::take(&mut is_first) {
                passed = deadline.step(STEPS_FOR_A_ROW + sentence_bytes / 8).err();
            }
            passed.is_none()
        });
        separated_rows(
            task,
            self.separator(),
            in_time.map(|mut own| {
                let added = own.split_off(own.len().saturating_sub(self.added.len()));
                first
                    .iter()
                    .cloned()
                    .chain(own)
                    .chain(record.cells.iter().map(|cell| text(cell)))
                    .chain(added)
            }),
        )?;
        if let Some(limit) = passed {
            task.report(Some(&limit.into()));
        }
        Ok(())
    }
}
