"""Which word each word of a tree depends on, by the `%head` lines of the model's grammar."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import earley
from sentences import Sentence

# The head of the word that heads the whole sentence.
ROOT = -1


class Child(NamedTuple):
    label: str
    start: int
    head: int


class Dependent(NamedTuple):
    """A word's place in a tree: the largest phrase that it heads, and the phrase and word that this belongs to."""

    label: str
    parent: str
    head: int


def bare(name: str) -> str:
    return name.removeprefix("<").removesuffix(">")


class HeadTable:
    """`docs/reference/heads.md` describes the lines."""

    def __init__(self, grammar: str) -> None:
        self.searches: dict[str, list[tuple[str, set[str]]]] = defaultdict(list)
        for line in grammar.splitlines():
            if line.startswith("%head "):
                _, label, side, *groups = line.split()
                for group in groups:
                    self.searches[bare(label)].append((side, set(map(bare, group.split("|")))))
                if not groups:
                    self.searches[bare(label)].append((side, set()))

    def head_child(self, label: str, children: list[Child]) -> Child:
        from_side = {"left": children, "right": children[::-1]}
        side = "left"
        for side, names in self.searches.get(label, []):
            for child in from_side[side]:
                if child.label in names:
                    return child
        return from_side[side][0]

    def dependents(self, tree: Sentence) -> list[Dependent]:
        """One for each word."""
        found = [Dependent(tag, "", ROOT) for tag in tree.tags]
        # These are the words and phrases whose parent has not come yet, by where they start.
        waiting = {place: Child(tag, place, place) for place, tag in enumerate(tree.tags)}
        for label, start, end in tree.phrases:
            children = [waiting.pop(place) for place in range(start, end) if place in waiting]
            head = self.head_child(label, children).head
            for child in children:
                found[child.head] = Dependent(child.label, label, head)
            found[head] = Dependent(label, "", ROOT)
            waiting[start] = Child(label, start, head)
        return found


def guessed_head(label: str, children: Sequence[str]) -> int:
    """The place of the child that earley takes for the head, going by the labels' names."""
    words = [f"word{place}" for place in range(len(children))]
    rules = [f"<{label}> -> " + " ".join(f"<{child}>" for child in children)]
    rules += [f"<{child}> -> '{word}'" for child, word in zip(children, words, strict=True)]
    return earley.Grammar("\n".join(rules)).parse(words)[0].head or 0


def guessed_table(trees: list[Sentence]) -> str:
    """`%head` lines that follow earley's guesses. With these in the grammar, training and parsing use the same heads."""
    rules: Counter[tuple[str, tuple[str, ...]]] = Counter()
    for tree in trees:
        waiting = dict(enumerate(tree.tags))
        for label, start, end in tree.phrases:
            rules[label, tuple(waiting.pop(place) for place in range(start, end) if place in waiting)] += 1
            waiting[start] = label
    chances: dict[str, Counter[str]] = defaultdict(Counter)
    wins: dict[str, Counter[str]] = defaultdict(Counter)
    wins_on_the_right: Counter[tuple[str, str]] = Counter()
    for (label, children), count in rules.items():
        if len(children) > 1:
            place = guessed_head(label, children)
            head = children[place]
            chances[label].update(dict.fromkeys(children, count))
            wins[label][head] += count
            wins_on_the_right[label, head] += count * (children[:place].count(head) - children[place + 1 :].count(head))
    lines = []
    for label in sorted(wins):
        shares = {head: count / chances[label][head] for head, count in sorted(wins[label].items())}
        for head in sorted(shares, key=shares.__getitem__, reverse=True):
            side = "right" if wins_on_the_right[label, head] > 0 else "left"
            lines.append(f"%head <{label}> {side} <{head}>\n")
    return "".join(lines)
