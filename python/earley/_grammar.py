"""A grammar, and all that can be asked of it."""

from __future__ import annotations

import operator
import os

from . import _batch, _native, _training
from ._answers import Finding, Lesson, Ranking, Report, from_json
from ._documents import Passage, offsets_of, passages
from ._errors import GrammarError, warn
from ._files import is_sentence, read_bytes, read_lines
from ._forest import Forest
from ._models import DownloadBar, full_name
from ._options import checked, limit, listed, probability, thread_count, whole_number
from ._scores import each_packed, packed
from ._slips import hint_on_grammar, hints_on_sentence
from ._surprisal import Predictor, Surprisal
from ._treebank import treebank_files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import Any, Literal, SupportsIndex

    from typing_extensions import Unpack

    from ._types import Options, PackedScores, Path, Progress, Scores, Sentence

MOST_STUDIES_KEPT = 16


class Rule:
    """One alternative of a grammar. It prints as it would be written, without its weight.

    `lhs` is its left side, and `symbols` those of its right side. `weight` and `line` may be None.
    """

    def __init__(self, text: str, lhs: str, symbols: list[str], weight: float | None, line: int | None) -> None:
        self._text = text
        self.lhs = lhs
        self.symbols = symbols
        self.weight = weight
        self.line = line

    def __repr__(self) -> str:
        return self._text


def _as_text(sentence: Sentence) -> str:
    if isinstance(sentence, str):
        return sentence
    return " ".join(token if isinstance(token, str) else f"{token[0]}/{token[1]}" for token in sentence)


class Grammar:
    """A compiled grammar, from text in any notation. It can be pickled, and shared between threads.

    Every method that takes sentences takes these options, which are the command's flags: `start`, `tokens`, `tagged`,
    `unknown`, `brackets`, `case_sensitive`, `timeout` (seconds), `max_memory` (bytes, or text such as `"200M"`), and
    `features=False` for `--no-features`. A sentence is text, which is cut into tokens, or a list of words or of
    `(word, tag)` pairs, which is taken as it is.
    """

    _model: _native.Model | None = None
    # The name of a built-in model, or the absolute path of another.
    _model_name = ""
    _all_trees = False

    def __init__(self, text: str, *, start: str | None = None, notation: str | None = None) -> None:
        if not isinstance(text, str):
            raise TypeError(f"a grammar's text is a str, not {type(text).__name__}; for a file, use Grammar.load")
        try:
            self.__setstate__((text.encode(), start, "utf-8", notation, "the grammar"))
        except GrammarError as error:
            if hint := hint_on_grammar(text):
                raise GrammarError(hint, error.line, error.column) from None
            raise
        warn(self._native.notes())

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        if self._model is None:
            return super().__reduce_ex__(protocol)
        return Grammar.from_model, (self._model_name, self._all_trees)

    def __getstate__(self) -> tuple[bytes, str | None, str | None, str | None, str]:
        return self._state

    def __setstate__(self, state: tuple[bytes, str | None, str | None, str | None, str]) -> None:
        source, start, encoding, notation, self._name = self._state = state
        self._native = _native.Grammar(source, start, encoding, notation)
        self._studies: dict[tuple[Any, ...], _native.Study] = {}

    @classmethod
    def _of(cls, source: bytes, start: str | None, encoding: str | None, notation: str | None, name: str) -> Grammar:
        grammar = cls.__new__(cls)
        grammar.__setstate__((source, start, encoding, notation, name))
        return grammar

    @classmethod
    def _of_text(cls, text: str, name: str = "the grammar") -> Grammar:
        return cls._of(text.encode(), None, "utf-8", "standard", name)

    @classmethod
    def load(
        cls, path: Path, *, start: str | None = None, encoding: str | None = None, notation: str | None = None
    ) -> Grammar:
        """Read a grammar from a file. Its encoding and notation are detected, and gzip is undone."""
        grammar = cls._of(read_bytes(path), start, encoding, notation, os.fsdecode(path))
        warn([f"{os.fsdecode(path)}: {note}" for note in grammar._native.notes()])
        return grammar

    @classmethod
    def english(cls) -> Grammar:
        """The small built-in English grammar, for trying things out."""
        return cls._of_text(_native.ENGLISH, "the built-in grammar")

    @classmethod
    def from_model(cls, model: Path = "english", all_trees: bool = False) -> Grammar:
        """A grammar whose parses are weighed by a model, for real text: `"english"`, `"english-large"` or a folder.

        A large model fetches its encoder on first use, as `earley.download` does.
        Its forests have one tree for each reading. With `all_trees`, they have all that are not very unlikely.
        Its pickle holds only the name or path, and not the model. A folder that holds no sound model raises `ValueError`.
        """
        grammar = cls.__new__(cls)
        grammar._model_name = full_name(model)
        grammar._all_trees = bool(all_trees)
        grammar._model = _native.Model(grammar._model_name, grammar._all_trees, DownloadBar())
        grammar._native = grammar._model.grammar()
        grammar._name = f"the model {os.fsdecode(model)}"
        grammar._studies = {}
        return grammar

    def _refuse_model(self, job: str) -> None:
        if self._model is not None:
            raise ValueError(_native.Model.why_not(job))

    @classmethod
    def from_nltk(cls, grammar: Any) -> Grammar:
        """The grammar of NLTK's `CFG`, `PCFG` or `FeatureGrammar`, whatever its symbols are called."""
        from ._from_nltk import grammar_text

        return cls._of_text(grammar_text(grammar))

    @classmethod
    def induce(
        cls,
        treebank: Path | Iterable[Any],
        *,
        robust: bool = False,
        drop_function_tags: bool = False,
        drop_empty: bool = False,
        parents: bool = False,
        markov: int | None = None,
        collapse_units: bool = False,
        shapes: bool = False,
        fallback: bool = False,
        skip_bad: bool = False,
        encoding: str | None = None,
    ) -> Grammar:
        """A weighted grammar from a path, a list of paths or a list of trees, as from `earley induce`."""
        steps = {
            "robust": robust,
            "drop_function_tags": drop_function_tags,
            "drop_empty": drop_empty,
            "parents": parents,
            "markov": None if markov is None else whole_number("markov", markov),
            "collapse_units": collapse_units,
            "shapes": shapes,
            "fallback": fallback,
            "skip_bad": skip_bad,
        }
        text, notes = _native.induce(treebank_files(treebank), encoding, steps)
        warn(list(dict.fromkeys(notes)))
        return cls._of_text(text)

    @property
    def start(self) -> str:
        """The start symbol."""
        return self._native.start()

    @property
    def notation(self) -> str:
        """The notation in which it was read, by the name that `notation=` takes."""
        return self._native.notation()

    @property
    def is_weighted(self) -> bool:
        """Whether the rules have weights."""
        return self._native.is_weighted()

    @property
    def has_features(self) -> bool:
        """Whether the categories have features."""
        return self._native.has_features()

    def __str__(self) -> str:
        """Text that reads back as the same grammar."""
        return self._native.text()

    def __repr__(self) -> str:
        return f"<earley.Grammar with the start symbol {self.start}>"

    def rules(self) -> list[Rule]:
        """Every rule, in written order."""
        return [Rule(*fields) for fields in self._native.rules()]

    def with_weights(self, weights: Sequence[float]) -> Grammar:
        """The same grammar with a new weight for each of its `rules()`."""
        self._refuse_model("editing")
        return self._of_text(self._native.with_weights(list(weights)).text())

    def check(self, *, left_corners: bool = False) -> dict[str, Any]:
        """The grammar's faults and figures, with the fields of `earley check --format json`."""
        self._refuse_model("editing")
        report: dict[str, Any] = from_json(self._native.check())
        return report | {"left_corners": dict(self._native.left_corners())} if left_corners else report

    def find_ambiguity(
        self,
        max_words: int | None = None,
        jobs: int | None = None,
        *,
        timeout: float = 10,
        max_memory: int | str = "2G",
    ) -> Finding:
        """Look for a shortest sentence with two trees. At a limit, the search ends with what it has."""
        self._refuse_model("editing")
        most = None if max_words is None else whole_number("max_words", max_words)
        threads = thread_count(jobs, least=1)
        study = self._study({"timeout": timeout, "max_memory": max_memory})
        return Finding(*study.find_ambiguity(most, threads, self._name))

    def sentences(self, max_words: int | None = None, **options: Unpack[Options]) -> Iterator[str]:
        """Every sentence once, the shortest first, made as it is asked for."""
        self._refuse_model("generating")
        return iter(self._study(options).sentences(limit("max_words", max_words)))

    def transform(self, to: Literal["cnf", "no-left-recursion", "nltk"]) -> Grammar:
        """Another grammar for the same sentences."""
        self._refuse_model("editing")
        return self._of_text(self._native.transformed(to).text())

    def generate(self, n: int = 10, *, seed: int = 0, max_words: int = 30) -> list[str]:
        """`n` random sentences. The command makes the same ones from the same seed."""
        self._refuse_model("generating")
        generator = _native.Generator(self._native, operator.index(seed) % 2**64, whole_number("max_words", max_words))
        return [generator.sentence() for _ in range(whole_number("n", n))]

    def _study(self, given: Any) -> _native.Study:
        """The native study for these options. It keeps its working memory, so it is kept too."""
        options = checked(given)
        key = tuple(options.values())
        study = self._studies.get(key)
        if study is None:
            grammar = self._native
            if options["start"] is not None:
                if self._model is not None:
                    raise ValueError("a model parses whole sentences, so it takes no start=")
                source, _, encoding, notation, _ = self._state
                grammar = _native.Grammar(source, options["start"], encoding, notation)
            study = _native.Study(grammar, options, self._model)
            if len(self._studies) >= MOST_STUDIES_KEPT:
                self._studies.clear()
            self._studies[key] = study
        return study

    def _forest(
        self, outcome: _native.Outcome, sentence: Sentence, line: int, options: Any, scores: PackedScores | None = None
    ) -> Forest:
        recipe = (Grammar._parse, (self, sentence if isinstance(sentence, str) else list(sentence), options, scores))
        forest = Forest(outcome, _as_text(sentence), line, self.is_weighted or scores is not None, recipe)
        forest._grammar = self._native
        if isinstance(sentence, str):
            forest._find_offsets = lambda: offsets_of(sentence, self._study(options))
        return forest

    def _parse(self, sentence: Sentence, options: Any, scores: PackedScores | None = None) -> Forest:
        study = self._study(options)
        if not self.is_weighted or self._model is not None:
            return self._forest(study.parse(sentence, "forest", scores), sentence, 1, options, scores)
        # A forest under weights may be vast, and most questions need only a part of it.
        given: Any = sentence if isinstance(sentence, str) else list(sentence)
        forest = self._forest(study.parse(given, "best", scores), given, 1, options, scores)
        forest._parse_for = lambda want: study.parse(given, want, scores)
        return forest

    def parse(
        self,
        sentence: Sentence,
        *,
        scores: Scores | None = None,
        labels: Sequence[str] | None = None,
        others: float | None = 0.0,
        **options: Unpack[Options],
    ) -> Forest:
        """Every parse of one sentence. Passing a limit raises `LimitError`, and bad marks or scores `ValueError`.

        `scores` gives constituents natural logarithms that weigh their trees: `{("NP", 0, 2): 1.5}`, or an array of the
        shape (n + 1, n + 1, len(labels)). None or `-inf` rules one out. `others` is the score of all that are not given.
        """
        given: Any = list(sentence) if hasattr(sentence, "__next__") else sentence
        forest = self._parse(given, options, packed(scores, labels, others))
        forest._has_trees()
        if self._model is not None and not isinstance(given, Passage):
            warn(hints_on_sentence(given, options.get("brackets", False)))
        return forest

    def read(
        self,
        path: Path,
        *,
        prose: bool = False,
        format: Literal["text", "markdown", "html", "subtitles", "conllu"] | None = None,
        encoding: str | None = None,
        **options: Unpack[Options],
    ) -> list[Passage]:
        """The sentences of a file, or of the text files below a folder, as the command reads them.

        `prose=True` says that plain text is in paragraphs. The format is guessed for a model, and for prose.
        """
        found, notes = passages(self._study(options), os.fspath(path), prose, format, encoding)
        warn(notes)
        return found

    def count_all(
        self,
        sentences: Iterable[Sentence],
        jobs: int | None = None,
        *,
        scores: Iterable[Scores] | None = None,
        labels: Sequence[str] | None = None,
        others: float | None = 0.0,
        progress: Progress = False,
        **options: Unpack[Options],
    ) -> list[int | float | None]:
        """The count of each sentence, from all cores or from `jobs` threads. It is None where a limit was passed.

        `progress=True` keeps a line on standard error up to date; a function is called with the number done.
        `scores` has those of each sentence, as `parse` takes them. A sentence whose scores have a fault counts None too.
        """
        each = each_packed(scores, labels, others)
        parts = _batch.answers(self._study(options), sentences, each, jobs, progress, only_counts=True)
        return [count for _, _, counts in parts for count in counts]

    def parse_all(
        self,
        sentences: Iterable[Sentence],
        jobs: int | None = None,
        *,
        scores: Iterable[Scores] | None = None,
        labels: Sequence[str] | None = None,
        others: float | None = 0.0,
        progress: Progress = False,
        **options: Unpack[Options],
    ) -> Iterator[Forest]:
        """The forest of each sentence, lazily and in order. One that passes a limit has the status `limit`."""
        each = each_packed(scores, labels, others)
        parts = _batch.answers(self._study(options), sentences, each, jobs, progress, only_counts=False)
        answered = enumerate((answer for part in parts for answer in zip(*part, strict=True)), 1)
        return (self._forest(outcome, sentence, line, options, own) for line, (sentence, own, outcome) in answered)

    def surprisal(self, sentence: Sentence, next: int = 0, **options: Unpack[Options]) -> Surprisal:
        """The surprisal of each word, with the `next` likeliest words after it."""
        self._refuse_model("surprisal")
        given = sentence if isinstance(sentence, str) else list(sentence)
        native = _native.Surprisal(self._study(options), given, whole_number("next", next))
        self._forest(native.outcome(), given, 1, options)._has_trees()  # type: ignore[arg-type]
        return Surprisal(native, _as_text(given))  # type: ignore[arg-type]

    def predictor(self, **options: Unpack[Options]) -> Predictor:
        """The same, a token at a time."""
        self._refuse_model("surprisal")
        return Predictor(self._study(options), options.get("tagged", False))

    def train(
        self,
        sentences: Iterable[Sentence],
        iterations: int = 50,
        *,
        smoothing: float = 0,
        seed: int = 0,
        jobs: int | None = None,
        progress: bool | Callable[[dict[str, Any]], object] = False,
        **options: Unpack[Options],
    ) -> Grammar:
        """The grammar with weights that are learnt from the sentences, as from `earley train`.

        `progress=True` prints each pass; a function is called with its `pass`, `log_likelihood` and `left_out`.
        """
        self._refuse_model("training")
        each = list(listed(sentences))
        if not smoothing >= 0:
            raise ValueError(f"smoothing must be at least 0, not {smoothing}")
        plan = {
            "iterations": whole_number("iterations", iterations),
            "smoothing": smoothing,
            "seed": operator.index(seed) % 2**64,
            "jobs": thread_count(jobs),
        }
        return self._of_text(_training.run(self._study(options), each, plan, progress).text())

    def test(self, lines: Path | Iterable[str], **options: Unpack[Options]) -> list[dict[str, Any]]:
        """Run a test file, or a list of its lines. Each gives a dict with `sentence`, `expected`, `count`, `passed`."""
        study = self._study(options)
        given, notes = read_lines(lines) if isinstance(lines, (str, os.PathLike)) else (listed(lines), [])
        warn(notes)
        cases = ((number, line) for number, line in enumerate(given, 1) if is_sentence(line))
        return [from_json(study.test(line)) | {"line": number} for number, line in cases]

    def summary(
        self,
        sentences: Iterable[Sentence],
        label: str | None = None,
        *,
        min_probability: float | None = None,
        scores: Iterable[Scores] | None = None,
        labels: Sequence[str] | None = None,
        others: float | None = 0.0,
        progress: Progress = False,
        **options: Unpack[Options],
    ) -> Ranking:
        """The rules that compete most often in these sentences, as from `earley explain --summary`."""
        least = None if min_probability is None else probability(min_probability)
        summary = _native.Summary(self._native, self._name, label, least)
        for forest in self.parse_all(
            sentences, scores=scores, labels=labels, others=others, progress=progress, **options
        ):
            summary.rank(forest._outcome, forest.sentence)
        return Ranking(*summary.ranking())

    def report(
        self,
        sentences: Iterable[Sentence],
        *,
        scores: Iterable[Scores] | None = None,
        labels: Sequence[str] | None = None,
        others: float | None = 0.0,
        progress: Progress = False,
        **options: Unpack[Options],
    ) -> Report:
        """One web page on these sentences, as from `earley report`."""
        summary = _native.Summary(self._native, self._name, None, 0)
        forests = self.parse_all(sentences, scores=scores, labels=labels, others=others, progress=progress, **options)
        for line, forest in enumerate(forests, 1):
            summary.report(forest._outcome, forest.sentence, line)
        return Report(summary.page())

    def evaluate(
        self,
        gold: Path | Iterable[Any],
        *,
        consensus: bool = False,
        max_words: int | None = None,
        encoding: str | None = None,
        progress: Progress = False,
        **options: Unpack[Options],
    ) -> dict[str, float]:
        """Parse the words of gold trees and score the result, with the fields of `earley evaluate --format json`."""
        trees = _native.GoldTrees(treebank_files(gold), encoding)
        warn(trees.notes())
        most = limit("max_words", max_words)

        def report(done: int, total: int) -> None:
            _batch.Meter(progress, total).show(done, is_last=done == total)

        options["tokens"] = "whitespace"
        scores: dict[str, float] = from_json(trees.evaluate(self._study(options), most, consensus, report))
        return scores

    def chart(self, sentence: str, *, scan: Literal["tags", "words"] = "tags", **options: Unpack[Options]) -> Lesson:
        """The textbook's Earley chart for one sentence."""
        self._refuse_model("teaching")
        if options.get("brackets"):
            raise ValueError("a chart shows all the parser's work, so it takes no marks")
        return Lesson(**self._study(options).chart(sentence, scan))

    def trace(
        self,
        sentence: str,
        algorithm: Literal["top-down", "left-corner", "shift-reduce", "cyk"],
        *,
        max_steps: int = 10_000,
        **options: Unpack[Options],
    ) -> Lesson:
        """The steps of another classic parser on one sentence."""
        self._refuse_model("teaching")
        if options.get("brackets") or options.get("tagged") or options.get("unknown"):
            raise ValueError("a trace reads plain words, so it takes no brackets, tagged or unknown")
        return Lesson(**self._study(options).trace(sentence, algorithm, whole_number("max_steps", max_steps)))
