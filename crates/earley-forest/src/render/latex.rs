//! A tree for LaTeX's `forest` package.

use std::fmt::{self, Display, Write as _};

use crate::Tree;
use crate::escape::visible;

/// The characters past ASCII that pdfLaTeX sets with no package.
const KNOWN_TO_PDFLATEX: &str = "\u{a0}¡¢£¤¥¦§¨©ª¬\u{ad}®¯°±²³´µ¶·¸¹º¼½¾¿\
    ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖ×ØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõö÷øùúûüýÿ\
    ĀāĂăĆćĈĉĊċČčĎďĒēĔĕĖėĚěĜĝĞğĠġĢģĤĥĨĩĪīĬĭİıĲĳĴĵĶķĹĺĻļĽľŁłŃńŅņŇň\
    ŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠšŢţŤťŨũŪūŬŭŮůŰűŴŵŶŷŸŹźŻżŽžǍǎǏǐǑǒǓǔȘșȚțḍḥḷṃṅṇṛṣṭẞ\
    ‐‑‒–—―‖‘’“”†‡•…‰€™←→";

/// The LaTeX for a character that cannot stand for itself.
fn command_for(character: char) -> Option<&'static str> {
    Some(match character {
        '\\' => r"\textbackslash{}",
        '{' => r"\{",
        '}' => r"\}",
        '$' => r"\$",
        '&' => r"\&",
        '#' => r"\#",
        '%' => r"\%",
        '_' => r"\_",
        '^' => r"\textasciicircum{}",
        '~' => r"\textasciitilde{}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        '"' => r"\texttt{\char34}",
        '`' => r"\textasciigrave{}",
        // The signs that labels often hold, and that text fonts lack.
        '′' => r"$'$",
        '″' => r"$''$",
        '⁰' => r"$^0$",
        '₀' => r"$_0$",
        '₁' => r"$_1$",
        '₂' => r"$_2$",
        '₃' => r"$_3$",
        '∅' => r"$\emptyset$",
        '␣' => r"\textvisiblespace{}",
        '␊' => r"\textbackslash{}n",
        '␍' => r"\textbackslash{}r",
        '␉' => r"\textbackslash{}t",
        _ => return None,
    })
}

/// Whether a font joins the two into another sign, as it does `--` into a dash.
fn is_ligature(first: char, second: char) -> bool {
    matches!(
        (first, second),
        ('-' | '–', '-') | ('\'' | '’', '\'' | '’') | ('‘' | '!' | '?', '‘') | (',', ',')
    )
}

fn escaped(text: &str) -> String {
    let mut latex = String::with_capacity(text.len());
    let mut previous = ' ';
    for character in visible(text).chars() {
        // An empty group would part them only in pdfLaTeX.
        if is_ligature(previous, character) {
            latex.push_str(r"\kern0pt{}");
        }
        match command_for(character) {
            Some(command) => latex.push_str(command),
            None => latex.push(character),
        }
        previous = character;
    }
    latex
}

impl Tree<'_> {
    /// Says which LaTeX engine the tree needs, if it has a character that would stop pdfLaTeX.
    pub fn latex_needs(&self) -> Option<String> {
        let is_unknown = |&character: &char| {
            !character.is_ascii()
                && command_for(character).is_none()
                && !KNOWN_TO_PDFLATEX.contains(character)
        };
        let unknown = self
            .preorder()
            .find_map(|(_, node)| visible(node.shown()).chars().find(is_unknown))?;
        Some(format!(
            "pdflatex cannot set {unknown} (U+{:04X}); use lualatex or xelatex, with \\usepackage{{fontspec}} and a font that has it",
            u32::from(unknown)
        ))
    }

    /// A `forest` environment, for the LaTeX package of that name. A comment before it has any
    /// [`latex_needs`](Self::latex_needs).
    pub fn latex(&self) -> impl Display {
        fmt::from_fn(move |f| {
            if let Some(needs) = self.latex_needs() {
                writeln!(f, "% {needs}")?;
            }
            writeln!(
                f,
                "\\begin{{forest}}\nfor tree={{parent anchor=south, child anchor=north}}"
            )?;
            self.nest(f, ']', |f, place, node| {
                let label = escaped(node.shown());
                if node.is_word() {
                    write!(f, "[{{\\textit{{{label}}}}}, tier=word")?;
                } else if self.children_of(place).next().is_none() {
                    write!(f, "[{{{label}}} [{{$\\varepsilon$}}, tier=word]")?;
                } else {
                    write!(f, "[{{{label}}}")?;
                }
                Ok(true)
            })?;
            writeln!(f, "\n\\end{{forest}}")
        })
    }
}
