use std::io::Write;
use std::path::PathBuf;

use earley_study::Model;

use crate::download_bar::DownloadBar;
use crate::error::{Fatal, Verdict};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// english-large, or the folder of a large model
    #[arg(value_name = "MODEL")]
    model: PathBuf,
    /// Print no progress and no notes
    #[arg(short, long)]
    quiet: bool,
}

pub(super) fn run(args: &Args) -> Result<Verdict, Fatal> {
    let mut bar = DownloadBar::new(args.quiet);
    let folder = Model::download(&args.model, |download| bar.show(download));
    drop(bar);
    let folder =
        folder.map_err(|error| Fatal::new(format!("{}: {error}", args.model.display())))?;
    writeln!(std::io::stdout(), "{}", folder.display())?;
    Ok(Verdict::Answered)
}
