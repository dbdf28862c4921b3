"""Imports run one way: between the crates, between the rooms of the core, and between the files of each folder."""

import re
from graphlib import TopologicalSorter

import pytest
from conftest import ROOT

CORE = ROOT / "crates/earley-core/src"

# In each of these folders, a module may use only those before it.
ORDERS = {
    "": "support limits syntax engine text unify grammar tokenizer parser tools derivations internal",
    "syntax": "diagnostic rules features notation precedence",
    "engine": "numbers spans lattice automaton graph chart",
    "tools": "check transform classroom language generate prefix treebank",
}

# Predict, scan and complete are the steps of one loop, and `Sets` holds the arrays of them all.
MAY_HAVE_CIRCLES = {CORE / "engine/chart"}

FOLDERS = sorted(file.parent for name in ("lib.rs", "mod.rs") for file in ROOT.glob(f"crates/*/src/**/{name}"))


def code_of(file):
    product = file.read_text(encoding="utf-8").partition("#[cfg(test)]")[0]
    return "\n".join(line.partition("//")[0] for line in product.splitlines())


def names_after(prefix, code):
    names = set(re.findall(rf"(?<![:\w]){prefix}::(\w+)", code))
    for listed in re.findall(rf"(?<![:\w]){prefix}::\{{([^;]*)\}};", code):
        names.update(re.findall(r"(?<![:\w])\w+", listed))
    return names


def uses_within(folder):
    """For each module of the folder, the others there that it names."""
    source = next(parent for parent in [folder, *folder.parents] if parent.name == "src")
    absolute = "::".join(["crate", *folder.relative_to(source).parts])
    # A name that `mod.rs` re-exports stands for the module that defines it.
    homes = {}
    if folder != source:
        for module, listed in re.findall(r"use (\w+)::([^;]*);", code_of(folder / "mod.rs")):
            homes |= dict.fromkeys(re.findall(r"\w+", listed), module)
    uses = {}
    for file in folder.rglob("*.rs"):
        parts = file.relative_to(folder).with_suffix("").parts
        if parts[0] not in ("mod", "lib", "main", "tests"):
            relative = "::".join(["super"] * (len(parts) - (parts[-1] == "mod")))
            names = names_after(absolute, code_of(file)) | names_after(relative, code_of(file))
            uses.setdefault(parts[0], set()).update(homes.get(name, name) for name in names)
    return {module: (used & uses.keys()) - {module} for module, used in uses.items()}


@pytest.mark.parametrize("room", ORDERS)
def test_the_core_imports_in_order(room):
    order, uses = ORDERS[room].split(), uses_within(CORE / room)
    assert set(order) == set(uses)
    assert any(uses.values())
    for place, module in enumerate(order):
        assert uses[module] <= set(order[:place]), module


def test_no_files_import_each_other():
    assert len(FOLDERS) > 40
    for folder in set(FOLDERS) - MAY_HAVE_CIRCLES:
        # On a circle, this raises an error that names its modules.
        TopologicalSorter(uses_within(folder)).prepare()


@pytest.mark.parametrize("face", ["earley-cli", "earley-python", "earley-wasm"])
def test_a_face_uses_only_the_front_door(face):
    assert not re.search(r"earley-(core|forest)", (ROOT / "crates" / face / "Cargo.toml").read_text(encoding="utf-8"))


def test_the_forest_uses_only_its_own_layer_of_the_core():
    for file in ROOT.glob("crates/earley-forest/src/**/*.rs"):
        assert "internal" not in names_after("earley_core", code_of(file)), file
