//! Which word each phrase attaches to, and how probably, worked out on the packed forest.
//!
//! In "saw the man with the telescope", the PP is headed by *with*. In one tree its parent is a VP headed by *saw*, and
//! in the other an NP headed by *man*. So *with* has two *sites*.
//!
//! A node of the forest does not know its head word, because its trees may differ on that. But what lies below a node
//! is independent of what lies around it, so each node has one small distribution over head words. Three passes use this:
//!
//! | Pass | Finds |
//! |---|---|
//! | `spines` | Each rule's children, one at a time, each with its rank as a head |
//! | `upward` | For the first children of a rule, the best head among them; for a constituent, its head |
//! | `downward` | For those same children, the best rank among the ones that follow them; and so who governs whom |

mod cycles;
mod downward;
mod rows;
mod sites;
mod spines;
mod tags;
mod upward;

pub use sites::{Attaching, Site};
pub use tags::WordClass;
