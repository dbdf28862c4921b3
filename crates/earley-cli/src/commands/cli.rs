//! The command line, as typed.

use clap::{Command, CommandFactory, Parser, Subcommand};

use super::{
    attachments, chart, check, count, download, evaluate, explain, forest, generate, induce,
    meanings, parse, report, search, surprisal, test, trace, train, transform,
};

const START: &str = "\
Examples:
  Find which word each preposition of an English text attaches to:
    earley attachments --prose essay.txt
  Parse any English sentence:
    earley parse -m english --best -s \"Otters swim in rivers.\"
  Try things out with a small built-in grammar:
    earley parse -s \"I saw the man with the telescope\"
  Use your own grammar, on a file with one sentence per line:
    earley count -g grammar.cfg sentences.txt

`earley COMMAND --help` lists a command's flags.

The models of English learnt from MASC, GUM, CRAFT, the Open ANC and OpenStax (CC BY, or free for
any use), and from RoBERTa (MIT). `earley man` ends with their credits, and links to the licences.";

/// The commands by task, with the main ones first.
const GROUPS: [(&str, &[&str]); 5] = [
    (
        "Parse text",
        &[
            "attachments",
            "search",
            "parse",
            "count",
            "explain",
            "forest",
            "report",
            "serve",
        ],
    ),
    (
        "Write a grammar",
        &["check", "test", "generate", "meanings", "transform"],
    ),
    ("Teach parsing", &["chart", "trace"]),
    (
        "Work with probabilities",
        &["induce", "evaluate", "train", "surprisal"],
    ),
    ("Set up", &["download", "completions", "man"]),
];

/// Parse sentences with any context-free grammar, and count, list, rank, explain and draw every parse
#[derive(Parser)]
#[command(name = "earley", version, after_help = START, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Option<Verb>,
}

impl Cli {
    /// The command and all the arguments that can change its answers, in one order however they were typed.
    pub(crate) fn flags_that_matter(matches: &clap::ArgMatches) -> Vec<String> {
        const HARMLESS: [&str; 4] = ["resume", "jobs", "quiet", "output"];
        let Some((verb, given)) = matches.subcommand() else {
            return Vec::new();
        };
        // Each struct of arguments is also a group, under its own name with a capital.
        let names = given
            .ids()
            .map(clap::Id::as_str)
            .filter(|name| name.starts_with(char::is_lowercase) && !HARMLESS.contains(name));
        let values = |name| {
            given
                .get_raw(name)
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
        };
        let mut flags: Vec<String> = names
            .map(|name| format!("{name} {:?}", values(name)))
            .collect();
        flags.sort();
        flags.insert(0, verb.to_owned());
        flags
    }

    /// The command line, with a help that lists the commands in groups. clap by itself has only one list.
    pub(crate) fn grouped() -> Command {
        let command = Self::command();
        let (header, literal) = (
            command.get_styles().get_header(),
            command.get_styles().get_literal(),
        );
        let mut template = "{about-with-newline}\n{usage-heading} {usage}\n".to_owned();
        for (task, names) in GROUPS {
            template += &format!("\n{header}{task}:{header:#}\n");
            for verb in names
                .iter()
                .filter_map(|name| command.find_subcommand(name))
            {
                let (name, about) = (verb.get_name(), verb.get_about().unwrap_or_default());
                template += &format!("  {literal}{name:12}{literal:#} {about}\n");
            }
        }
        template += &format!("\n{header}Options:{header:#}\n{{options}}{{after-help}}");
        command.help_template(template)
    }
}

#[derive(Subcommand)]
pub(crate) enum Verb {
    /// Find which word each preposition attaches to, with probabilities
    #[command(
        after_help = "Example:\n  earley attachments --prose essay.txt --sites 1 -o prepositions.csv"
    )]
    Attachments(attachments::Args),
    /// Find a construction with a Tregex pattern, and say how likely each match is
    #[command(
        after_help = "Example:\n  earley search 'VP < (/^VB/=verb $+ (NP $+ NP))' --prose essay.txt -o datives.csv"
    )]
    Search(search::Args),
    /// Count the trees of each sentence, exactly
    #[command(after_help = "Example:\n  earley count -g grammar.cfg sentences.txt -o counts.csv")]
    Count(count::Args),
    /// List or draw trees
    #[command(
        after_help = "Example:\n  earley parse -s \"I saw the man with the telescope\" -o trees.svg"
    )]
    Parse(parse::Args),
    /// Draw or export all of a sentence's trees in one graph
    #[command(
        after_help = "Example:\n  earley forest -s \"I saw the man with the telescope\" -o forest.svg"
    )]
    Forest(forest::Args),
    /// Test a grammar on sentences that should or should not parse
    #[command(
        after_help = "Start a line with * if it must not parse, or with 2 : if it must have two trees.\n\nExample:\n  earley test -g grammar.cfg expected.txt"
    )]
    Test(test::Args),
    /// Show where each sentence is ambiguous
    #[command(
        after_help = "Example:\n  earley explain --label PP -s \"I saw the man with the telescope\""
    )]
    Explain(explain::Args),
    /// List the distinct meanings that a feature grammar gives each sentence
    #[command(
        after_help = "Example:\n  earley meanings -g grammar.fcfg -s \"every dog chases a cat\""
    )]
    Meanings(meanings::Args),
    /// Say how surprising each word is, and what was expected next
    #[command(
        after_help = "Example:\n  earley surprisal -g grammar.pcfg --column sentence items.csv -o words.csv"
    )]
    Surprisal(surprisal::Args),
    /// Summarise a file of sentences on one web page
    #[command(after_help = "Example:\n  earley report -g grammar.cfg sentences.txt -o study.html")]
    Report(report::Args),
    /// Edit a grammar and explore its forests in the browser
    #[command(after_help = "Example:\n  earley serve -g grammar.cfg sentences.txt")]
    #[cfg(feature = "server")]
    Serve(super::serve::Args),
    /// Print the textbook Earley chart
    #[command(after_help = "Example:\n  earley chart -g flight.cfg -s \"book that flight\"")]
    Chart(chart::Args),
    /// Show the steps of a top-down, left-corner, shift-reduce or CYK parser
    #[command(
        after_help = "Example:\n  earley trace --algorithm cyk -g flight.cfg -s \"book that flight\""
    )]
    Trace(trace::Args),
    /// Look for mistakes in a grammar, or for an ambiguous sentence
    #[command(after_help = "Example:\n  earley check -g grammar.cfg --ambiguity")]
    Check(check::Args),
    /// Convert a grammar, for example to Chomsky normal form
    #[command(after_help = "Example:\n  earley transform --to cnf -g grammar.cfg -o cnf.cfg")]
    Transform(transform::Args),
    /// Make a weighted grammar from a treebank
    #[command(after_help = "Example:\n  earley induce --robust trees.mrg -o trees.pcfg")]
    Induce(induce::Args),
    /// Learn a grammar's weights from plain sentences
    #[command(after_help = "Example:\n  earley train -g grammar.cfg sentences.txt -o trained.pcfg")]
    Train(train::Args),
    /// Score parses against a treebank's trees
    #[command(
        after_help = "Example:\n  earley evaluate -g trees.pcfg --consensus --max-words 40 gold.mrg"
    )]
    Evaluate(evaluate::Args),
    /// Make random sentences, or list them all
    #[command(after_help = "Example:\n  earley generate -g grammar.cfg -n 10 --seed 1")]
    Generate(generate::Args),
    /// Fetch a large model's encoder ahead of time, and print its folder
    #[command(after_help = "Example:\n  earley download english-large")]
    Download(download::Args),
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  earley completions bash > ~/.local/share/bash-completion/completions/earley"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  earley man > earley.1")]
    Man,
}
