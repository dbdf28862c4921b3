//! Head words: the `%head` directive, the defaults, and the table that a treebank gives.

use earley_study::{Forest, Grammar, OwnedTree, Robustness, Transform, Tree, Treebank};

fn grammar(text: &str) -> Grammar {
    text.parse().unwrap()
}

fn head_word<'f>(tree: &Tree<'f>) -> Option<&'f str> {
    Some(tree.leaves().nth(tree.head()?)?.label())
}

/// The head words of the sentence's trees, each once.
fn heads(grammar: &Grammar, sentence: &str) -> String {
    let forest = Forest::parse(grammar, sentence).unwrap();
    let mut words: Vec<&str> = forest
        .trees()
        .map(|tree| head_word(&tree.unwrap()).unwrap())
        .collect();
    words.sort_unstable();
    words.dedup();
    words.join(" ")
}

/// The same for a phrase.
fn phrase_heads(rules: &str, label: &str, phrase: &str) -> String {
    heads(&grammar(&format!("%start {label}\n{rules}")), phrase)
}

#[test]
fn lines_are_tried_in_turn_and_the_last_gives_the_fallback() {
    let rules = "X -> {A | B | C | 'w'}+\nA -> 'a1' | 'a2'\nB -> 'b1' | 'b2'\nC -> 'c1' | 'c2'";
    let cases = [
        ("%head X left A B", "b1 a1 a2", "a1"),
        ("%head X right A B", "a1 a2 b1", "a2"),
        ("%head X right A B", "b1 b2 c1", "b2"),
        ("%head X right A|B", "a1 a2 b1 c1", "b1"),
        ("%head X left B | A C", "c1 a1 b1", "a1"),
        ("%head X left A", "b1 c1", "b1"),
        ("%head X right", "a1 b1", "b1"),
        ("%head X left A\n%head X right B", "b1 a1 a2", "a1"),
        ("%head X left A\n%head X right B", "b1 b2 c1", "b2"),
        ("%head X left A\n%head X right B", "c1 c2", "c2"),
        ("%head X left A\n%head X right A", "a1 a2", "a1"),
        ("%head X left 'w' A", "a1 w b1", "w"),
        ("%head X left 'w' A", "a1 W b1", "W"),
    ];
    for (lines, sentence, head) in cases {
        let read = grammar(&format!("{rules}\n{lines}"));
        assert_eq!(heads(&read, sentence), head, "{lines}");
        assert_eq!(heads(&grammar(&read.to_string()), sentence), head, "{read}");
    }
}

#[test]
fn a_child_with_no_words_is_never_the_head() {
    let grammar = grammar("%head S left E\nS -> E 'New York' 'b' | E\nE -> ε");
    let forest = Forest::parse(&grammar, "New York b").unwrap();
    let tree = forest.trees().next().unwrap().unwrap();
    let of_children: Vec<_> = tree.children().map(|child| child.head()).collect();
    assert_eq!(of_children, [None, Some(0), Some(0)]);
    assert_eq!(OwnedTree::from(tree).head(), Some(0));
}

#[test]
fn lines_name_the_labels_that_trees_show() {
    let cases = [
        "%annotation '^'\n%head X left B\nX^top -> A^x B^x A^x\nA^x -> 'a'\nB^x -> 'b'",
        "%helper '@'\n%head X left B\nX -> @X A\n@X -> A B\nA -> 'a'\nB -> 'b'",
        "%head X left B\nX -> A[N=?n] B A[N=?n]\nA[N=sg] -> 'a'\nB -> 'b'",
        "%left 'b'\n%head X left 'b'\nX -> X 'b' X | 'a'",
        "%head X left b\nX -> a b a",
        "%head X left 'b'\nX -> a b a",
        "%head <X 1> left <.>\n<X 1> -> 'a' <.> 'a'\n<.> -> 'b'",
    ];
    for text in cases {
        let read = grammar(text);
        assert!(read.check().diagnostics().is_empty(), "{text}");
        assert_eq!(heads(&read, "a b a"), "b", "{text}");
        assert_eq!(heads(&grammar(&read.to_string()), "a b a"), "b", "{read}");
    }
    let characters = grammar("%characters\n%head X left 'b'\nX -> 'aba'");
    assert_eq!(heads(&characters, "aba"), "b");
}

#[test]
fn new_weights_keep_the_lines_and_a_transform_drops_them() {
    let read = grammar("%head X right\nX -> 'x' 'y'");
    assert_eq!(heads(&read.with_weights(&[1.0]).unwrap(), "x y"), "y");
    assert_eq!(
        read.transformed(Transform::Nltk).unwrap().to_string(),
        "%start X\nX -> 'x' 'y'\n"
    );
}

#[test]
fn a_deep_tree_has_a_head() {
    let grammar = grammar("%head X left X\nX -> 'a' X | 'b'");
    let forest = Forest::parse(&grammar, &format!("{}b", "a ".repeat(50_000))).unwrap();
    assert_eq!(forest.trees().next().unwrap().unwrap().head(), Some(50_000));
}

#[test]
fn the_built_in_grammar_has_content_words_as_heads() {
    let rules = include_str!("../../assets/english.cfg");
    let cases = [
        ("S", "the dog will not eat the cake", "eat"),
        ("S", "does John like fish", "like"),
        ("S", "who gave Mary a book", "gave"),
        ("S", "John wants to eat", "wants"),
        ("S", "Kim said that Sam left", "said"),
        ("S", "the key is in the box", "is"),
        ("S", "is the dog happy", "is"),
        ("S", "Kim sang and Sam laughed", "sang"),
        ("S", "Kim sang because Sam laughed", "sang"),
        ("S", "because Sam laughed , Kim sang", "sang"),
        ("VP", "often eats and drinks", "eats"),
        ("NP", "John 's old dog", "dog"),
        ("NP", "the toy car factory", "factory"),
        ("NP", "old men and women", "men"),
        ("NP", "the man with the telescope", "man"),
        ("NP", "the man who left", "man"),
        ("NP", "flying planes", "flying planes"),
        ("PP", "with the telescope", "with"),
        ("Relative", "that Mary can see", "see"),
        ("Predicate", "very old", "old"),
    ];
    for (label, phrase, head) in cases {
        assert_eq!(phrase_heads(rules, label, phrase), head, "{phrase}");
    }
}

#[test]
fn defaults_follow_the_usual_names_and_the_rules() {
    let words = "N -> 'n1' | 'n2' | 'n3'\nV -> 'v1' | 'v2'\nAdj -> 'j1' | 'j2'\nAdv -> 'r1' | 'r2'";
    let cases = [
        ("NOM -> N | N NOM | NOM 'and' NOM", "n1 n2 and n3", "n2"),
        (
            "Nominal -> N | Nominal N | Nominal 'and' Nominal",
            "n1 n2 and n3",
            "n2",
        ),
        ("NP -> N 'and' N", "n1 and n2", "n1"),
        ("NP -> N+ | N 'and' N | N 'or' N", "n1 n2", "n2"),
        ("NP -> N | NP \"'s\" N", "n1 's n2", "n2"),
        ("NP -> 'the' 'old' 'man' '.'", "the old man .", "man"),
        ("DP -> 'the' N'\nN' -> Adj N' | N", "the j1 n1", "n1"),
        (
            "<noun phrase> -> Adj Proper-Noun\nProper-Noun -> 'Kim'",
            "j1 Kim",
            "Kim",
        ),
        ("NP -> Adj PrN\nPrN -> 'Kim'", "j1 Kim", "Kim"),
        ("AP -> Adv Adj | Adj 'and' Adj", "j1 and j2", "j1"),
        ("ADVP -> Adv Adv", "r1 r2", "r2"),
        ("VP -> V | V VP", "v1 v2", "v2"),
        ("VP -> V | V ('not') VP", "v1 not v2", "v2"),
        ("S -> V NP VP\nNP -> N\nVP -> V", "v1 n1 v2", "v2"),
        ("S -> V 'that' VP\nVP -> V", "v1 that v2", "v1"),
        ("VP -> V | V 'to' VP", "v1 to v2", "v1"),
        ("VP -> V | 'will' VP | 'to' VP", "will v1", "v1"),
        ("VP -> Adv Past N\nPast -> 'fell'", "r1 fell n1", "fell"),
        ("S -> N 'left'", "n1 left", "left"),
        (
            "Sentence -> Subject Predicate\nSubject -> N\nPredicate -> V",
            "n1 v1",
            "v1",
        ),
        ("SN -> N Adj", "n1 j1", "n1"),
        ("PP -> 'past' N", "past n1", "past"),
        ("PP -> 'right' 'after' N", "right after n1", "after"),
        ("PP -> 'because' 'of' N", "because of n1", "because"),
        ("RelClause -> 'who' VP\nVP -> V N", "who v1 n1", "v1"),
        ("X -> Y X | 'x'\nY -> 'y'", "y y x", "x"),
        (
            "X -> Stop Y Stop\nStop -> '!' | '?'\nY -> 'y'",
            "! y ?",
            "y",
        ),
    ];
    for (rules, phrase, head) in cases {
        assert_eq!(
            heads(&grammar(&format!("{rules}\n{words}")), phrase),
            head,
            "{rules}"
        );
    }
}

/// In each tree, the head word is in capitals.
const PENN_TREES: [&str; 14] = [
    "(S (`` ``) (NP-SBJ (PRP it)) (VP (MD may) (VP (VB have) (VP (VBN RAINED)))) (. .))",
    "(S (NP-SBJ (PRP we)) (VP (VBD TRIED) (S (VP (TO to) (VP (VB swim))))))",
    "(SINV (S-TPC (NP (NNS owls)) (VP (VBP hoot))) (, ,) (VP (VBD SAID)) (NP-SBJ (NNP kim)))",
    "(SBAR (WHNP (WP who)) (S (VP (VBZ SINGS))))",
    "(VP (VP (VB EAT)) (CC or) (VP (VB drink)))",
    "(NP-SBJ (DT the) (NN city) (NNS COUNCILS))",
    "(NP (NNS sports) (NN CAR))",
    "(NP (NP (NNP KIM) (POS 's)))",
    "(NP (NP (NNP sam) (POS 's)) (JJ red) (NN HAT))",
    "(NP (NP (NNS CATS)) (CC and) (NP (NNS dogs)))",
    "(NP (NP (DT a) (NN PLAN)) (PP (IN for) (NP (NN peace))))",
    "(PP-LOC (ADVP (RB just)) (IN OUT) (IN of) (NP (NN town)))",
    "(ADVP (RB very) (RB SOON))",
    "(PRN (-LRB- -LRB-) (CC OR) (-RRB- -RRB-))",
];

fn induced(trees: &str, robustness: Robustness) -> String {
    let mut treebank = Treebank::new().robust(robustness);
    treebank.read(trees.as_bytes(), None).unwrap();
    treebank.into_grammar().unwrap().to_string()
}

#[test]
fn penn_labels_get_the_same_heads_from_their_table_and_by_default() {
    for robustness in [
        Robustness::default(),
        Robustness::default().markov(1),
        Robustness::all(),
    ] {
        let with_table = induced(&PENN_TREES.join("\n"), robustness);
        assert!(
            with_table.contains("\n%head NP right NN|NNP|NNS\n"),
            "{with_table}"
        );
        let other_lines: Vec<&str> = with_table
            .lines()
            .filter(|line| !line.starts_with("%head"))
            .collect();
        for read in [grammar(&with_table), grammar(&other_lines.join("\n"))] {
            assert!(
                read.check()
                    .diagnostics()
                    .iter()
                    .all(|found| found.code() != "head")
            );
            for tree in PENN_TREES {
                let words: Vec<&str> = tree
                    .split(' ')
                    .filter(|piece| piece.ends_with(')'))
                    .map(|piece| piece.trim_end_matches(')'))
                    .collect();
                let head = words
                    .iter()
                    .find(|word| word.chars().all(char::is_uppercase))
                    .unwrap();
                let forest = Forest::parse(&read, &words.join(" ")).unwrap();
                let best = forest.best_trees().unwrap().next().unwrap().unwrap();
                assert_eq!(head_word(&best), Some(*head), "{best}");
            }
        }
    }
}

#[test]
fn other_labels_get_no_table() {
    let trees = "(S (NP (D le) (NC chat)) (VP (V dort) (ADV bien)))\n(S (NP (NN gou)) (VP (VV pao) (AS le)))";
    assert!(!induced(trees, Robustness::all()).contains("%head"));
}
