//! `parse --partial`: the fragments of a sentence that has no parse.

use std::io::Write;

use earley_study::Outcome;

use crate::args::Format;
use crate::batch::Task;
use crate::error::Fatal;

pub(super) fn write(task: &mut Task<'_>, outcome: &Outcome, columns: usize) -> Result<(), Fatal> {
    let fragments = match outcome.fragments() {
        Ok(fragments) if fragments.trees().is_empty() => return Ok(()),
        Ok(fragments) => fragments,
        Err(problem) => {
            task.report(Some(&problem));
            return Ok(());
        }
    };
    for tree in fragments.trees() {
        tree.tree().check_layout()?;
    }
    let picture = match task.format() {
        Format::Brackets => return Ok(writeln!(task, "{fragments}")?),
        Format::Text => return Ok(write!(task, "\nFragments\n{}", fragments.drawn(columns))?),
        Format::Derivation => {
            for (number, tree) in (1..).zip(fragments.trees()) {
                write!(task, "\nFragment {number}\n{}", tree.tree().derivation())?;
            }
            return Ok(());
        }
        Format::Latex => {
            let trees: String = fragments
                .trees()
                .iter()
                .map(|tree| format!("{}\n", tree.tree().latex()))
                .collect();
            format!("% Fragments; needs \\usepackage{{forest}}\n{trees}")
        }
        Format::Dot => fragments.figure().try_to_dot()?,
        _ => fragments.figure().try_to_svg()?,
    };
    task.draw(Some("fragments"), &picture)
}
