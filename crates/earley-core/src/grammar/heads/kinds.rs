//! Guesses what a label or a word stands for: `NN`, `Noun`, `PropN` and `nom_com` are all nouns.

use std::sync::LazyLock;

use hashbrown::HashMap;

/// What the default head rules know of a label or a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum HeadKind {
    Clause,
    /// A clause with the word that introduces it, such as a relative clause.
    Subordinate,
    Predicate,
    VerbPhrase,
    Verb,
    /// A label that auxiliaries share with main verbs, as the Penn tags `VB` to `VBZ` do.
    VerbOrAuxiliary,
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
    /// A coordination of different kinds of phrase.
    UnlikeConjuncts,
    Determiner,
    Conjunction,
    Negation,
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

/// The usual names of each kind in lower case: those of textbooks and of the Penn Treebank.
#[rustfmt::skip]
const LABELS: &[(HeadKind, &str)] = &[
    (HeadKind::Clause, "s sent sentence clause ip tp sinv sq sbarq question"),
    (HeadKind::Subordinate, "sbar cp cbar rel relative relclause relativeclause relcl rc rrc subclause"),
    (HeadKind::Predicate, "pred predicate"),
    (HeadKind::VerbPhrase, "vp vbar ibar tbar verbphrase"),
    (HeadKind::Verb, "v verb iv tv dtv vi vt participle"),
    (HeadKind::VerbOrAuxiliary, "vb vbd vbg vbn vbp vbz"),
    (HeadKind::Auxiliary, "aux auxp auxiliary md modal be cop copula infl"),
    (HeadKind::Gerund, "gerund"),
    (HeadKind::NounPhrase, "np dp whnp nac nounphrase subj subject obj object"),
    (HeadKind::Nominal, "nom nominal nominals nbar dbar nx nml"),
    (HeadKind::Noun, "n noun nn nns nnp nnps name pn propn compound"),
    (HeadKind::Pronoun, "pro pron pronoun prp wp ex"),
    (HeadKind::Currency, "$ # dollar hash"),
    (HeadKind::Number, "cd qp num number numeral card"),
    (HeadKind::AdjectivePhrase, "ap adjp whadjp abar adjbar jjp adjphrase adjectivephrase"),
    (HeadKind::Adjective, "a adj adjective jj jjr jjs"),
    (HeadKind::AdverbPhrase, "advp whadvp advbar advphrase adverbphrase"),
    (HeadKind::Adverb, "adv adverb rb rbr rbs wrb rp prt particle"),
    (HeadKind::PrepositionPhrase, "pp whpp pbar prepp prepphrase prepositionphrase prepositionalphrase"),
    (HeadKind::Preposition, "p prep preposition postp postposition adp in to"),
    (HeadKind::UnlikeConjuncts, "ucp"),
    (HeadKind::Determiner, "d det determiner art article dt pdt wdt prp$ prps wp$ wps"),
    (HeadKind::Conjunction, "cc conj conjunction conjp cconj coord"),
    (HeadKind::Negation, "neg negation"),
    (HeadKind::Marker, "pos poss possessive c comp complementizer sub sconj wh deg degree ls lst"),
    (HeadKind::Aside, "uh intj interjection prn edited"),
    (HeadKind::Punctuation, "punct punc ponct pu punctuation comma period colon lquote rquote hyph nfp"),
    (HeadKind::Punctuation, "lrb rrb -lrb- -rrb- -lsb- -rsb- -lcb- -rcb- -none-"),
    // NLTK's Spanish and Basque grammars have these.
    (HeadKind::VerbPhrase, "sv as"),
    (HeadKind::Verb, "adi adt"),
    (HeadKind::Auxiliary, "adl"),
    (HeadKind::NounPhrase, "sn is"),
    (HeadKind::Nominal, "gn im"),
    (HeadKind::Noun, "nc ize"),
    (HeadKind::PrepositionPhrase, "sp"),
    (HeadKind::Conjunction, "lot"),
];

/// The English function words that a rule such as `NP -> 'the' Noun` may hold.
#[rustfmt::skip]
const WORDS: &[(HeadKind, &str)] = &[
    (HeadKind::Determiner, "the a an this these those my your his her its our their some any every each no"),
    (HeadKind::Conjunction, "and or but nor"),
    (HeadKind::Negation, "not n't"),
    (HeadKind::Marker, "'s that who whom which if whether"),
    (HeadKind::Auxiliary, "be am is are was were been being have has had do does did"),
    (HeadKind::Auxiliary, "can could will would shall should may might must"),
    (HeadKind::Preposition, "about after against at because before behind between by during for from in into"),
    (HeadKind::Preposition, "near of on onto out over through to under upon with within without"),
];

type Index = HashMap<&'static str, HeadKind>;

static LABEL_INDEX: LazyLock<Index> = LazyLock::new(|| index(LABELS));
static WORD_INDEX: LazyLock<Index> = LazyLock::new(|| index(WORDS));

fn index(table: &[(HeadKind, &'static str)]) -> Index {
    table
        .iter()
        .flat_map(|&(kind, names)| names.split(' ').map(move |name| (name, kind)))
        .collect()
}

fn look_up(index: &Index, text: &str) -> Option<HeadKind> {
    index.get(text.to_ascii_lowercase().as_str()).copied()
}

fn is_punctuation(text: &str) -> bool {
    !text.chars().any(char::is_alphanumeric)
}

impl HeadKind {
    pub(super) const COUNT: usize = HeadKind::Unknown as usize + 1;

    pub(super) fn of_word(word: &str) -> Self {
        if is_punctuation(word) {
            return HeadKind::Punctuation;
        }
        look_up(&WORD_INDEX, word).unwrap_or(HeadKind::Word)
    }

    pub(super) fn of_label(label: &str) -> Self {
        // The Penn Treebank's `PRN` is a remark in brackets, but a textbook's `PrN` is a proper noun.
        if label == "PrN" {
            return HeadKind::Noun;
        }
        let named = |name: &str| look_up(&LABEL_INDEX, name);
        if let Some(kind) = named(label) {
            return kind;
        }
        if is_punctuation(label) {
            return HeadKind::Punctuation;
        }
        let spelled_out = label.replace(['\'', '’', '′'], "bar");
        let pieces: Vec<&str> = spelled_out
            .split(|character: char| !character.is_alphabetic())
            .filter(|piece| !piece.is_empty())
            .collect();
        // First `N'` and `noun_phrase`, then `NP-SBJ` and `VP/NP`, and then `Proper-Noun`, `EquiV` and `VTrans`.
        named(&pieces.concat())
            .or_else(|| named(pieces.first()?))
            .or_else(|| Self::of_part(camel_case_parts(pieces.last()?).last()?))
            .or_else(|| Self::of_part(camel_case_parts(pieces.first()?).first()?))
            .unwrap_or(HeadKind::Unknown)
    }

    /// What a part of a name says of the whole. `TVComp` is a verb that takes a complement, and no marker.
    fn of_part(part: &str) -> Option<Self> {
        look_up(&LABEL_INDEX, part)
            .filter(|kind| !matches!(kind, HeadKind::Marker | HeadKind::Aside))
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
