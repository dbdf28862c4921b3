//! The files of `english-large`. They have a crate of their own because a crate may hold at most 10 MB.
//!
//! Depend on `earley-study`, whose `Model::english_large` loads them.

/// `model.json`.
pub static DESCRIPTION: &[u8] = include_bytes!("../model/model.json");
/// `grammar.pcfg`.
pub static GRAMMAR: &[u8] = include_bytes!("../model/grammar.pcfg");
/// `weights.safetensors`: the adapter and the scorers.
pub static WEIGHTS: &[u8] = include_bytes!("../model/weights.safetensors");
