//! Features over a chart.
//!
//! The chart parses the context-free backbone, the categories' names alone, and knows nothing of this module.
//! Unification then runs bottom up over just those items that a backbone parse uses, and packs constituents
//! of equal span and structure. The price is that the backbone is parsed in full even where features would
//! have stopped it early.
//!
//! This module may use `syntax`, which has the feature structures themselves, and `engine` and `text`.

mod category;
mod clash;
mod derive;
mod feature_grammar;
mod guide;
mod quick_check;
mod resolve;
mod states;
mod unifier;

pub(crate) use category::Category;
pub(crate) use clash::Clash;
pub(crate) use derive::Deriver;
pub(crate) use feature_grammar::FeatureGrammar;
pub(crate) use guide::Guide;
pub(crate) use resolve::TreeResolver;
pub(crate) use states::{States, Successor};
pub(crate) use unifier::Unifier;
