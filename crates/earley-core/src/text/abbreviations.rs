//! The words whose full stop is their own. Cutting prose into sentences and cutting a sentence into tokens both ask.
//!
//! In the lists, an entry with a capital needs one, so that `Rep.` is a title and `rep.` is not. Any other entry
//! matches in either case.

/// How an abbreviation stands to what follows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Abbreviation {
    /// `Dr.` and `e.g.` lead into something, and so never end a sentence.
    Leading,
    /// `No.` and `Jan.` are abbreviations before a number. Elsewhere they may be words that end a sentence.
    BeforeNumber,
    /// `J.` may be part of a name, or a letter that ends a sentence.
    Initial,
    /// `Inc.` and `a.m.` keep their full stop even if it ends the sentence too.
    Other,
    /// `Ill.` and `Mass.` may be words that end a sentence.
    OrWord,
}

#[rustfmt::skip]
const LEADING: &[&str] = &[
    "Adm", "Amb", "Brig", "Capt", "Cmdr", "Col", "Cpl", "dr", "Drs", "Fr", "Ft", "Gen", "Gov", "Hon", "Insp", "Lt",
    "Maj", "messrs", "Mlle", "Mme", "mr", "mrs", "Ms", "Msgr", "Mt", "Mx", "Pres", "Prof", "Pvt", "Rep", "Reps", "Rev",
    "Rt", "Sen", "Sens", "Sgt", "Sra", "Supt",
    "approx", "bzw", "cf", "d.h", "e.g", "i.e", "incl", "viz", "vs", "z.b",
];

#[rustfmt::skip]
const BEFORE_NUMBER: &[&str] = &[
    "art", "c", "ca", "ch", "chap", "eq", "eqs", "ex", "ext", "fig", "figs", "no", "nos", "nr", "op", "p", "para", "pp",
    "pt", "ref", "refs", "sec", "sect", "tab", "tel", "vol", "vols",
    "Jan", "Mar",
];

#[rustfmt::skip]
const OTHER: &[&str] = &[
    "al", "Assn", "Ave", "Blvd", "Bros", "Co", "Corp", "Cos", "dept", "eds", "esp", "Esq", "etc", "ft", "govt", "ibid",
    "inc", "jr", "lb", "lbs", "ltd", "oz", "Ph.D", "Rd", "resp", "Sr", "St", "Univ", "usw", "v",
    "Feb", "Apr", "Jun", "Jul", "Aug", "Sep", "Sept", "Oct", "Nov", "Dec",
    "Ala", "Ariz", "Calif", "Colo", "Conn", "Fla", "Ga", "Ind", "Kan", "Ky", "Md", "Mich", "Minn", "Neb", "Nev", "Okla",
    "Tenn", "Tex", "Va", "Vt", "Wis", "Wyo",
];

/// A grammar of one's own cuts its tokens without these three lists.
#[rustfmt::skip]
const MORE_BEFORE_NUMBER: &[&str] = &[
    "App", "arts", "chs", "Cir", "cl", "Ct", "ed", "ff", "fn", "ll", "pg", "pl", "Reg", "secs", "Stat", "Supp",
];

#[rustfmt::skip]
const MORE_OTHER: &[&str] = &[
    "Assoc", "avg", "Bldg", "Dist", "hr", "hrs", "Id", "Inst", "mfg", "misc", "Mont", "Natl", "Ont", "Proc", "Pty", "sq",
    "tbsp", "Thurs", "tsp", "Tues", "yr", "yrs",
];

#[rustfmt::skip]
const OR_WORD: &[&str] = &[
    "Ark", "Del", "Fri", "Ill", "La", "Mass", "Me", "min", "Miss", "Mo", "Mon", "Ore", "Pa", "Penn", "Sat", "Sun", "trans",
    "Wash", "Wed",
];

/// No abbreviation has more bytes.
const LONGEST: usize = 24;

impl Abbreviation {
    /// What `stem` is when a full stop follows it.
    pub(crate) fn of(stem: &str) -> Option<Self> {
        if stem.len() > LONGEST {
            return None;
        }
        let has_capital = stem.starts_with(char::is_uppercase);
        let is_in = |list| is_in(list, stem);
        if has_capital && stem.chars().count() == 1 {
            Some(Self::Initial)
        } else if is_in(LEADING) {
            Some(Self::Leading)
        } else if is_in(BEFORE_NUMBER) {
            Some(Self::BeforeNumber)
        } else if stem != "Al" && (is_in(OTHER) || is_dotted(stem)) {
            Some(Self::Other)
        } else {
            None
        }
    }

    /// The same with further lists, for prose and for a model.
    pub(crate) fn in_real_text(stem: &str) -> Option<Self> {
        let lists = [
            (MORE_BEFORE_NUMBER, Self::BeforeNumber),
            (MORE_OTHER, Self::Other),
            (OR_WORD, Self::OrWord),
        ];
        let further = || {
            lists
                .into_iter()
                .find_map(|(list, kind)| is_in(list, stem).then_some(kind))
        };
        Self::of(stem).or_else(further)
    }
}

fn is_in(list: &[&str], stem: &str) -> bool {
    let has_capital = stem.starts_with(char::is_uppercase);
    list.iter().any(|entry| {
        entry.eq_ignore_ascii_case(stem) && (has_capital || !entry.starts_with(char::is_uppercase))
    })
}

/// Whether `stem` is letters with full stops between them, as `U.S`, `a.m` and `M.Sc` are, and `ox.ac.uk` is not.
fn is_dotted(stem: &str) -> bool {
    let is_short = |part: &str| {
        let most_letters = if part.starts_with(char::is_uppercase) {
            2
        } else {
            1
        };
        (1..=most_letters).contains(&part.chars().count()) && part.chars().all(char::is_alphabetic)
    };
    stem.contains('.') && stem.split('.').all(is_short)
}
