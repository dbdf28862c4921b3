"""What the network sees of a word. `crates/earley-model/src/features.rs` defines it, for training and for parsing alike."""

from collections import Counter
from collections.abc import Iterable

from earley._native import Model

features = Model.features
# The word as it would be typed on a typewriter, whatever a treebank or a typesetter made of it.
plain = Model.plain
# No word has more features than this.
MOST_FEATURES = 9
# No word can have these, so they mark the two ends of a sentence.
START, END = "<", ">"
DIRECTIONS_OF_QUOTES = ["q:opens", "q:closes"]


def commonest_features(words: Iterable[str], most: int, other_words: Iterable[str] = ()) -> dict[str, int]:
    """The features that get a row of weights, and how often each word among them occurs. Row 0 is for all others, and is
    zero. `other_words` get rows although the text may lack them."""
    counts: Counter[str] = Counter()
    for word, count in Counter(words).items():
        for feature in features(word):
            # An ending that only one word has says nothing new, so endings count less than words.
            counts[feature] += count if feature.startswith("w:") else 1 + count // 50
    worth = counts.copy()
    worth.update({features(word)[0]: 3 for word in other_words})
    always = ["", START, END, *DIRECTIONS_OF_QUOTES]
    common = [feature for feature, count in worth.most_common() if count > 1 and feature not in always]
    return {feature: counts[feature] for feature in [*always, *common][:most]}
