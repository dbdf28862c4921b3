"""The rules that say which phrases can move. `docs/reference/models.md` describes them."""

import json
from pathlib import Path
from typing import Any

from spans import Inventory

PENN = Path(__file__).with_name("penn-readings.json")
LISTS_OF_OTHER_NAMES = {"not_headed_by", "not_after", "free_sites", "likely_sites", "likely_words"}


def reading_rules(path: Path | None, inventory: Inventory) -> dict[str, Any] | None:
    """The rules in a file. With no file, they are those of English if the treebank has Penn's labels, and else none."""
    names = {*inventory.tags, *inventory.labels}
    if path is None and not {"NP", "VP", "PP", "NN", "IN"} <= names:
        return None

    def known(value: Any, field: str) -> Any:
        """A small treebank may lack some of Penn's labels. In a user's own file, such a label is a slip."""
        if isinstance(value, dict):
            return {name: known(part, name) for name, part in value.items()}
        if not isinstance(value, list) or field in LISTS_OF_OTHER_NAMES:
            return value
        unknown = [item for item in value if isinstance(item, str) and item not in names]
        if unknown and path is not None:
            raise ValueError(f"{path}: {field} names {unknown[0]}, which is no tag or label of the treebank")
        return [known(item, field) for item in value if item not in unknown]

    rules: dict[str, Any] = known(json.loads((path or PENN).read_text(encoding="utf-8-sig")), "")
    if path is None and not {"WHNP", "WHPP"} & names:
        # An empty list would let every clause pass for a relative one.
        rules["moves"] = [move for move in rules["moves"] if "starting_with" not in move]
    return rules
