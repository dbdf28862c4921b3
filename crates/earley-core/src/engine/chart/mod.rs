//! The Earley chart: predict, scan, complete.
//!
//! # A worked example
//!
//! ```text
//! S  -> NP VP                  0 dogs 1 chase 2 cats 3
//! VP -> 'chase' NP
//! NP -> 'dogs' | 'cats'
//! ```
//!
//! Earley (1970) keeps a *set* of dotted rules for each position. Each has an *origin*, the position where it
//! began. On the left is what a textbook prints, and on the right what this code stores for it.
//!
//! ```text
//! Set  Dotted rule          Origin  Step      Here
//!  0   S  -> • NP VP          0     predict   the bit for S, in the predicted row of position 0
//!      NP -> • 'dogs'         0     predict   the bit for NP, which is a left corner of S
//!      NP -> • 'cats'         0     predict   the same bit
//!  1   NP -> 'dogs' •         0     scan      the nodes dogs[0,1] and NP[0,1]
//!      S  -> NP • VP          0     complete  an Item, and from it a Waiting that is filed under VP
//!      VP -> • 'chase' NP     1     predict   the bit for VP, in the row of position 1
//!  2   VP -> 'chase' • NP     1     scan      an Item, and from it a Waiting that is filed under NP
//!      NP -> • 'dogs'         2     predict   the bit for NP, in the row of position 2
//!      NP -> • 'cats'         2     predict   the same bit
//!  3   NP -> 'cats' •         2     scan      the nodes cats[2,3] and NP[2,3]
//!      VP -> 'chase' NP •     1     complete  the node VP[1,3], with the link (chase[1,2], NP[2,3])
//!      S  -> NP VP •          0     complete  the node S[0,3], with the link (NP[0,1], VP[1,3])
//! ```
//!
//! `fill` has the main loop, and is the place to start reading. At each position it takes the three steps:
//!
//! | Step | In the textbook | Here |
//! |---|---|---|
//! | `complete` | A finished rule advances each rule that awaited it | It also *opens* the predicted rules that begin with it |
//! | `predict` | Adds a dotted rule for each rule of an awaited symbol | Sets one bit for the symbol, and files who awaits it |
//! | `scan` | Moves the dot over the next word | Notes whom the word advances. The next set moves the dots, as for any child. |
//!
//! # What makes it fast
//!
//! - **A dot is a state.** All the rules of a non-terminal are one automaton, so rules that begin alike share an
//!   item. A rule with the dot at its start is never stored: the bit stands for it.
//! - **One token of lookahead.** An item or a constituent is stored only if it is *viable*: if the next token can
//!   go on with it, or follow it.
//! - **Shortest spans first.** A set is completed from its latest origin to its earliest (`agenda`). All the
//!   links of a node are then found together, and stored side by side.
//! - **Right recursion** takes Leo's shortcut (`leo`), and **empty rules** are stepped over. What the two skip is
//!   made later, if the forest needs it (`deferred`).
//! - **Only what is asked for is kept**: all links, the best ones, or just their sum (`keeper`). An outside pass over the
//!   sums finds the probable links without storing the others (`outside`).
//! - **A stack** does the work for as long as a long input has only one way forward (`stack`).
//! - **A mask**, if the lattice has one, keeps out whatever can only become a constituent that is ruled out (`span_table`).
//!
//! The chart reads a lattice of symbols, and knows nothing of text, letter case or features. The price of all this
//! is that it is not the chart that a textbook prints: `classroom` makes that one.

mod agenda;
mod anywhere;
mod best;
mod chart_values;
mod complete;
mod deferred;
mod expected;
mod fill;
mod keeper;
mod leo;
mod outside;
mod predict;
mod rows;
mod scan;
mod sets;
mod shortcut;
mod span;
mod span_table;
mod stack;
mod sums;
mod thinned;
mod touched;

pub(crate) use best::BestLinks;
pub(crate) use expected::Beginnings;
pub(crate) use keeper::{AllLinks, FewLinks, Keeper};
pub(crate) use outside::InsideWeights;
pub(crate) use sets::Sets;
pub(crate) use span_table::IndexedSpanTable;
pub(crate) use sums::Sums;
