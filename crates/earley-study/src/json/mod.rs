//! JSON lines.

mod record;
mod tree;
mod writer;

pub use record::Record;
pub(crate) use writer::in_html;
pub use writer::write_json_line;
