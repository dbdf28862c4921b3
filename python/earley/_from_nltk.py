"""NLTK's grammar objects as rules. It reads them through their methods, and so needs no import of NLTK."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any

from . import _native


def _is_a(thing: object, kind: str) -> bool:
    return any(base.__name__ == kind for base in type(thing).__mro__)


def is_nonterminal(symbol: object) -> bool:
    """Whether one of a production's symbols is not a word."""
    return _is_a(symbol, "Nonterminal")


def has_features(grammar: Any) -> bool:
    """Whether a grammar's categories are feature structures."""
    if not hasattr(grammar, "productions") or not hasattr(grammar, "start"):
        raise TypeError(f"expected NLTK's CFG, PCFG or FeatureGrammar, not {type(grammar).__name__}")
    return isinstance(grammar.start(), Mapping)


class Names(dict[Hashable, str]):
    """A name for each object, made on first use. `spell` may give two objects one spelling, but no name is shared."""

    def __init__(self, spell: Callable[[Any], str]) -> None:
        super().__init__()
        self._spell = spell
        self._taken: set[str] = set()

    def __missing__(self, key: Hashable) -> str:
        name = self._spell(key)
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        self[key] = name
        return name


def numbered(prefix: str) -> Names:
    """Names that say nothing of their objects, so that no spelling can be misread."""
    names: Names = Names(lambda _: f"{prefix}{len(names)}")
    return names


def readable() -> Names:
    """Names that are their objects' own text, on one line and composed as the parser composes them."""
    from unicodedata import normalize

    return Names(lambda key: normalize("NFC", " ".join(str(key).splitlines())) or "_")


def compile_rules(grammar: Any, phrases: Names, words: Callable[[Any], str], weighted: bool) -> _native.Grammar:
    """A CFG or a PCFG. Of a rule that is repeated, the highest probability counts."""
    weights: dict[tuple[str, tuple[tuple[str, bool], ...]], float] = {}
    for production in grammar.productions():
        rhs = tuple(
            (phrases[symbol.symbol()], False) if is_nonterminal(symbol) else (words(symbol), True)
            for symbol in production.rhs()
        )
        rule = phrases[production.lhs().symbol()], rhs
        weights[rule] = max(weights.get(rule, 0.0), production.prob() if weighted else 1.0)
    start = phrases[grammar.start().symbol()]
    if all(lhs != start for lhs, _ in weights):
        # NLTK takes a start symbol with no rule. This one derives nothing either.
        weights[start, ((start, False),)] = 1.0
    rules = [(lhs, list(rhs), weight if weighted else None) for (lhs, rhs), weight in weights.items()]
    return _native.Grammar.from_rules(start, rules)


def special(category: Mapping[Any, Any], name: str) -> Any:
    """The value of NLTK's feature `*type*` or `*slash*`, or None."""
    return next((value for key, value in category.items() if getattr(key, "name", None) == name), None)


def feature_rules(grammar: Any, category: Callable[[Any], str], word: Callable[[Any], str]) -> Iterator[str]:
    """The lines of a feature grammar, with one rule for each production."""
    yield f"%start {category(grammar.start())}"
    for production in grammar.productions():
        rhs = [category(symbol) if is_nonterminal(symbol) else word(symbol) for symbol in production.rhs()]
        yield " ".join([category(production.lhs()), "->", *rhs])


def _features(structure: Mapping[Any, Any], tags: dict[int, int]) -> str:
    """The brackets and the slash of a structure. `tags` numbers the structures that its category has shown."""
    pairs = [f"{key}={_value(value, tags)}" for key, value in structure.items() if isinstance(key, str)]
    slash = special(structure, "slash")
    gap = f"/{special(slash, 'type') or ''}{_features(slash, tags)}" if isinstance(slash, Mapping) else ""
    return f"[{', '.join(pairs)}]{gap}"


def _value(value: Any, tags: dict[int, int]) -> str:
    """A feature's value. NLTK's own `repr` leaves the angle brackets off a logic term inside a set."""
    if isinstance(value, Mapping):
        if id(value) in tags:
            return f"->({tags[id(value)]})"
        tag = tags[id(value)] = len(tags) + 1
        name = special(value, "type")
        # The tag must not be taken for a tuple, and before a variable it would be.
        return f"{'' if _is_a(name, 'Variable') else f'({tag})'}{name or ''}{_features(value, tags)}"
    if isinstance(value, (tuple, list, frozenset)):
        is_joined = _is_a(value, "FeatureValueConcat") or _is_a(value, "FeatureValueUnion")
        items = (" + " if is_joined else ", ").join(_value(item, tags) for item in value)
        return f"{{{items}}}" if isinstance(value, frozenset) else f"({items})"
    return f"<{value}>" if _is_a(value, "Expression") else str(value) if _is_a(value, "Variable") else repr(value)


def grammar_text(grammar: Any) -> str:
    """The text of a grammar that has the symbols of NLTK's, under their own names."""
    phrases = readable()
    if not has_features(grammar):
        weighted = all(hasattr(production, "prob") for production in grammar.productions())
        return compile_rules(grammar, phrases, str, weighted).text()

    def category(symbol: Any) -> str:
        escaped = "".join("\\" + sign if sign in "\\> =" else sign for sign in phrases[special(symbol, "type")])
        return f"<{escaped}>{_features(symbol, {})}"

    def word(text: Any) -> str:
        return "'" + str(text).replace("'", "’") + "'" if '"' in str(text) else f'"{text}"'

    return "\n".join(feature_rules(grammar, category, word))
