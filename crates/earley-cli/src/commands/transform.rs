use std::path::PathBuf;

use earley_study::Transform;
use earley_study::faces::{GrammarJob, TRANSFORMS};

use crate::args::{Format, GrammarArgs, hiding, one_of};
use crate::error::{Fatal, Verdict};
use crate::output::{Outputs, Scratch};

#[derive(clap::Args)]
#[command(mut_args(hiding(&["model"])))]
pub(crate) struct Args {
    /// The grammar, in place of -g
    #[arg(value_name = "GRAMMAR", conflicts_with = "grammar")]
    file: Option<PathBuf>,
    /// The form to write: Chomsky normal form, rules without left recursion, or rules that NLTK can load
    #[arg(long, value_name = "FORM", value_parser = one_of(TRANSFORMS))]
    to: Transform,
    #[command(flatten)]
    common: GrammarArgs,
}

pub(super) fn run(args: &Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.common.refuse_model(GrammarJob::Editing)?;
    let common = GrammarArgs {
        grammar: args.file.clone().or(args.common.grammar.clone()),
        ..args.common.clone()
    };
    Format::require_text(common.output.as_deref())?;
    let grammar = common.load(&[])?;
    let transformed = grammar
        .transformed(args.to)
        .map_err(|error| common.fault(error))?;
    if grammar.is_weighted() && !transformed.is_weighted() {
        let why = match args.to {
            Transform::Nltk => "as plain rules they do not sum to one, which NLTK demands",
            _ => "this transform does not keep them",
        };
        common.note(&format!("the weights were dropped: {why}"));
    }
    if grammar.has_head_lines() {
        common.note("the %head lines were dropped: no transform keeps them");
    }
    Outputs::new(scratch, &common.grammar).write(common.output.as_deref(), |output| {
        Ok(output.write_lines(&transformed.to_string())?)
    })?;
    Ok(Verdict::Answered)
}
