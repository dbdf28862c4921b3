//! One tree of a record: in brackets, and as nested objects.

use std::io::{self, Write};

use earley_forest::{NodeKind, Tree};

use super::writer::{string, value};

/// JSON readers recurse, and Python's gives up on a tree about 500 levels deep. The whole record would then be lost.
const DEEPEST_NESTED: usize = 400;

/// A write takes long however short it is, so the nested objects are gathered into pieces of about this size.
const BYTES_WRITTEN_AT_ONCE: usize = 4096;

pub(super) fn write(out: &mut impl Write, tree: &Tree<'_>, is_weighted: bool) -> io::Result<()> {
    let mut text = Vec::with_capacity(2 * BYTES_WRITTEN_AT_ONCE);
    out.write_all(b"{\"brackets\":")?;
    string(out, &tree.to_string())?;
    if is_weighted {
        text.extend(b",\"log_probability\":");
        value(&mut text, &tree.log_probability())?;
    }
    text.extend(b",\"tree\":");
    write_nested(out, &mut text, tree)?;
    text.push(b'}');
    out.write_all(&text)
}

/// Adds the tree to `text`, and moves what that holds to `out` whenever it has grown large.
fn write_nested(out: &mut impl Write, text: &mut Vec<u8>, tree: &Tree<'_>) -> io::Result<()> {
    if tree.preorder().len() > DEEPEST_NESTED
        && tree.preorder().any(|(depth, _)| depth > DEEPEST_NESTED)
    {
        text.extend(b"null");
        return Ok(());
    }
    let mut digits = itoa::Buffer::new();
    let mut open = 0;
    let mut is_first_child = true;
    for (depth, node) in tree.preorder() {
        if text.len() > BYTES_WRITTEN_AT_ONCE {
            out.write_all(text)?;
            text.clear();
        }
        for _ in depth..open {
            text.extend(b"]}");
            is_first_child = false;
        }
        if !is_first_child {
            text.push(b',');
        }
        let is_word = node.kind() == NodeKind::Word;
        is_first_child = !is_word;
        open = depth + usize::from(!is_word);
        if is_word {
            string(text, node.label())?;
            continue;
        }
        let span = node.span();
        text.extend(b"{\"label\":");
        string(text, node.label())?;
        text.extend(b",\"start\":");
        text.extend(digits.format(span.start).as_bytes());
        text.extend(b",\"end\":");
        text.extend(digits.format(span.end).as_bytes());
        text.extend(b",\"children\":[");
    }
    for _ in 0..open {
        text.extend(b"]}");
    }
    Ok(())
}
