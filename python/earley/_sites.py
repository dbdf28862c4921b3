"""Which word each preposition attaches to."""

from __future__ import annotations

from ._answers import escaped, from_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class Sites(list["dict[str, Any]"]):
    """The rows of `earley attachments --format csv`, as a list of dicts. A notebook draws them as arcs.

    `text` has the lines that the command prints below the sentence.
    """

    def __init__(self, rows: list[dict[str, Any]], text: str, draw: Callable[[], str] | None) -> None:
        super().__init__(rows)
        self.text = text.rstrip("\n")
        self._draw = draw

    def __reduce__(self) -> tuple[Any, ...]:
        # The picture needs the forest, so a copy is the rows alone.
        return list, (list(self),)

    def to_svg(self) -> str:
        """The sentence as an SVG document, with an arc from each word to each of its sites."""
        if self._draw is None:
            raise ValueError(self.text)
        return self._draw()

    def _repr_svg_(self) -> str | None:
        return None if self._draw is None else self.to_svg()

    def _repr_html_(self) -> str:
        return f"{self._repr_svg_() or ''}<pre>{escaped(self.text)}</pre>"


def rows_of(first: dict[str, Any], attachments: str, tolerance: float) -> list[dict[str, Any]]:
    """A row for each word and site of the command's JSON. Each starts with the fields in `first`."""
    return [
        {
            **first,
            "label": word["label"],
            "position": word["position"],
            "word": word["word"],
            "object": word["object"],
            "site_position": site["position"],
            "site": site["word"],
            "site_label": site["label"],
            "probability": site["probability"],
            "rank": rank,
            "entropy": word["entropy"],
            "tolerance": tolerance,
            "possible_sites": word["possible_sites"],
            "site_tag": site["tag"],
            "site_lemma": site["lemma"],
            "object_lemma": word["object_lemma"],
            "verb": word["verb"],
            "noun": word["noun"],
            "verb_probability": word["verb_probability"],
        }
        for word in from_json(attachments)
        for rank, site in enumerate(word["sites"], 1)
    ]
