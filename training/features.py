"""What the network sees of a word. `crates/earley-model/src/features.rs` does the same, and a test compares the two."""

import itertools
import unicodedata
from collections import Counter
from collections.abc import Iterable

SPELLINGS = {
    "-LRB-": "(",
    "-RRB-": ")",
    "-LSB-": "[",
    "-RSB-": "]",
    "-LCB-": "{",
    "-RCB-": "}",
    **dict.fromkeys(["``", "''", "“", "”", "„", "«", "»"], '"'),
    "`": "'",
    "‘": "'",
    "—": "--",
    "–": "--",
    "…": "...",
}
# Every word has so many features.
KINDS = 9
# No word can have these, so they mark the two ends of a sentence.
START, END = "<", ">"


def plain(word: str) -> str:
    """The word as it would be typed on a typewriter, whatever a treebank or a typesetter made of it."""
    return SPELLINGS.get(word, word).replace("’", "'").replace("\\/", "/")


def kind_of(character: str) -> str:
    if unicodedata.category(character).startswith("N"):
        return "d"
    if character.isupper():
        return "X"
    return "x" if character.islower() or character.isalpha() else character


def features(word: str) -> list[str]:
    """For "Well-made": the word, its first 3 letters, its last 1 to 4, its two parts, and its shape `Xx-x`."""
    word = plain(word)
    lower = "".join("0" if "0" <= character <= "9" else character for character in word.lower())
    shape = "".join(kind for kind, _ in itertools.groupby(map(kind_of, word)))
    first, hyphen, _ = lower.partition("-")
    last = lower.rpartition("-")[2]
    return [
        f"w:{lower}",
        f"p:{lower[:3]}",
        *(f"{length}:{lower[-length:]}" for length in (1, 2, 3, 4)),
        f"h:{first}" if hyphen else "",
        f"w:{last}" if hyphen else "",
        f"s:{shape[:6]}",
    ]


def commonest_features(words: Iterable[str], most: int) -> list[str]:
    """The features that get a row of weights. Row 0 is for all others, and is zero."""
    counts: Counter[str] = Counter()
    for word, count in Counter(words).items():
        for feature in filter(None, features(word)):
            # An ending that only one word has says nothing new, so endings count less than words.
            counts[feature] += count if feature.startswith("w:") else min(count, 1) + count // 50
    common = [feature for feature, count in counts.most_common(most - 3) if count > 1]
    return ["", START, END, *common]
