//! The quick check, which rules out most unifications before they are tried.

use crate::syntax::features::cell::{self, CellKind, HeapCell};
use crate::syntax::features::rules::{CHECKED_FEATURES, FeatureRules};

/// The atoms of a category's most used features, each squeezed to a byte, with 0 for no atom.
pub(super) type QuickCheck = [u8; CHECKED_FEATURES];

/// The quick check of one root of a canonical form.
pub(super) fn quick_check(features: &FeatureRules, form: &[HeapCell], root: usize) -> QuickCheck {
    let structure = cell::roots(form).get(root).and_then(|root| root.offset());
    of_pairs(
        features,
        structure.map_or(&[][..], |offset| cell::node(form, offset).1),
        |value| name_of_nested(form, value).unwrap_or(value),
    )
}

/// A nested category is checked by its name. If that differs from an atom, then so does the category.
fn name_of_nested(form: &[HeapCell], value: HeapCell) -> Option<HeapCell> {
    match cell::node(form, value.offset()?) {
        (CellKind::Structure, &[HeapCell::TYPE, name, ..]) => Some(name),
        _ => None,
    }
}

/// What two quick checks agree on. Whatever clashes with that clashes with both.
pub(super) fn common(a: &QuickCheck, b: &QuickCheck) -> QuickCheck {
    std::array::from_fn(|place| if a[place] == b[place] { a[place] } else { 0 })
}

/// The quick check of a structure's features and values. `bound_to` says what a value has become.
#[inline]
pub(super) fn of_pairs(
    features: &FeatureRules,
    pairs: &[HeapCell],
    bound_to: impl Fn(HeapCell) -> HeapCell,
) -> QuickCheck {
    let mut quick_check = [0; CHECKED_FEATURES];
    for &[feature, value] in pairs.as_chunks::<2>().0 {
        let value = bound_to(value);
        if let (Some(place), None) = (features.checked[feature.id() as usize], value.offset()) {
            quick_check[place as usize] = (value.as_compared().id() % 255) as u8 + 1;
        }
    }
    quick_check
}

/// Most unifications that would fail, fail here. It has no branch, so it compiles to a few vector operations.
#[inline]
pub(super) fn surely_clash(a: &QuickCheck, b: &QuickCheck) -> bool {
    a.iter()
        .zip(b)
        .fold(0, |clash, (&x, &y)| clash | x.min(y).min(x ^ y))
        != 0
}
