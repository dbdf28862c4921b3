//! A sentence's rows in the batch's table.

use earley_study::Outcome;

use super::task::Task;
use crate::csv::{separated_rows, text};
use crate::error::Fatal;

/// About the work of writing a row, besides its sentence.
const STEPS_FOR_A_ROW: usize = 100;

impl Task<'_> {
    /// Writes the sentence's rows. The batch then checks its columns with `same_columns`.
    pub(crate) fn write_rows(
        &mut self,
        outcome: &Outcome,
        own: impl Iterator<Item = Vec<String>>,
    ) -> Result<(), Fatal> {
        let (record, Some(table)) = (self.record, &self.settings.table) else {
            return Ok(());
        };
        self.stream.keep_whole();
        if self.is_first() {
            table.header(self, &record.origin.columns)?;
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
        first.push(text(self.text));
        let sentence_bytes = self.text.len();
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
            self,
            table.separator,
            in_time.map(|mut own| {
                let added = own.split_off(own.len().saturating_sub(table.added.len()));
                first
                    .iter()
                    .cloned()
                    .chain(own)
                    .chain(record.cells.iter().map(|cell| text(cell)))
                    .chain(added)
            }),
        )?;
        if let Some(limit) = passed {
            self.report(Some(&limit.into()));
        }
        Ok(())
    }
}
