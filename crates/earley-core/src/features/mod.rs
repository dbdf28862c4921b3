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
mod derive;
mod extent;
mod frames;
mod guide;
mod heap;
mod interned;
mod logic;
mod reader;
mod resolve;
mod rules;
mod show;
mod signature;
mod states;
mod strings;
mod unifier;
mod values;
mod vocabulary;

pub(crate) use backbone::Backbone;
pub(crate) use category::Category;
pub(crate) use clash::Clash;
pub(crate) use derive::Deriver;
pub(crate) use extent::{backbone_name, category_length, continues_category};
pub(crate) use guide::Guide;
pub(crate) use reader::Written;
pub(crate) use resolve::Resolver;
pub(crate) use rules::FeatureRules;
pub(crate) use states::States;
pub(crate) use unifier::Unifier;
