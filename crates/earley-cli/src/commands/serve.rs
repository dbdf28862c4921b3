//! `earley serve`.

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};

use crate::args::{BatchArgs, hiding};
use crate::console;
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;
use crate::workbench::{self, Workbench};

#[derive(clap::Args)]
#[command(
    mut_arg("files", |files| files.help("A file with one sentence per line; a line may start with its expected count, as in `2 : ...`")),
    mut_arg("timeout", |timeout| timeout.help("The time that one computation may take [default: 20]")),
    mut_args(hiding(&["input_format", "resume", "scored", "column", "prose", "brackets", "strict", "jobs", "output"]))
)]
pub(crate) struct Args {
    /// The port to listen on; 0 picks a free one
    #[arg(long, value_name = "N", default_value = "0")]
    port: u16,
    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    batch: BatchArgs,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.batch
        .refuse_scores("the workbench has plain sentences")?;
    args.batch.require_model_for_all_trees()?;
    let batch = args.batch;
    if batch.column.is_some()
        || batch.prose
        || batch.input_format.is_some()
        || batch.brackets
        || batch.grammar.output.is_some()
        || batch.files.len() > 1
    {
        return Err(Fatal::new(
            "serve takes one file of sentences, and no --column, --prose, --input-format, --brackets or --output",
        ));
    }
    let is_quiet = batch.grammar.quiet;
    let bench = Workbench::new(batch, scratch)?;
    let cannot_listen = |error| Fatal::new(format!("cannot listen on port {}: {error}", args.port));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, args.port)).map_err(cannot_listen)?;
    let door = workbench::Door::new(listener.local_addr().map_err(cannot_listen)?.port())?;
    let url = door.url();
    writeln!(std::io::stdout(), "{url}")?;
    if !is_quiet {
        console::line(
            "The workbench is open at that address, for this machine only. Ctrl-C closes it.",
        );
    }
    if !args.no_open {
        // A text browser would keep the call from returning.
        std::thread::Builder::new().spawn(move || {
            if open::that(&url).is_err() {
                console::note("no browser could be opened; paste the address into one");
            }
        })?;
    }
    workbench::serve(listener, door, bench).map_err(cannot_listen)?;
    Ok(Verdict::Answered)
}
