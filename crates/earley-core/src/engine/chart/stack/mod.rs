//! A fast path for long inputs: a stack, for as long as there is only one way forward.
//!
//! Most long inputs, such as programs and data, are not ambiguous, and the next token always settles what to do. The
//! chart's agenda and its lists of waiting items are then wasted. A shift-reduce parser needs none of them.
//!
//! # A worked example
//!
//! ```text
//! E -> E '+' T | T            0 n 1 + 2 n 3
//! T -> 'n'
//! ```
//!
//! The stack has an *entry* for each position that an unfinished rule may return to. An entry holds the items of that
//! position's set, and its *LR state* is the set of their states. A *move* says what a finished symbol does to the entry where it began.
//!
//! ```text
//! Finished  Next  Move                           The entries after it
//!                                                [0]
//! n[0,1]    +     reduce by T -> 'n'             [0]
//! T[0,1]    +     reduce by E -> T               [0]
//! E[0,1]    +     shift                          [0] [1: E -> E • '+' T]
//! +[1,2]    n     shift                          [0] [2: E -> E '+' • T]
//! n[2,3]    end   reduce by T -> 'n'             [0] [2: E -> E '+' • T]
//! T[2,3]    end   reduce by E -> E '+' T         [0]
//! E[0,3]    end   this is the root
//! ```
//!
//! A move depends only on the LR state, the symbol and the next token. So `moves` works each one out once, when it is first
//! needed. That makes the table of an SLR(1) parser, but only the part of it that the input uses.
//!
//! # The first choice
//!
//! With `E -> E '+' E`, the second `E` of `n + n + n` could both reduce and shift. That is a *choice*. The entries are then
//! filed in the chart as the sets that they are, and the chart goes on from that token to the end. The same happens where a
//! token has several edges in the lattice, or cannot come next. Elkhound (McPeak and Necula, 2004) does the like for GLR.
//!
//! The stack makes the same nodes and links as the chart would, so nothing that reads the forest can tell.

mod moves;
mod run;
mod values;

pub(super) use moves::Moves;
pub(super) use run::Stack;
pub(super) use values::Values;
