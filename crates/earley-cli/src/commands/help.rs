//! What the command says about itself.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;
use earley_study::faces::ENGLISH_CREDITS;

use super::Cli;
use crate::error::{Fatal, Verdict};

fn print(bytes: &[u8]) -> Result<Verdict, Fatal> {
    io::stdout()
        .write_all(bytes)
        .and_then(|()| io::stdout().flush())?;
    Ok(Verdict::Answered)
}

pub(super) fn how_to_start() -> Result<Verdict, Fatal> {
    print(Cli::grouped().render_help().to_string().as_bytes())
}

pub(super) fn completions(shell: clap_complete::Shell) -> Result<Verdict, Fatal> {
    // clap_complete panics on a failed write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "earley", &mut script);
    print(&script)
}

/// One page, with a section for each command.
pub(super) fn manual() -> Result<Verdict, Fatal> {
    let mut page = Vec::new();
    let command = Cli::command();
    let whole = Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    let literal =
        |text: &dyn ToString| format!(".PP\n.nf\n{}\n.fi", text.to_string().replace('-', "\\-"));
    writeln!(
        page,
        ".SH DESCRIPTION\n{}",
        command
            .get_after_help()
            .map(|text| literal(text))
            .unwrap_or_default()
    )?;
    for command in command.get_subcommands() {
        let mut options = Vec::new();
        Man::new(command.clone()).render_options_section(&mut options)?;
        writeln!(
            page,
            ".SH \"EARLEY {}\"\n{}.",
            command.get_name().to_uppercase(),
            command.get_about().unwrap_or_default()
        )?;
        writeln!(
            page,
            "{}",
            command
                .get_after_help()
                .map(|text| literal(text))
                .unwrap_or_default()
        )?;
        page.extend(
            String::from_utf8_lossy(&options)
                .replace(".SH ", ".SS ")
                .bytes(),
        );
    }
    writeln!(
        page,
        ".SH \"EXIT STATUS\"\n0 if every sentence was answered; 1 if one hit a limit or was refused, or a test or check found a fault;"
    )?;
    writeln!(
        page,
        "2 for bad usage, a bad grammar, or a file that cannot be read or written."
    )?;
    writeln!(page, ".SH CREDITS")?;
    // The first line is a heading, and each of the others a paragraph or an item of a list.
    for line in ENGLISH_CREDITS
        .lines()
        .skip(1)
        .filter(|line| !line.is_empty())
    {
        let paragraph = line.trim_start_matches("- ").replace('`', "");
        writeln!(page, ".PP\n{}", paragraph.replace('-', "\\-"))?;
    }
    print(&page)
}
