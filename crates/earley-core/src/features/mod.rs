//! Feature grammars.
//!
//! The chart parses the context-free backbone, the categories' names alone, and knows nothing of this module.
//! Unification then runs bottom up over just those items that a backbone parse uses, and packs constituents
//! of equal span and structure. The price is that the backbone is parsed in full even where features would
//! have stopped it early.

mod backbone;
mod category;
mod cell;
mod clash;
mod extent;
mod heap;
mod reader;
mod rules;
mod show;
mod states;
mod unifier;

pub(crate) use backbone::Backbone;
pub(crate) use category::Category;
pub(crate) use clash::Clash;
pub(crate) use extent::{backbone_name, category_length, continues_category};
pub(crate) use reader::Written;
pub(crate) use rules::FeatureRules;
pub(crate) use states::States;
pub(crate) use unifier::Unifier;
