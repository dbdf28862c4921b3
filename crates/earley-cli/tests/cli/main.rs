//! The real binary, run as a user would. Each test has a scratch folder in which `fixtures/` can be seen.
#![cfg(unix)]

mod batch;
mod classroom;
mod faults;
mod fixtures;
mod grammars;
mod limits;
mod manual;
mod pictures;
#[cfg(target_os = "linux")]
mod resume;
mod scratch;
mod sentences;
mod transcripts;
mod trees;
