"""Dependencies from a CoNLL-U file that has the same sentences as a treebank.

GUM's brackets are a parser's, but its dependencies are its annotators'. So the dependencies say where its prepositions and
relative clauses attach.
"""

from bisect import bisect_right
from pathlib import Path

from heads import ROOT, Dependent
from sentences import Arc, Sentence


def read_arcs(path: Path) -> list[list[Arc]]:
    """For each sentence, the arc of each word."""
    sentences: list[list[Arc]] = [[]]
    for number, line in enumerate(path.read_text(encoding="utf-8-sig").split("\n"), 1):
        cells = line.split("\t")
        if not line.strip():
            sentences.append([])
        elif cells[0].isdigit():
            if len(cells) < 8 or not cells[6].isdigit():
                raise ValueError(f"{path}:{number}: this word has no head in the seventh column")
            sentences[-1].append(Arc(int(cells[6]) - 1, cells[7]))
    return [arcs for arcs in sentences if arcs]


def add_arcs(trees: list[Sentence], path: Path) -> None:
    sentences = read_arcs(path)
    if [len(arcs) for arcs in sentences] != [len(tree.words) for tree in trees]:
        raise ValueError(f"{path} does not have the same sentences and tokens as its treebank")
    for tree, arcs in zip(trees, sentences, strict=True):
        tree.arcs = arcs


def word_at(tree: Sentence, origin: int) -> int:
    """The word that a token of the file has become a part of."""
    return bisect_right(tree.origins, origin) - 1


def universal_heads(tree: Sentence) -> list[int]:
    """Each word's head by the dependencies. That of a hyphenated word is the first that lies outside it."""
    heads = [ROOT] * len(tree.words)
    for origin, arc in reversed(list(enumerate(tree.arcs))):
        word, head = word_at(tree, origin), word_at(tree, arc.head)
        if head != word:
            heads[word] = head
    return heads


def corrected(tree: Sentence, dependents: list[Dependent]) -> list[int]:
    """Each word's head by the brackets, but by the dependencies for prepositions and relative clauses."""
    heads = [dependent.head for dependent in dependents]
    for word, origin in enumerate(tree.origins if tree.arcs else []):
        arc = tree.arcs[origin]
        is_preposition = dependents[word].label == "PP" and arc.relation in ("case", "mark") and arc.head > origin
        # In "when I was in Leeds", the noun's own dependency is that of the whole clause.
        is_preposition = is_preposition and Arc(arc.head, "cop") not in tree.arcs
        # Universal Dependencies make a preposition depend on its noun, and a copula on its predicate.
        phrase = tree.arcs[arc.head] if is_preposition or arc.relation == "cop" else arc
        kind = phrase.relation.partition(":")[0]
        is_relative = dependents[word][:2] == ("SBAR", "NP") and phrase.relation == "acl:relcl"
        is_modifier = is_relative or (is_preposition and kind in ("obl", "nmod", "acl", "advcl"))
        if is_modifier and 0 <= phrase.head < origin:
            site = penn_site(tree, dependents, phrase.head, kind in ("obl", "advcl"), heads[word])
            if site < word:
                heads[word] = site
    return heads


def penn_site(tree: Sentence, dependents: list[Dependent], origin: int, is_adverbial: bool, bracketed: int) -> int:
    """The word that the Penn Treebank would name, where the dependencies name the token at `origin`."""
    site = word_at(tree, origin)
    copulas = [word_at(tree, place) for place, arc in enumerate(tree.arcs) if arc == Arc(origin, "cop")]
    if copulas and is_adverbial:
        # The dependencies cannot say whether a phrase belongs to an adjective or to its copula, so the brackets do.
        is_adjective = tree.tags[site].startswith(("JJ", "VB"))
        return site if is_adjective and bracketed != copulas[0] else copulas[0]
    # The head of a name, or of a flat list of nouns, is its first word in the dependencies and its last in the brackets.
    is_inside_a_noun_phrase = dependents[site].label == tree.tags[site] and dependents[site].parent == "NP"
    return dependents[site].head if is_inside_a_noun_phrase else site
