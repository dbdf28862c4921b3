use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use annotate_snippets::Renderer;
use earley_study::faces::GrammarJob;
use earley_study::wording::{self, plural};
use earley_study::{
    Finding, Grammar, Options, Report, Severity, Study, Symbol, visible, write_json_line,
};
use serde::Serialize;

use crate::args::{Format, GrammarArgs, hiding, seconds, size};
use crate::console;
use crate::error::{Fatal, Verdict};
use crate::output::{Outputs, Scratch};

const FORMATS: &[Format] = &[Format::Text, Format::Json];

#[derive(clap::Args)]
#[command(mut_args(hiding(&["model"])))]
pub(crate) struct Args {
    /// The grammar, in place of -g
    #[arg(value_name = "GRAMMAR", conflicts_with = "grammar")]
    file: Option<PathBuf>,
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Also print the parts of speech that can begin each phrase
    #[arg(long)]
    left_corners: bool,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    common: GrammarArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Ambiguity")]
struct Search {
    /// Look for a shortest sentence with two trees; exit with 1 if there is one
    #[arg(long)]
    ambiguity: bool,
    /// Search only the sentences of up to N words
    #[arg(long, value_name = "N", requires = "ambiguity")]
    max_words: Option<usize>,
    /// The time that the search may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, requires = "ambiguity")]
    timeout: Duration,
    /// The memory that the search may take
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = size, requires = "ambiguity")]
    max_memory: u64,
    /// The number of threads [default: all cores]
    #[arg(short, long, value_name = "N", requires = "ambiguity")]
    jobs: Option<usize>,
}

impl Search {
    fn run(&self, grammar: &Grammar, is_quiet: bool) -> Result<Finding, Fatal> {
        let options = Options::new()
            .timeout(self.timeout)
            .max_memory(self.max_memory);
        let study = Study::new(grammar, &options).map_err(|error| Fatal::new(error.to_string()))?;
        let spinner = console::spinner(is_quiet);
        let finding = study.find_ambiguity(self.max_words, self.jobs.unwrap_or(0), |tokens| {
            spinner.set_message(format!(
                "no ambiguity up to {}",
                plural(tokens as u64, "token")
            ));
        });
        spinner.finish_and_clear();
        finding.map_err(|problem| {
            Fatal::new(format!("an ambiguous sentence was found, but {problem}"))
        })
    }
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(flatten)]
    report: &'a Report,
    #[serde(flatten)]
    finding: Option<&'a Finding>,
    #[serde(skip_serializing_if = "Option::is_none")]
    left_corners: Option<std::collections::BTreeMap<&'a str, Vec<String>>>,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.common.refuse_model(GrammarJob::Editing)?;
    let common = GrammarArgs {
        grammar: args.file.or(args.common.grammar.clone()),
        ..args.common
    };
    let format = Format::choose(args.format, common.output.as_deref(), FORMATS)?;
    let grammar = common.read()?;
    let report = grammar.check();
    let finding = args
        .search
        .ambiguity
        .then(|| args.search.run(&grammar, common.quiet))
        .transpose()?;
    let corners = args.left_corners.then(|| left_corners(&grammar));
    Outputs::new(scratch, &common.grammar).write(common.output.as_deref(), |output| {
        if format == Format::Json {
            let file = common.grammar.as_ref().map(|_| common.name());
            return Ok(write_json_line(
                output,
                &Json {
                    file,
                    report: &report,
                    finding: finding.as_ref(),
                    left_corners: corners.map(Vec::into_iter).map(Iterator::collect),
                },
            )?);
        }
        text(output, &common.name(), &grammar, &report)?;
        if let Some(corners) = corners {
            writeln!(output, "Left corners:")?;
            wording::table(
                output,
                "  ",
                &corners
                    .into_iter()
                    .map(|(phrase, corners)| vec![phrase.to_owned(), corners.join(" ")])
                    .collect::<Vec<_>>(),
                &[],
            )?;
        }
        if let Some(finding) = &finding {
            finding.write_text(output, &common.name())?;
        }
        Ok(())
    })?;
    let is_ambiguous = finding.is_some_and(|finding| finding.sentence().is_some());
    Ok(Verdict::fault_if(report.has_faults() || is_ambiguous))
}

fn left_corners(grammar: &Grammar) -> Vec<(&str, Vec<String>)> {
    let show = |symbol: Symbol| match symbol {
        Symbol::Terminal(_) => grammar.written(symbol),
        Symbol::Nonterminal(_) => grammar.name(symbol).to_owned(),
    };
    grammar
        .left_corners()
        .into_iter()
        .map(|(phrase, corners)| {
            (
                grammar.name(phrase),
                corners.into_iter().map(show).collect(),
            )
        })
        .collect()
}

fn text(out: &mut impl Write, file: &str, grammar: &Grammar, report: &Report) -> io::Result<()> {
    for diagnostic in report.diagnostics().iter() {
        writeln!(
            out,
            "{}",
            console::snippet(file, diagnostic, &Renderer::plain())
        )?;
    }
    let sizes = [
        (report.rules(), "rule"),
        (report.nonterminals(), "non-terminal"),
        (report.words(), "word"),
    ]
    .map(|(count, noun)| plural(count as u64, noun));
    writeln!(
        out,
        "{}: {}; start symbol {}",
        visible(file),
        sizes.join(", "),
        visible(grammar.name(grammar.start()))
    )?;
    let of_characters = if grammar.is_of_characters() {
        ", a grammar of characters"
    } else {
        ""
    };
    writeln!(out, "Notation: {}{of_characters}", grammar.notation())?;
    for (title, symbols) in [
        ("Left-recursive", report.left_recursive()),
        ("Nullable", report.nullable()),
    ] {
        writeln!(
            out,
            "{title}: {}",
            visible(&if symbols.is_empty() {
                "none".to_owned()
            } else {
                symbols.join(", ")
            })
        )?;
    }
    let with = |severity: Severity| {
        report
            .diagnostics()
            .iter()
            .filter(|diagnostic| diagnostic.severity() == severity)
            .count() as u64
    };
    writeln!(
        out,
        "{}, {}",
        plural(with(Severity::Fault), "fault"),
        plural(with(Severity::Warning), "warning")
    )
}
