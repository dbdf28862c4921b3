"""Answers that print themselves, and draw themselves in a notebook."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _with_exact_counts(fields: dict[str, Any]) -> dict[str, Any]:
    from decimal import Decimal

    for name in ("count", "trees", "expected"):
        if isinstance(fields.get(name), str):
            # `int` refuses text of more than 4,300 digits.
            fields[name] = float("inf") if fields[name] == "inf" else int(Decimal(fields[name]))
    return fields


def from_json(text: str) -> Any:
    """The command's JSON, with its counts as numbers."""
    import json

    return json.loads(text, object_hook=_with_exact_counts)


def escaped(text: str) -> str:
    from html import escape

    return escape(text)


class _Text:
    def __init__(self, text: str) -> None:
        self._text = text.rstrip("\n")

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return self._text


class Explanation(_Text):
    """Where a sentence's ambiguity is. It prints as `earley explain` does.

    `choices` has a dict for each, with its `kind`, its phrase and its `alternatives`.
    """

    def __init__(self, text: str, svg: str | None, choices: list[dict[str, Any]]) -> None:
        super().__init__(text)
        self._svg = svg
        self.choices = choices

    def to_svg(self) -> str:
        """The picture of the choices, as an SVG document."""
        if self._svg is None:
            raise ValueError(self._text)
        return self._svg

    def _repr_svg_(self) -> str | None:
        return self._svg

    def _repr_html_(self) -> str:
        return f"{self._svg or ''}<pre>{escaped(self._text)}</pre>"


class Lesson(_Text):
    """A textbook chart, or the steps of another parser. It prints as the command does.

    `record` has the fields of the command's JSON.
    """

    def __init__(self, text: str, record: str, pictures: list[str] | None) -> None:
        super().__init__(text)
        self.record: dict[str, Any] = from_json(record)
        self._pictures = pictures

    def _picture(self, kind: int) -> str:
        if self._pictures is None:
            raise ValueError("there is no picture of a trace, or of a chart of more than 1,000 states")
        return self._pictures[kind]

    def to_svg(self) -> str:
        """The chart as an SVG document."""
        return self._picture(0)

    def to_dot(self) -> str:
        """The chart as a Graphviz graph."""
        return self._picture(1)

    def _repr_svg_(self) -> str | None:
        return None if self._pictures is None else self.to_svg()


class Ranking(_Text):
    """The rules that compete over many sentences. It prints as `earley explain --summary` does.

    `rivals` has a dict for each pair, with its `rules`, `sentences`, `example` and, with weights, `probability`.
    """

    def __init__(self, text: str, rivals: str) -> None:
        super().__init__(text)
        self.rivals: list[dict[str, Any]] = from_json(rivals)


class Report:
    """The web page of `earley report`, as `html`."""

    def __init__(self, html: str) -> None:
        self.html = html

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to a file."""
        with open(os.fspath(path), "w", encoding="utf-8") as file:
            file.write(self.html)

    def _repr_html_(self) -> str:
        style = "width: 100%; height: 40em; border: 0"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{escaped(self.html)}"></iframe>'


class Finding(_Text):
    """What `Grammar.find_ambiguity` found. It prints as `earley check --ambiguity` does.

    `sentence` is an ambiguous one, or None. No ambiguous sentence has `searched_words` tokens or fewer. `record` has
    the fields of the command's JSON.
    """

    def __init__(self, text: str, record: str) -> None:
        super().__init__(text)
        self.record: dict[str, Any] = from_json(record)
        self.sentence: str | None = (self.record["ambiguity"] or {}).get("sentence")
        self.searched_words: int = self.record["searched_words"]

    def __bool__(self) -> bool:
        return self.sentence is not None
