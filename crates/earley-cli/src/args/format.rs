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

impl Format {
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
        let extension = output
            .and_then(Path::extension)
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let meant: &[Self] = match extension.as_str() {
            _ if given.is_some() => return Ok(given.unwrap_or(offered[0])),
            "json" | "jsonl" | "ndjson" => &[Self::Jsonl, Self::Json],
            "csv" => &[Self::Csv],
            "tsv" | "tab" => &[Self::Tsv],
            "mrg" | "brackets" => &[Self::Brackets],
            "dot" | "gv" => &[Self::Dot],
            "svg" => &[Self::Svg],
            "tex" => &[Self::Latex],
            "html" | "htm" => &[Self::Html],
            "png" | "pdf" | "jpg" | "jpeg" | "xlsx" | "gz" => &[],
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
