//! Random texts that match a class or a pattern.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::Rng;
use regex_syntax::hir::{ClassUnicode, Hir, HirKind};

use crate::syntax::rules::{Pattern, pattern};

/// A repeat with no upper bound takes up to so many more turns than it must.
const MOST_EXTRA_TURNS: u32 = 3;

pub(super) fn of_pattern(pattern: &Pattern, random: &mut ChaCha8Rng) -> String {
    match pattern {
        Pattern::Class(class) => character(class, ' ', random).into_iter().collect(),
        // A token is never empty.
        Pattern::Token(expression) => (0..100)
            .map(|_| token(expression, random))
            .find(|token| !token.is_empty())
            .unwrap_or_default(),
    }
}

pub(super) fn below(end: usize, random: &mut ChaCha8Rng) -> usize {
    (random.next_u64() % end.max(1) as u64) as usize
}

/// A character of the class: printable ASCII from `lowest` on if it has any, and else one that is no control.
fn character(class: &ClassUnicode, lowest: char, random: &mut ChaCha8Rng) -> Option<char> {
    for (first, last) in [(lowest, '~'), ('¡', '\u{d7ff}'), ('\0', char::MAX)] {
        let mut preferred = pattern::range(first, last);
        preferred.intersect(class);
        let mut place = below(preferred.iter().map(|range| range.len()).sum(), random);
        for range in preferred.iter() {
            if place < range.len() {
                return (range.start()..=range.end())
                    .nth(place)
                    .or(Some(range.start()));
            }
            place -= range.len();
        }
    }
    None
}

fn token(expression: &Hir, random: &mut ChaCha8Rng) -> String {
    let mut text = String::new();
    let mut pending = vec![expression];
    while let Some(part) = pending.pop() {
        match part.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => text += &String::from_utf8_lossy(&literal.0),
            HirKind::Class(_) => text
                .extend(pattern::as_class(part).and_then(|class| character(&class, '!', random))),
            HirKind::Capture(group) => pending.push(&group.sub),
            HirKind::Concat(parts) => pending.extend(parts.iter().rev()),
            HirKind::Alternation(parts) => pending.push(&parts[below(parts.len(), random)]),
            HirKind::Repetition(repeat) => {
                // Nested repeats would multiply, so a long token takes no more turns than it must.
                let spare = if text.len() + pending.len() > 20 {
                    0
                } else {
                    repeat.max.map_or(MOST_EXTRA_TURNS, |most| {
                        MOST_EXTRA_TURNS.min(most - repeat.min)
                    })
                };
                pending.extend(std::iter::repeat_n(
                    &*repeat.sub,
                    repeat.min as usize + below(spare as usize + 1, random),
                ));
            }
        }
    }
    text
}
