//! Every name that each crate exports. `earley-study` passes on both names of `earley-model`.

pub mod core {
    pub use earley_core::{
        Cancel, Chart, Count, Diagnostic, Encoding, Failure, Generator, Grammar, GrammarBuilder,
        GrammarError, GrammarErrorKind, GrammarReader, Lattice, LimitError, Limits, Lines, Mark,
        NodeKind, Nonterminal, Notation, ParseCountError, Parser, Place, Prose, ProseSentence,
        Recognizer, Report, RightSide, Robustness, Rule, ScoreError, Sentence, SentenceError,
        Sentences, Severity, SpanScores, Split, Symbol, Terminal, TextForm, Tokenizer, Tokens,
        Transform, Treebank, UnknownEncoding, UnknownNotation, classroom,
    };
}

pub mod forest {
    pub use earley_forest::{
        Alternative, Ambiguity, Analyses, Analysis, Attaching, Attachment, BestTrees, Cancel,
        Chart, ChartPicture, Choice, ChoiceKind, Constituent, Count, Cycle, Diagnostic, Encoding,
        Error, Failure, Figure, Forest, Fragments, Generator, Grammar, GrammarBuilder,
        GrammarError, GrammarErrorKind, GrammarReader, Lattice, LimitError, Limits, Lines, Mark,
        Meaning, Neighbors, Node, NodeId, NodeIds, NodeKind, Nonterminal, Notation, NumberedTrees,
        Order, OwnedTree, OwnedTrees, ParseCountError, Parser, Place, Prose, ProseSentence,
        Recognizer, Report, RightSide, Rivalry, Robustness, Rule, ScoreError, Semiring, Sentence,
        SentenceError, Sentences, Severity, Share, Site, SpanScores, Split, Symbol, Term, Terminal,
        TextForm, Tokenizer, Tokens, Transform, Tree, Treebank, Trees, UnknownEncoding,
        UnknownNotation, Values, View, ViewOptions, Visited, classroom, num_bigint, petgraph,
        visible,
    };
}

pub mod study {
    pub use earley_study::{
        Alternative, Ambiguity, Analyses, Analysis, Attaching, Attachment, BestTrees, Cancel,
        Chart, ChartPicture, Choice, ChoiceKind, Constituent, Contest, Count, Cycle, Deadline,
        Diagnostic, ENGLISH, Encoding, Error, Evidence, Explanation, Exploration, Failure, Figure,
        Finding, Focus, Forest, Fragments, Generator, Grammar, GrammarBuilder, GrammarError,
        GrammarErrorKind, GrammarReader, Lattice, Lesson, LimitError, Limits, Lines, Mark, Meaning,
        Misaligned, Model, ModelError, Neighbors, NextWord, Node, NodeId, NodeIds, NodeKind,
        Nonterminal, Notation, NumberedTrees, OptionError, Options, Order, Outcome, OwnedTree,
        OwnedTrees, ParseCountError, Parser, Pass, Pick, Place, Predictor, Problem, Prose,
        ProseSentence, Ranking, Recognizer, Record, Report, ReportEntry, Reporter, RightSide,
        Rivalry, Rivals, Robustness, Rule, ScoreError, ScoredTree, Scores, Selected, Selection,
        Semiring, Sentence, SentenceError, Sentences, Severity, Share, Site, SiteOptions,
        SiteSummary, Sites, SpanScores, Split, Status, Study, Surprisal, Symbol, Term, Terminal,
        TestLine, TextForm, Tokenizer, Tokens, Trainer, Transform, Tree, Treebank, Trees,
        UnknownEncoding, UnknownNotation, Values, View, ViewOptions, Visited, Want, WordSurprisal,
        Worked, batch, classroom, english, num_bigint, parse, petgraph, visible, wording,
        write_json_line,
    };
}
