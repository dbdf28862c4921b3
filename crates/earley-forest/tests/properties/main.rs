//! The library against an oracle that shares no code with it, on seeded random grammars.
//!
//! `PROPTEST_CASES` and `PROPTEST_RNG_SEED` give a longer or another run.

mod classroom;
mod dialects;
mod engine;
mod fast_paths;
mod features;
mod graph;
mod growth;
mod inputs;
mod language;
mod likely;
mod misuse;
mod notations;
mod oracle;
mod pictures;
mod precedence;
mod random;
mod readers;
mod robust;
mod scores;
mod search;
mod shown;
mod sites;
mod study;
mod subject;
mod views;
mod weights;
mod words;
