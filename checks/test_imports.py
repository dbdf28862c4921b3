"""Imports run one way, between the crates and between the top-level modules of each."""

import re
from graphlib import TopologicalSorter

import pytest
from conftest import ROOT

CRATES = sorted(ROOT.glob("crates/*/src"))


def modules_used(source):
    product = source.partition("#[cfg(test)]")[0]
    code = "\n".join(line.partition("//")[0] for line in product.splitlines())
    used = set(re.findall(r"crate::([a-z_]+)", code))
    for listed in re.findall(r"crate::\{([^;]*)\};", code):
        used.update(re.findall(r"(?<![:\w])[a-z_]+", listed))
    return used


@pytest.mark.parametrize("crate", CRATES, ids=lambda source: source.parent.name)
def test_no_modules_import_each_other(crate):
    uses = {}
    for file in crate.rglob("*.rs"):
        module = file.relative_to(crate).parts[0].removesuffix(".rs")
        uses.setdefault(module, set()).update(modules_used(file.read_text(encoding="utf-8")) - {module})
    assert any(uses.values())
    # On a circle, this raises an error that names its modules.
    TopologicalSorter(uses).prepare()


def test_the_command_uses_only_the_front_door():
    for file in ROOT.glob("crates/earley-cli/src/**/*.rs"):
        assert not re.search(r"earley_(core|forest)::", file.read_text(encoding="utf-8")), file
