//! The command line, as typed.

use clap::{Parser, Subcommand};

use super::{
    attachments, chart, check, count, evaluate, explain, forest, generate, induce, meanings, parse,
    report, surprisal, test, trace, train, transform,
};

const START: &str = "\
To find which word each preposition of an English text goes with:
  earley attachments --prose essay.txt
To try things out with a small built-in grammar:
  earley parse -s \"I saw the man with the telescope\"
To edit a grammar and click through its forests in the browser:
  earley serve

With your own grammar, on a file that has a sentence a line:
  earley count -g grammar.cfg sentences.txt
`earley COMMAND --help` tells more.";

/// Parse sentences with any context-free grammar, and count, list, rank, explain and draw every parse
#[derive(Parser)]
#[command(name = "earley", version, after_help = START, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Option<Verb>,
}

#[derive(Subcommand)]
pub(crate) enum Verb {
    /// Say which word each preposition goes with, and how probably
    #[command(
        after_help = "Example:\n  earley attachments --prose essay.txt --sites 1 -o prepositions.csv"
    )]
    Attachments(attachments::Args),
    /// Count the trees of each sentence, exactly
    #[command(after_help = "Example:\n  earley count -g grammar.cfg sentences.txt -o counts.csv")]
    Count(count::Args),
    /// List or draw trees
    #[command(
        after_help = "Example:\n  earley parse -s \"I saw the man with the telescope\" -o trees.svg"
    )]
    Parse(parse::Args),
    /// Draw or export the shared packed forest
    #[command(
        after_help = "Example:\n  earley forest -s \"I saw the man with the telescope\" -o forest.svg"
    )]
    Forest(forest::Args),
    /// Check a list of sentences that must parse, *must not, or have a count
    #[command(after_help = "Example:\n  earley test -g grammar.cfg expected.txt")]
    Test(test::Args),
    /// Say where the ambiguity is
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
    /// Make one web page on a whole file
    #[command(after_help = "Example:\n  earley report -g grammar.cfg sentences.txt -o study.html")]
    Report(report::Args),
    /// Edit a grammar and explore its forests in the browser
    #[command(after_help = "Example:\n  earley serve -g grammar.cfg sentences.txt")]
    #[cfg(feature = "server")]
    Serve(super::serve::Args),
    /// Print the textbook Earley chart
    #[command(after_help = "Example:\n  earley chart -g flight.cfg -s \"book that flight\"")]
    Chart(chart::Args),
    /// Show the steps of another classic parser
    #[command(
        after_help = "Example:\n  earley trace --algorithm cyk -g flight.cfg -s \"book that flight\""
    )]
    Trace(trace::Args),
    /// Report a grammar's faults and figures, and look for ambiguity
    #[command(after_help = "Example:\n  earley check -g grammar.cfg --ambiguity")]
    Check(check::Args),
    /// Write another grammar for the same sentences
    #[command(after_help = "Example:\n  earley transform --to cnf -g grammar.cfg -o cnf.cfg")]
    Transform(transform::Args),
    /// Make a weighted grammar from bracketed trees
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
