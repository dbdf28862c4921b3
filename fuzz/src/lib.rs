//! What each fuzz target does with its bytes. None may panic, hang or grow without bound.

use std::sync::LazyLock;
use std::time::Duration;

use earley_forest::{
    Forest, Generator, Grammar, GrammarReader, Limits, Notation, Parser, Split, Tokenizer,
    Transform, Treebank, ViewOptions,
};
use earley_study::{Document, DocumentOptions, Lines, Model, Options, Pattern, Study, TextFormat};

/// Parses a sentence, and asks its forest for everything.
fn exercise(grammar: &Grammar, tokenizer: &Tokenizer, text: &str) -> Option<()> {
    let limits = Limits::default()
        .max_memory(8 << 20)
        .timeout(Duration::from_millis(200));
    let sentence = tokenizer.tokenize(text).ok()?;
    sentence
        .unknown()
        .iter()
        .for_each(|word| _ = tokenizer.suggestions(word));
    let mut parser = Parser::new(grammar).limits(limits);
    let mut chart = parser.parse(sentence.lattice()).ok()?;
    _ = chart
        .failure()
        .map(|failure| failure.describe(sentence.tokens()));
    let forest = Forest::new(chart)
        .ok()?
        .with_tokens(sentence.tokens().clone());
    let forest = forest.constrained(sentence.marks()).ok()??;
    _ = (
        forest.count(),
        forest.log_probability(),
        forest.describe_cycle(),
        forest.competing_rules(),
    );
    _ = forest.ambiguity().map(|ambiguity| ambiguity.choices(None));
    _ = forest
        .view(&ViewOptions::default().max_nodes(60))
        .map(|view| (view.to_svg(), view.to_dot()));
    _ = forest.best_trees().map(|trees| trees.take(2).count());
    forest
        .trees()
        .take(2)
        .flatten()
        .for_each(|tree| _ = (tree.to_string(), tree.drawn(80).to_string()));
    Some(())
}

fn assert_reads_back(grammar: &Grammar) {
    let written = grammar.to_string();
    let reread: Grammar = written
        .parse()
        .unwrap_or_else(|error| panic!("{error}\n{written}"));
    assert_eq!(reread.check().rules(), grammar.check().rules(), "{written}");
}

/// Any bytes as a grammar.
pub fn grammar(bytes: &[u8]) {
    read_by(&GrammarReader::new(), bytes);
}

/// Any bytes as a grammar in one notation.
pub fn notation(notation: Notation, bytes: &[u8]) {
    read_by(&GrammarReader::new().notation(notation), bytes);
}

fn read_by(reader: &GrammarReader, bytes: &[u8]) {
    let Ok(grammar) = reader
        .read(bytes)
        .inspect_err(|error| _ = error.to_string())
    else {
        return;
    };
    _ = (grammar.notes(), grammar.left_corners());
    assert_reads_back(&grammar);
    for transform in [
        Transform::ChomskyNormalForm,
        Transform::NoLeftRecursion,
        Transform::Nltk,
    ] {
        grammar
            .transformed(transform)
            .iter()
            .for_each(assert_reads_back);
    }
    let generated = (!grammar.has_features())
        .then(|| Generator::new(&grammar, 0, 4).sentence().ok())
        .flatten();
    for text in ["", "a", "a b", "a a a"]
        .into_iter()
        .chain(generated.as_deref())
    {
        exercise(&grammar, &Tokenizer::new(&grammar), text);
    }
}

/// Lines of text as the feature structures of a fixed backbone, so that they come to be unified.
pub fn features(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let [s, x, y, a, b] = std::array::from_fn(|line| text.lines().nth(line).unwrap_or(""));
    grammar(format!("S[{s}] -> S[{x}] S[{y}]\nS[{a}] -> 'a'\nS[{b}] -> 'b'").as_bytes());
}

/// A byte of options, then a sentence.
pub fn sentence(bytes: &[u8]) {
    const GRAMMAR: &str =
        "S -> S S | N | 'b c' | \"'s\" | \"n't\" | '.' N?\nN -> 'a' | 'A' | 'é' | 'straße' | '猫'";
    let (Some((options, text)), Ok(grammar)) = (bytes.split_first(), GRAMMAR.parse::<Grammar>())
    else {
        return;
    };
    let is_on = |bit: u8| options >> bit & 1 == 1;
    let tokenizer = Tokenizer::new(&grammar)
        .split(
            [Split::Grammar, Split::Whitespace, Split::Characters][usize::from(options >> 4) % 3],
        )
        .case_sensitive(is_on(0))
        .tagged(is_on(1))
        .brackets(is_on(2))
        .unknown_as(
            grammar
                .nonterminal("N")
                .filter(|_| is_on(3))
                .map(Into::into),
        );
    exercise(&grammar, &tokenizer, &String::from_utf8_lossy(text));
}

/// Any bytes as a treebank, with and without its options.
pub fn treebank(bytes: &[u8]) {
    for drops in [false, true] {
        let mut treebank = Treebank::new()
            .drop_function_tags(drops)
            .drop_empty_elements(drops);
        treebank
            .read(bytes, None)
            .and_then(|()| treebank.into_grammar())
            .iter()
            .for_each(assert_reads_back);
    }
}

/// Any text as a search pattern, which is then looked for in a small forest.
pub fn pattern(bytes: &[u8]) {
    static STUDY: LazyLock<Study> = LazyLock::new(|| {
        let options = Options::new().timeout(Duration::from_millis(200));
        Study::new(&earley_study::english(), &options).expect("these options suit any grammar")
    });
    match String::from_utf8_lossy(bytes).parse::<Pattern>() {
        Ok(pattern) => {
            _ = (pattern.columns(), pattern.doubts(STUDY.grammar()));
            _ = STUDY
                .parse("I saw the man with the telescope")
                .search(&pattern, None);
        }
        Err(error) => _ = error.to_string(),
    }
}

/// A byte of options, then a file of text. Each token of each sentence must be given a place in that file.
pub fn document(bytes: &[u8]) {
    static STUDY: LazyLock<Study> = LazyLock::new(|| {
        Study::from_model(&Model::english(), &Options::new()).expect("the model is built in")
    });
    const FORMATS: [Option<TextFormat>; 6] = [
        None,
        Some(TextFormat::Text),
        Some(TextFormat::Markdown),
        Some(TextFormat::Html),
        Some(TextFormat::Subtitles),
        Some(TextFormat::Conllu),
    ];
    let Some((&options, file)) = bytes.split_first() else {
        return;
    };
    let options = DocumentOptions::new()
        .prose(options & 1 == 1)
        .format(FORMATS[usize::from(options >> 1) % FORMATS.len()]);
    let Ok(document) =
        Lines::new(file, None).and_then(|lines| Document::new(lines, &STUDY, &options))
    else {
        return;
    };
    let is_gzip = file.starts_with(&[0x1f, 0x8b]);
    for passage in document.map_while(Result::ok) {
        for place in STUDY.offsets(&passage) {
            assert!(
                place.start <= place.end && (is_gzip || place.end <= file.len()),
                "{place:?} of {passage:?}"
            );
        }
    }
}
