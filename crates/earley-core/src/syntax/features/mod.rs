//! Feature structures and logic terms: how they are read, stored, unified and printed. `unify` applies them to a chart.

mod canonical;
pub(crate) mod cell;
mod extent;
pub(crate) mod heap;
mod logic;
mod reader;
pub(crate) mod rules;
pub(crate) mod show;
mod strings;
mod values;
mod vocabulary;

pub(crate) use extent::{backbone_name, category_length, continues_category};
pub(crate) use reader::Written;
pub(crate) use rules::FeatureRules;
