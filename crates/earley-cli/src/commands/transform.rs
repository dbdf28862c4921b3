use std::path::PathBuf;

use earley_study::Transform;
use earley_study::faces::GrammarJob;

use crate::args::{Format, GrammarArgs, hiding};
use crate::error::{Fatal, Verdict};
use crate::output::{Outputs, Scratch};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Form {
    Cnf,
    NoLeftRecursion,
    Nltk,
}

#[derive(clap::Args)]
#[command(mut_args(hiding(&["model"])))]
pub(crate) struct Args {
    /// The grammar, in place of -g
    #[arg(value_name = "GRAMMAR", conflicts_with = "grammar")]
    file: Option<PathBuf>,
    /// The form to write: Chomsky normal form, rules without left recursion, or rules that NLTK can load
    #[arg(long, value_name = "FORM")]
    to: Form,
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
    let (transform, why) = match args.to {
        Form::Cnf => (
            Transform::ChomskyNormalForm,
            "this transform does not keep them",
        ),
        Form::NoLeftRecursion => (
            Transform::NoLeftRecursion,
            "this transform does not keep them",
        ),
        Form::Nltk => (
            Transform::Nltk,
            "as plain rules they do not sum to one, which NLTK demands",
        ),
    };
    let transformed = grammar
        .transformed(transform)
        .map_err(|error| common.fault(error))?;
    if grammar.is_weighted() && !transformed.is_weighted() {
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
