#![no_main]

use earley_forest::Notation;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| earley_fuzz::notation(Notation::Abnf, bytes));
