//! A fast path for treebank grammars: the CKY algorithm, on many spans at once.
//!
//! Earley's chart stores only what the words so far allow. Under a treebank grammar they allow nearly everything, so
//! the lists of items save little and cost much. It is then quicker to work out every span of every symbol.
//!
//! # A worked example
//!
//! ```text
//! S -> S S [0.5] | 'a' [0.5]          0 a 1 a 2 a 3 a 4
//! ```
//!
//! A *row* holds the values of one symbol over all the spans of one width. Here each value is a probability.
//!
//! ```text
//! Width  Start 0  Start 1  Start 2  Start 3
//!   1    1/2      1/2      1/2      1/2
//!   2    1/8      1/8      1/8
//!   3    1/16     1/16
//!   4    5/128
//! ```
//!
//! A span of width 3 is split as 1 + 2 or as 2 + 1. For the first split, the left children are row 1 as it stands, and
//! the right children are row 2 moved along by one place:
//!
//! ```text
//! row 3 = 0.5 × (row 1 × row 2 from start 1  +  row 2 × row 1 from start 2)
//! ```
//!
//! Each × and + there works on a whole row, place by place. That is just what a processor's vector instructions do.
//!
//! | Module | Job |
//! |---|---|
//! | `rules` | Says whether a grammar suits this path, and sorts its rules for it |
//! | `value` | The kinds of number that a row can hold |
//! | `job` | A sentence with its grammar |
//! | `layout` | Where each row lies |
//! | `plan` | The rules that the sentence can use |
//! | `table` | Fills the rows, width by width. Start reading here. |
//! | `vectors` | The inner loops |
//! | `best` | Reads the best tree off the rows |
//! | `totals` | Gets the probability and the exact count |
//!
//! This path answers two questions: which tree is best, and what all the trees come to. For a forest, or to say why a
//! sentence has no parse, the parser uses the chart.

mod best;
mod job;
mod layout;
mod plan;
mod rules;
mod table;
mod totals;
mod value;
mod vectors;

pub(crate) use job::Job;
pub(crate) use rules::BinaryRules;
pub(crate) use table::Table;
