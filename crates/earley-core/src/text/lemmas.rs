//! The dictionary form of a word, from its tag.
//!
//! A model's `lemmas.txt` has lines such as these:
//!
//! ```text
//! tags VBD VBN VBG
//! -ed -ing -> -
//! -ed -ing -> -e after at ^us
//! ate eaten -> eat
//! ```
//!
//! So "walked" loses its ending, and "stated" and "used" get an *e* for it. The `^` keeps "focused" from getting one. Of the
//! rules that fit a word, the one that matches the most letters wins.

use hashbrown::HashMap;

/// Marks the start of a word, so that a whole word is just a long ending.
const START: char = '^';

/// The rules that give the lemmas of one language.
#[derive(Clone, Debug, Default)]
pub struct Lemmas {
    /// For each tag, the places of its tables.
    by_tag: HashMap<String, Vec<usize>>,
    /// Each table has some endings, with what replaces them.
    tables: Vec<HashMap<String, String>>,
    longest_ending: usize,
}

impl Lemmas {
    /// Reads the rules, or says what is wrong with the first line that is none.
    pub fn read(text: &str) -> Result<Self, String> {
        let mut lemmas = Self::default();
        for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
            let fields: Vec<&str> = line.split_whitespace().collect();
            match fields[..] {
                [] => {}
                [first, ..] if first.starts_with('#') => {}
                ["tags", ref tags @ ..] if !tags.contains(&"->") => lemmas.begin_table(tags),
                _ => lemmas
                    .add_rule(&fields)
                    .map_err(|fault| format!("line {number}: {fault}"))?,
            }
        }
        Ok(lemmas)
    }

    /// Rules for just these words. Each comes with its tag and its lemma.
    pub fn of_words<'w>(words: impl Iterator<Item = [&'w str; 3]>) -> Self {
        let mut lemmas = Self::default();
        for [word, tag, lemma] in words {
            lemmas.begin_table(&[tag]);
            lemmas.insert(format!("{START}{}", plain(word)), format!("{START}{lemma}"));
        }
        lemmas
    }

    fn begin_table(&mut self, tags: &[&str]) {
        for &tag in tags {
            self.by_tag
                .entry_ref(tag)
                .or_default()
                .push(self.tables.len());
        }
        self.tables.push(HashMap::new());
    }

    fn add_rule(&mut self, fields: &[&str]) -> Result<(), &'static str> {
        let arrow = fields.iter().position(|&field| field == "->");
        let (forms, lemma, stems) = match arrow.map(|arrow| fields.split_at(arrow)) {
            Some((forms @ [_, ..], [_, lemma])) => (forms, lemma, &[""][..]),
            Some((forms @ [_, ..], [_, lemma, "after", stems @ ..])) => (forms, lemma, stems),
            _ => return Err("expected a rule, such as -ies -> -y or mice -> mouse"),
        };
        if self.tables.is_empty() {
            return Err("a line such as \"tags NNS\" must come before the first rule");
        }
        if forms
            .iter()
            .any(|form| form.starts_with('-') != lemma.starts_with('-'))
        {
            return Err("a rule changes endings to an ending, or words to a word");
        }
        for stem in stems {
            let whole = |piece: &str| match piece.strip_prefix('-') {
                Some(ending) => format!("{stem}{}", plain(ending)),
                None => format!("{START}{stem}{}", plain(piece)),
            };
            for form in forms {
                self.insert(whole(form), whole(lemma));
            }
        }
        Ok(())
    }

    fn insert(&mut self, ending: String, replacement: String) {
        self.longest_ending = self.longest_ending.max(ending.len());
        if let Some(table) = self.tables.last_mut() {
            table.insert(ending, replacement);
        }
    }

    /// The lemma of a word that has this tag, in small letters.
    pub fn of(&self, word: &str, tag: &str) -> String {
        let word = plain(word);
        let Some(tables) = self.by_tag.get(tag) else {
            return word;
        };
        // The last part of "under-took" is inflected as it would be alone.
        let last_part = word
            .trim_end_matches('-')
            .rfind('-')
            .map_or(0, |hyphen| hyphen + 1);
        let (first_parts, last_part) = word.split_at(last_part);
        let marked = format!("{START}{last_part}");
        let earliest = marked.len().saturating_sub(self.longest_ending);
        for (start, _) in marked
            .char_indices()
            .skip_while(|&(start, _)| start < earliest)
        {
            let (stem, ending) = marked.split_at(start);
            if let Some(replacement) = tables
                .iter()
                .rev()
                .find_map(|&table| self.tables[table].get(ending))
            {
                let lemma = format!("{stem}{replacement}");
                // A word that is all ending, such as "s", stays as it is.
                if let Some(lemma) = lemma.strip_prefix(START).filter(|lemma| !lemma.is_empty()) {
                    return format!("{first_parts}{lemma}");
                }
            }
        }
        word
    }
}

fn plain(word: &str) -> String {
    word.to_lowercase().replace('’', "'")
}
