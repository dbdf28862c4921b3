"""Every parse of one sentence."""

from __future__ import annotations

import operator
from itertools import islice

from . import _native
from ._answers import Explanation, escaped, from_json
from ._documents import Passage
from ._errors import LimitError, Problem, warn
from ._options import LARGEST, limit, probability, whole_number
from ._search import compiled, doubts, rows_of_matches
from ._sites import Sites, rows_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any

    from ._native import Tree


class Forest:
    """Every parse of one sentence, from `Grammar.parse`.

    Having no parse is an answer: the forest is then false, its count is 0, and it has no trees.
    """

    def __init__(self, outcome: _native.Outcome, sentence: str, line: int, is_weighted: bool, recipe: Any) -> None:
        self._first = outcome
        # If this is set, the first outcome holds only a best tree, and the others are made when they are needed.
        self._parse_for: Callable[[str], _native.Outcome] | None = None
        self._others: dict[str, _native.Outcome] = {}
        self._find_offsets: Callable[[], list[tuple[int, int]]] | None = None
        self._line = line
        self._grammar: _native.Grammar | None = None
        self._is_weighted = is_weighted
        # A function and its arguments that give this forest again, for pickling.
        self._recipe: tuple[Callable[..., Forest], tuple[Any, ...]] = recipe
        self.sentence = sentence

    def _outcome_for(self, want: str) -> _native.Outcome:
        """An outcome that holds enough for one kind of question."""
        if self._parse_for is None or self._first.status() != "ok":
            return self._first
        outcome = self._others.get(want) or self._parse_for(want)
        if problem := outcome.problem():
            raise LimitError(problem[0])
        return self._others.setdefault(want, outcome)

    @property
    def _outcome(self) -> _native.Outcome:
        return self._outcome_for("forest")

    def __reduce__(self) -> tuple[Any, ...]:
        return *self._recipe, {"_line": self._line}

    @property
    def status(self) -> str:
        """`ok`, `no-parse` or `unknown-word`; in a batch also `limit` or `refused`."""
        return self._first.status()

    @property
    def error(self) -> Problem | None:
        """Why there are no trees, or None if there are some."""
        details = self._first.problem()
        if details is None:
            return None
        problem = Problem(details[0])
        problem.message, problem.position, problem.expected, problem.unknown = details
        return problem

    @property
    def is_pruned(self) -> bool:
        """Whether a model left out the constituents that it finds very unlikely."""
        return self._first.is_pruned()

    @property
    def is_reparsed(self) -> bool:
        """Whether no reading fitted the marks, so that the model parsed the sentence again to find some that do."""
        return self._first.is_reparsed()

    @property
    def tokens(self) -> list[str]:
        """The tokens that were parsed. Positions are the gaps between them, from 0."""
        return self._first.tokens()

    @property
    def offsets(self) -> list[tuple[int, int]] | None:
        """Where each token starts and ends, in characters: in its file if the sentence is a `Passage`, else in the sentence.

        It is None if the sentence was given as a list of tokens.
        """
        if self._find_offsets is None:
            return None
        return self._find_offsets() if self.tokens else []

    @property
    def _is_answered(self) -> bool:
        return self.status not in ("limit", "refused")

    def _has_trees(self) -> bool:
        """Whether there are any. If that is not known, raise why."""
        if not self._is_answered:
            raise (LimitError if self.status == "limit" else ValueError)(str(self.error))
        return bool(self)

    @property
    def count(self) -> int | float | None:
        """The exact number of trees, or `math.inf`. It is None for a sentence of a batch that was not answered."""
        return self._outcome_for("probability").count() if self._is_answered else None

    @property
    def log_probability(self) -> float | None:
        """The natural logarithm of the sum of the trees' weights. It is None without weights, or with no answer."""
        if not (self._is_weighted and self._is_answered):
            return None
        return self._outcome_for("probability").log_probability()

    @property
    def entropy(self) -> float | None:
        """The entropy of the trees, in bits. It is None if there are none, or their weights give no probabilities."""
        return self._outcome_for("posterior").entropy() if self._is_answered else None

    @property
    def cycle(self) -> str | None:
        """A cycle that makes the count infinite, in words."""
        return self._outcome.cycle()

    def __bool__(self) -> bool:
        return self.status == "ok"

    def __iter__(self) -> Iterator[Tree]:
        return self.trees()

    def trees(self) -> Iterator[Tree]:
        """The trees, made as they are asked for. With weights, the likeliest come first.

        With a cycle, these are the ones that do not go round it.
        """
        return self._outcome.trees() if self._has_trees() else iter(())

    def __getitem__(self, index: int) -> Tree:
        """The tree at this place of `trees()`. The index may be of any size, and counts from the end if negative.

        With weights, `forest[0]` is the best tree. Only the first 100,000 indexes go by weight: the other trees follow
        in a fixed order that is not that of `trees()`.
        """
        place = operator.index(index)
        count = self._outcome.count()
        if isinstance(count, float):
            if not 0 <= place < LARGEST:
                raise IndexError("among infinitely many trees, only the first can be reached")
            tree = next(islice(self.trees(), place, None), None)
        else:
            place += count if place < 0 else 0
            tree = self._outcome.nth(place + 1) if 0 <= place < count else None
        if tree is None:
            raise IndexError("the forest has no tree with that index")
        return tree

    def _origin(self) -> dict[str, Any]:
        """The first cells of each of its rows."""
        sentence = self.sentence
        if isinstance(sentence, Passage):
            return {"file": sentence.file, "line": sentence.line, "number": sentence.number, "sentence": str(sentence)}
        return {"file": None, "line": self._line, "sentence": str(sentence)}

    def _require_weights(self, what: str) -> None:
        if not self._is_weighted:
            raise ValueError(f"{what} needs a grammar with weights, such as VP -> V NP [0.6]")

    def sample(self, n: int = 1, seed: int = 0, *, weighted: bool = False) -> list[Tree]:
        """`n` trees drawn with replacement: uniformly, or by their probability. The command draws the same ones."""
        draws, seed = whole_number("n", n), operator.index(seed) % 2**64
        if weighted:
            self._require_weights("a weighted sample")
        return list(self._outcome.sample(draws, seed, weighted)) if self._has_trees() else []

    def best(self, n: int = 1) -> list[Tree]:
        """The `n` best trees by weight, the best first."""
        most = whole_number("n", n)
        self._require_weights("best")
        outcome = self._first if most == 1 else self._outcome
        return list(outcome.best(most)) if self._has_trees() else []

    def consensus(self) -> Tree | None:
        """The tree whose brackets are expected to score best, or None if there are no trees."""
        self._require_weights("consensus")
        return next(self._outcome_for("posterior").consensus()) if self._has_trees() else None

    def meanings(self, feature: str = "SEM") -> list[dict[str, Any]]:
        """Each distinct `value` of the root's feature with its number of `trees`, the commonest first."""
        meanings: list[dict[str, Any]] = from_json(self._outcome.meanings(feature)) if self._has_trees() else []
        return meanings

    def fragments(self) -> list[dict[str, Any]]:
        """If there is no parse, the fewest phrases that cover the sentence. Each is a dict of `label`, `start`, `end`
        and `tree`. For a word that is in no phrase, `label` and `tree` are None."""
        if self._has_trees():
            return []
        return [
            {"label": None if tree is None else tree.label, "start": start, "end": end, "tree": tree}
            for start, end, tree in self._outcome.fragments()
        ]

    def require(self, start: int, end: int, label: str | None = None) -> Forest:
        """The forest of the trees that have a constituent over exactly this span, with this label if one is given."""
        return self._narrowed(start, end, label, False)

    def forbid(self, start: int, end: int, label: str | None = None) -> Forest:
        """The forest of the trees that have no such constituent."""
        return self._narrowed(start, end, label, True)

    def _narrowed(self, start: int, end: int, label: str | None, is_negative: bool) -> Forest:
        if not 0 <= operator.index(start) < operator.index(end) <= len(self.tokens):
            raise ValueError(f"a span must cover a token, between positions 0 and {len(self.tokens)}")
        if not self._has_trees():
            return self
        outcome = self._outcome.narrowed(start, end, label, is_negative)
        return self._derived(outcome, (Forest._narrowed, (self, start, end, label, is_negative)))

    def likely(self, min_probability: float = 0.01) -> Forest:
        """The forest of the trees in which every constituent is at least so probable, or is in the best tree."""
        least = probability(min_probability)
        if not self._has_trees():
            return self
        return self._derived(self._outcome.likely(least), (Forest.likely, (self, least)))

    def _derived(self, outcome: _native.Outcome, recipe: Any) -> Forest:
        """A forest of some of these trees. If making it passed a limit, that is raised."""
        forest = Forest(outcome, self.sentence, self._line, self._is_weighted, recipe)
        forest._find_offsets, forest._grammar = self._find_offsets, self._grammar
        forest._has_trees()
        return forest

    def sites(
        self, label: str | Iterable[str] = "PP", *, sites: int | None = None, min_probability: float | None = None
    ) -> Sites:
        """A dict for each preposition and each word that it may attach to, with the columns of `attachments`' CSV.

        `label` is the kind of phrase, or several. `sites=1` keeps each word's likeliest site. Sites less probable than
        `min_probability` are left out; by default it is 0.01 with weights, but 0 without and for a model's readings.
        """
        labels = [label] if isinstance(label, str) else list(dict.fromkeys(label))
        most = limit("sites", sites, least=1)
        least = None if min_probability is None else probability(min_probability)
        if not self._has_trees():
            return Sites([], f"{self.sentence}: {self.error}", None)
        found = self._outcome_for("forest" if least == 0 else "posterior").sites(labels, most, least)
        first = self._origin() | {"status": self.status}
        return Sites(rows_of(first, found.json(), found.tolerance()), found.text(), found.svg)

    def search(self, pattern: str, *, min_probability: float | None = None) -> list[dict[str, Any]]:
        """A dict for each match of a Tregex pattern, with its probability and the other columns of `search`'s CSV.

        Less probable matches than `min_probability` are left out. Its default is the same as for `sites`.
        """
        native = compiled(pattern)
        least = None if min_probability is None else probability(min_probability)
        if not self._has_trees():
            return []
        if self._grammar is not None:
            warn(doubts(native, self._grammar))
        return rows_of_matches(self._origin(), pattern, *self._outcome_for("posterior").search(native, least))

    def attachments(self, label: str | None = None, *, min_probability: float = 0) -> list[dict[str, Any]]:
        """A dict for each phrase and each parent that it can have, with the columns of `explain --format csv`."""
        if not self._has_trees():
            return []
        first = self._origin() | {"count": self.count}
        return self._outcome.attachments(first, label, probability(min_probability))

    def constituents(self, label: str | None = None, *, min_probability: float = 0) -> list[dict[str, Any]]:
        """A dict for each phrase, with its label, span and text, and the trees that hold it."""
        return self._outcome.constituents(label, probability(min_probability)) if self._has_trees() else []

    def explain(self, label: str | None = None, *, min_probability: float | None = None) -> Explanation:
        """The choices on which the trees differ, the most doubtful first.

        Less probable ones than `min_probability` are left out. By default it is 0.01, but 0 for a model's readings.
        """
        if not self._has_trees():
            return Explanation(f"{self.sentence}: {self.error}", None, [])
        least = None if min_probability is None else probability(min_probability)
        text, svg, choices = self._outcome.explain(label, least)
        return Explanation(f"{self.sentence}: {self._size()}\n{text}", svg, from_json(choices))

    def _view(
        self, format: str, span: tuple[int, int] | None, ambiguous_only: bool, max_nodes: int, highlight: int | None
    ) -> str:
        if highlight is not None and operator.index(highlight) < 0:
            raise ValueError("highlight is the index of a tree, from 0")
        number = None if highlight is None else highlight + 1
        part = None if span is None else (whole_number("span", span[0]), whole_number("span", span[1]))
        return self._outcome.view(format, part, ambiguous_only, whole_number("max_nodes", max_nodes), number)

    def to_svg(
        self,
        *,
        span: tuple[int, int] | None = None,
        ambiguous_only: bool = False,
        max_nodes: int = 1000,
        highlight: int | None = None,
    ) -> str:
        """The packed forest as an SVG document. `highlight` marks the tree with that index.

        Of a model's readings it draws as many of the likeliest as are easy to read. `likely(0).to_svg()` draws them all.
        """
        return self._view("svg", span, ambiguous_only, max_nodes, highlight)

    def to_dot(
        self,
        *,
        span: tuple[int, int] | None = None,
        ambiguous_only: bool = False,
        max_nodes: int = 1000,
        highlight: int | None = None,
    ) -> str:
        """The packed forest as a Graphviz graph."""
        return self._view("dot", span, ambiguous_only, max_nodes, highlight)

    def to_dict(self) -> dict[str, Any]:
        """The packed forest as its `roots` and `nodes`, as in the command's JSON."""
        packed: dict[str, Any] = from_json(self._view("json", None, False, LARGEST, None))
        return packed

    def _size(self) -> str:
        count = self._outcome_for("probability").abbreviated_count()
        return {"1": "1 tree", "inf": "infinitely many trees"}.get(count, f"{count} trees")

    def __repr__(self) -> str:
        pruned = ", pruned" if self.is_pruned else ""
        return f"<earley.Forest of {self.sentence[:200]!r}: {self._size() if self else self.error}{pruned}>"

    def _picture(self) -> str | None:
        try:
            return self._outcome.picture()
        except (LimitError, ValueError):
            return None

    def _repr_svg_(self) -> str | None:
        return self._picture() if self else None

    def _repr_html_(self) -> str | None:
        return self._picture() if self else f"<pre>{escaped(str(self.error))}</pre>{self._picture() or ''}"
