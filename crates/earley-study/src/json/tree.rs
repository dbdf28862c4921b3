//! One tree of a record: in brackets, and as nested objects.

use std::io::{self, Write};

use earley_forest::{NodeKind, Tree};

use super::writer::value;

/// JSON readers recurse, and Python's gives up on a tree about 500 levels deep. The whole record would then be lost.
const DEEPEST_NESTED: usize = 400;

pub(super) fn write(out: &mut impl Write, tree: &Tree<'_>, is_weighted: bool) -> io::Result<()> {
    out.write_all(b"{\"brackets\":")?;
    value(out, &tree.to_string())?;
    if is_weighted {
        out.write_all(b",\"log_probability\":")?;
        value(out, &tree.log_probability())?;
    }
    out.write_all(b",\"tree\":")?;
    write_nested(out, tree)?;
    out.write_all(b"}")
}

fn write_nested(out: &mut impl Write, tree: &Tree<'_>) -> io::Result<()> {
    if tree.preorder().any(|(depth, _)| depth > DEEPEST_NESTED) {
        return out.write_all(b"null");
    }
    let mut open = 0;
    let mut is_first_child = true;
    for (depth, node) in tree.preorder() {
        for _ in depth..open {
            out.write_all(b"]}")?;
            is_first_child = false;
        }
        if !is_first_child {
            out.write_all(b",")?;
        }
        is_first_child = node.kind() != NodeKind::Word;
        open = depth + usize::from(is_first_child);
        if node.kind() == NodeKind::Word {
            value(out, &node.label())?;
            continue;
        }
        out.write_all(b"{\"label\":")?;
        value(out, &node.label())?;
        write!(
            out,
            ",\"start\":{},\"end\":{},\"children\":[",
            node.span().start,
            node.span().end
        )?;
    }
    for _ in 0..open {
        out.write_all(b"]}")?;
    }
    Ok(())
}
