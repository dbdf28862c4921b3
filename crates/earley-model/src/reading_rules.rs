//! Which phrases can move, and where to. These rules make the readings of a sentence out of its best tree.
//!
//! They are the field `readings` of `model.json`, which `docs/reference/models.md` in the repository describes.

use serde::Deserialize;

/// All the rules for one language and treebank.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ReadingRules {
    /// The tags of the tokens that go along with their neighbours, and never block a reading.
    pub punctuation: Vec<String>,
    /// The labels of the words and phrases that join conjuncts.
    pub conjunctions: Vec<String>,
    /// A phrase with one of these labels takes no new children, so that nothing comes after its closing bracket.
    pub closed: Vec<String>,
    /// A phrase with one of these labels takes modifiers under a new node, as in `(NP (NP the man) PP)`.
    pub adjoining: Vec<String>,
    /// The kinds of word that a phrase can attach to.
    pub sites: Vec<SiteKind>,
    /// A phrase follows the first of these that fits it. If none does, it stays where it is.
    pub moves: Vec<MoveRule>,
    /// Two trees are rivals if some word heads a phrase with this label in only one of them.
    pub rivals: Option<String>,
    /// The least probability of a rival, and of a site that structure alone does not allow.
    pub likely: f64,
    /// The probability of a site to which the model gives less than this.
    pub floor: f64,
}

/// A kind of word that a phrase can attach to, such as a noun that heads an NP.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SiteKind {
    /// What the moves call it.
    pub name: String,
    /// The word has one of these tags.
    pub tags: Vec<String>,
    /// It heads a phrase with one of these labels.
    pub phrases: Vec<String>,
    /// That phrase's last child has none of these labels.
    #[serde(default)]
    pub not_ending_in: Vec<String>,
    /// The word heads no phrase with one of these labels.
    #[serde(default)]
    pub not_heading: Vec<String>,
}

/// A kind of phrase that can move, if it follows the word that it belongs to.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MoveRule {
    /// The phrase has one of these labels.
    pub labels: Vec<String>,
    /// Its parent has one of these.
    pub parents: Vec<String>,
    /// Its first child has one of these, if any are given.
    #[serde(default)]
    pub starting_with: Vec<String>,
    /// Its head is none of these words, which are in small letters.
    #[serde(default)]
    pub not_headed_by: Vec<String>,
    /// It is not the predicate of one of these words.
    #[serde(default)]
    pub not_after: Vec<String>,
    /// The labels that may stand between such a word and its predicate.
    #[serde(default)]
    pub skipping: Vec<String>,
    /// It can attach to any word of these kinds.
    #[serde(default)]
    pub free_sites: Vec<String>,
    /// It can attach to a word of these kinds if the model finds that likely.
    #[serde(default)]
    pub likely_sites: Vec<String>,
    /// It can attach to one of these words, of any kind, if the model's probability reaches the floor. They are in small letters.
    #[serde(default)]
    pub likely_words: Vec<String>,
}

impl ReadingRules {
    /// What is wrong with the rules, if anything. A misspelt name would otherwise lose readings in silence.
    pub(crate) fn fault(&self, tags: &[String], labels: &[String]) -> Option<String> {
        let is_probability = |number: f64| number > 0.0 && number <= 1.0;
        if !is_probability(self.floor) || !(0.01..=1.0).contains(&self.likely) {
            return Some(
                "floor must be above 0, likely at least 0.01, and neither above 1".to_owned(),
            );
        }
        let mut lists = vec![
            &self.punctuation,
            &self.conjunctions,
            &self.closed,
            &self.adjoining,
        ];
        for kind in &self.sites {
            lists.extend([
                &kind.tags,
                &kind.phrases,
                &kind.not_ending_in,
                &kind.not_heading,
            ]);
        }
        for rule in &self.moves {
            lists.extend([
                &rule.labels,
                &rule.parents,
                &rule.starting_with,
                &rule.skipping,
            ]);
            let is_kind = |name: &&String| self.sites.iter().any(|kind| kind.name == **name);
            let mut kinds = rule.free_sites.iter().chain(&rule.likely_sites);
            if let Some(name) = kinds.find(|name| !is_kind(name)) {
                return Some(format!("the readings have no kind of site called {name}"));
            }
        }
        let mut names = lists.into_iter().flatten().chain(&self.rivals);
        let unknown = names.find(|name| !tags.contains(name) && !labels.contains(name))?;
        Some(format!(
            "the readings name {unknown}, which is no tag or label of the model"
        ))
    }
}
