//! Guesses what a label or a word stands for: `NN`, `Noun`, `PropN` and `nom_com` are all nouns.

/// What the default head rules know of a label or a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Clause,
    /// A clause with the word that introduces it, such as a relative clause.
    Subordinate,
    VerbPhrase,
    Verb,
    /// One of the Penn tags `VB` to `VBZ`, which auxiliaries have too.
    PennVerb,
    Auxiliary,
    Gerund,
    NounPhrase,
    /// A noun with its modifiers, but without a determiner.
    Nominal,
    Noun,
    Pronoun,
    Currency,
    Number,
    AdjectivePhrase,
    Adjective,
    AdverbPhrase,
    Adverb,
    PrepositionPhrase,
    Preposition,
    Determiner,
    Conjunction,
    /// Any other word that only marks something, such as "'s" or the "that" before a clause.
    Marker,
    /// An interjection, or a remark in brackets.
    Aside,
    Punctuation,
    /// A word in a rule that is none of the above.
    Word,
    /// A label whose name says nothing.
    Unknown,
}

/// The usual names of each kind in lower case: those of textbooks, of the Penn Treebank, and of NLTK's grammars.
const LABELS: &[(Kind, &str)] = &[
    (
        Kind::Clause,
        "s sentence clause ip tp sinv sq sbarq question",
    ),
    (
        Kind::Subordinate,
        "sbar cp rel relative relclause relativeclause relcl rc rrc subclause",
    ),
    (Kind::VerbPhrase, "vp vbar verbphrase sv as"),
    (Kind::Verb, "v verb iv tv dtv vi vt participle adi adt"),
    (Kind::PennVerb, "vb vbd vbg vbn vbp vbz"),
    (
        Kind::Auxiliary,
        "aux auxp auxiliary md modal be cop copula infl adl",
    ),
    (Kind::Gerund, "gerund"),
    (Kind::NounPhrase, "np dp whnp nounphrase sn is"),
    (Kind::Nominal, "nom nominal nominals nbar nx nml gn im"),
    (Kind::Noun, "n noun nn nns nnp nnps name pn compound nc ize"),
    (Kind::Pronoun, "pro pron pronoun prp wp ex ior"),
    (Kind::Currency, "$ # dollar hash"),
    (Kind::Number, "cd qp num number numeral card"),
    (
        Kind::AdjectivePhrase,
        "ap adjp whadjp abar jjp adjectivephrase",
    ),
    (Kind::Adjective, "a adj adjective jj jjr jjs"),
    (Kind::AdverbPhrase, "advp whadvp adverbphrase"),
    (Kind::Adverb, "adv adverb rb rbr rbs wrb rp prt particle"),
    (
        Kind::PrepositionPhrase,
        "pp whpp pbar prepp prepphrase prepositionalphrase sp",
    ),
    (
        Kind::Preposition,
        "p prep preposition postp postposition adp in to",
    ),
    (
        Kind::Determiner,
        "d det determiner art article dt pdt wdt prp$ prps wp$ wps",
    ),
    (
        Kind::Conjunction,
        "cc conj conjunction conjp cconj coord lot",
    ),
    (
        Kind::Marker,
        "pos poss possessive c comp complementizer sub sconj wh neg deg degree ls lst",
    ),
    (Kind::Aside, "uh intj interjection prn edited"),
    (
        Kind::Punctuation,
        "punct punc punctuation comma period colon lquote rquote lrb rrb -lrb- -rrb- hyph nfp",
    ),
];

/// The English function words that a rule such as `NP -> 'the' Noun` may hold.
const WORDS: &[(Kind, &str)] = &[
    (
        Kind::Determiner,
        "the a an this these those my your his her its our their some any every each no",
    ),
    (Kind::Conjunction, "and or but nor"),
    (Kind::Marker, "'s not n't that who whom which if whether"),
    (
        Kind::Auxiliary,
        "be am is are was were been being have has had do does did",
    ),
    (
        Kind::Auxiliary,
        "can could will would shall should may might must",
    ),
    (
        Kind::Preposition,
        "about after against at because before behind between by during for from in into",
    ),
    (
        Kind::Preposition,
        "near of on onto out over through to under upon with within without",
    ),
];

fn look_up(table: &[(Kind, &str)], text: &str) -> Option<Kind> {
    table
        .iter()
        .find(|(_, names)| names.split(' ').any(|name| name.eq_ignore_ascii_case(text)))
        .map(|&(kind, _)| kind)
}

fn is_punctuation(text: &str) -> bool {
    !text.chars().any(char::is_alphanumeric)
}

impl Kind {
    pub(super) const COUNT: usize = Kind::Unknown as usize + 1;

    pub(super) fn of_word(word: &str) -> Self {
        if is_punctuation(word) {
            return Kind::Punctuation;
        }
        look_up(WORDS, word).unwrap_or(Kind::Word)
    }

    pub(super) fn of_label(label: &str) -> Self {
        if let Some(kind) = look_up(LABELS, label) {
            return kind;
        }
        if is_punctuation(label) {
            return Kind::Punctuation;
        }
        // `NP-SBJ`, `NP=2`, `VP/NP` and `NP2` are what their first letters say. `N'` is `Nbar`.
        let stem_end = label.find(|character: char| !character.is_alphabetic());
        let (stem, rest) = label.split_at(stem_end.unwrap_or(label.len()));
        let with_bar = rest
            .starts_with(['\'', '’', '′'])
            .then(|| format!("{stem}bar"));
        with_bar
            .and_then(|name| look_up(LABELS, &name))
            .or_else(|| look_up(LABELS, stem))
            .or_else(|| Self::of_compound(stem))
            .unwrap_or(Kind::Unknown)
    }

    /// `ProperNoun` and `EquiV` are what their last part says, and `VTrans` what its first does.
    fn of_compound(name: &str) -> Option<Self> {
        let parts = camel_case_parts(name);
        let telling = |part: &&str| {
            look_up(LABELS, part).filter(|kind| *kind != Kind::Marker && *kind != Kind::Aside)
        };
        parts
            .last()
            .and_then(telling)
            .or_else(|| parts.first().and_then(telling))
    }
}

/// Cuts `ObjEquiV` into `Obj`, `Equi` and `V`, and `TVComp` into `TV` and `Comp`.
fn camel_case_parts(name: &str) -> Vec<&str> {
    let letters: Vec<(usize, char)> = name.char_indices().collect();
    let is_lower = |index: usize| {
        letters
            .get(index)
            .is_some_and(|letter| letter.1.is_lowercase())
    };
    let mut parts = Vec::new();
    let mut start = 0;
    for (index, &(offset, letter)) in letters.iter().enumerate().skip(1) {
        if letter.is_uppercase() && (is_lower(index - 1) || is_lower(index + 1)) {
            parts.push(&name[start..offset]);
            start = offset;
        }
    }
    parts.push(&name[start..]);
    parts
}
