//! The ways to take the choices of a rule, written out.

/// The most ways that one rule may be written out as.
pub(crate) const MOST_WAYS: usize = 4096;

/// Every way to take one operand after another, given the ways to take each, unless there are too many.
pub(crate) fn in_sequence<T: Clone>(operands: &[Vec<Vec<T>>]) -> Option<Vec<Vec<T>>> {
    let mut heads = vec![Vec::new()];
    for tails in operands {
        if let [only] = &tails[..] {
            for head in &mut heads {
                head.extend_from_slice(only);
            }
        } else if heads.len() * tails.len() > MOST_WAYS {
            return None;
        } else {
            heads = heads
                .iter()
                .flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()))
                .collect();
        }
    }
    Some(heads)
}
