//! Prefix probabilities: the weight of all the sentences that start with given words (Stolcke, 1995).
//!
//! Take a tree of such a sentence, and the path from its root to the last of those words. All that hangs to the left
//! of the path has been read, and the chart has summed it. All that hangs to the right may be anything, and its sum
//! depends on the grammar alone (`model`). So at each position the parser works out the *forward weight* of each
//! non-terminal: the sum over the paths down to it, with all that hangs from them (`forward`). A word's prefix
//! probability is its own forward weight.

mod forward;
mod long_words;
mod model;
mod parser;

pub use model::PrefixModel;
pub use parser::PrefixParser;
