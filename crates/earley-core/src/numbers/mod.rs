//! The numbers that trees are counted and weighed in, and equations over them.

mod count;
mod linear;
mod newton;
mod number;
mod scaled;
mod score;

pub use count::{Count, ParseCountError};
pub use linear::Eliminated;
pub use newton::{Monomial, newton};
pub use number::Number;
pub use scaled::Scaled;
pub(crate) use score::Score;
