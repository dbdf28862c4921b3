//! The numbers that trees are counted and weighed in, and equations over them.

mod count;
mod equations;
mod linear;
mod newton;
mod number;
mod scaled;
mod score;
mod summand;
mod term;
mod weight;

pub use count::{Count, ParseCountError};
pub(crate) use equations::{least_solution, sum_cycle};
pub use linear::Eliminated;
pub use newton::newton;
pub use number::Number;
pub use scaled::Scaled;
pub(crate) use score::Score;
pub(crate) use summand::{QuickCount, QuickPair, QuickWeight, Summand};
pub use term::Term;
pub(crate) use weight::Weight;
