//! Where the ambiguity is, from inside and outside values alone.
//!
//! | Module | Job |
//! |---|---|
//! | `labelled_spans` | Groups the nodes that trees show alike, such as `NP^S` and `NP^VP` over the same words |
//! | `shown_analyses` | Lists the ways to split a labelled span into children |
//! | `marginals` | The inside and outside values of each node |
//! | `chains`, `empties` | Count a tree once, even if it has something twice |
//! | `share`, `shares` | The trees that have a constituent, an attachment or an analysis |
//! | `likely` | Keeps the probable constituents |
//! | `ambiguity`, `choices`, `word_choices`, `rivals` | The answers that `explain` gives |

mod ambiguity;
mod chains;
mod choices;
mod empties;
mod labelled_spans;
mod likely;
mod marginals;
mod meanings;
mod rivals;
mod share;
mod shares;
mod shown_analyses;
mod starts;
mod word_choices;

pub use ambiguity::Ambiguity;
pub use choices::{Alternative, Choice, ChoiceKind};
pub(crate) use labelled_spans::{LabelledSpans, SpanId};
pub(crate) use marginals::Marginals;
pub use meanings::Meaning;
pub use rivals::Rivalry;
pub use share::{Attachment, Constituent, Share};
pub(crate) use shares::Shares;
pub(crate) use shown_analyses::{Listing, ShownAnalysis};
