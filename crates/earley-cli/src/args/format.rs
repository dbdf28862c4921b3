use std::path::Path;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::error::Fatal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Jsonl,
    Json,
    Csv,
    Tsv,
    Brackets,
    Dot,
    Svg,
    Latex,
    Derivation,
    Html,
}

/// The extensions of well-known formats that no command writes. Text in such a file would fail in the program that opens it.
const NEVER_WRITTEN: &[&str] = &[
    "conll", "conllu", "conllx", "xml", "tei", "yaml", "yml", "toml", "pdf", "ps", "eps", "doc",
    "docx", "odt", "rtf", "pptx", "xls", "xlsx", "ods", "png", "jpg", "jpeg", "gif", "bmp", "tif",
    "tiff", "webp", "gz", "bz2", "xz", "zst", "zip", "tar", "parquet", "feather", "arrow", "pkl",
    "pickle", "rds", "sav", "dta", "db", "sqlite",
];

/// The extension of the output's file, in small letters.
pub(crate) fn extension(output: Option<&Path>) -> String {
    let extension = output.and_then(Path::extension).unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

impl Format {
    /// For a command that writes only a grammar, or sentences.
    pub(crate) fn require_text(output: Option<&Path>) -> Result<(), Fatal> {
        let extension = extension(output);
        if NEVER_WRITTEN.contains(&extension.as_str()) {
            return Err(Fatal::new(format!(
                "this command cannot write .{extension} files; it writes plain text"
            )));
        }
        Ok(())
    }

    /// Reads one of the formats that a command offers.
    pub(crate) fn parser(offered: &'static [Self]) -> impl TypedValueParser<Value = Self> {
        PossibleValuesParser::new(offered.iter().filter_map(Self::to_possible_value))
            .try_map(|name| Self::from_str(&name, false))
    }

    /// `--format`, else what the output's extension says, else the first that is offered.
    pub(crate) fn choose(
        given: Option<Self>,
        output: Option<&Path>,
        offered: &[Self],
    ) -> Result<Self, Fatal> {
        if let Some(given) = given {
            return Ok(given);
        }
        let extension = extension(output);
        let meant: &[Self] = match extension.as_str() {
            "json" | "jsonl" | "ndjson" => &[Self::Jsonl, Self::Json],
            "csv" => &[Self::Csv],
            "tsv" | "tab" => &[Self::Tsv],
            "mrg" | "ptb" | "brackets" => &[Self::Brackets],
            "dot" | "gv" => &[Self::Dot],
            "svg" => &[Self::Svg],
            "tex" => &[Self::Latex],
            "html" | "htm" => &[Self::Html],
            other if NEVER_WRITTEN.contains(&other) => &[],
            _ => offered,
        };
        meant
            .iter()
            .copied()
            .find(|format| offered.contains(format))
            .ok_or_else(|| {
                let names: Vec<String> = offered
                    .iter()
                    .filter_map(Self::to_possible_value)
                    .map(|value| value.get_name().to_owned())
                    .collect();
                Fatal::new(format!(
                    "this command cannot write .{extension} files; its formats are {}",
                    names.join(", ")
                ))
            })
    }

    /// The extension of a file that holds one picture.
    pub(crate) fn picture_extension(self) -> Option<&'static str> {
        match self {
            Self::Dot => Some("dot"),
            Self::Svg => Some("svg"),
            Self::Latex => Some("tex"),
            _ => None,
        }
    }
}
