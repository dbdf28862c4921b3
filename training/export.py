"""Writes a model folder. `docs/reference/models.md` describes the format."""

import json
import zlib
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import safetensors.torch
import torch
from encoder import Adapted
from large import Large
from loop import batches
from sentences import Sentence
from sites import SiteScorer
from spans import Inventory
from student import Student
from torch import Tensor, nn

SENTENCES_FOR_SMOOTHING = 300


@dataclass(frozen=True)
class Balance:
    """How the network's scores and the grammar's weights make a tree's log weight."""

    # What a label's score is multiplied by, and what is then added to it.
    span_weight: float = 0.5
    span_bonus: float = 0.0
    tag_weight: float = 1.0
    # The powers to which the rules' weights, and the probabilities of a phrase's sites, are raised.
    grammar_weight: float = 0.2
    site_weight: float = 1.0


def in_bytes(name: str, matrix: Tensor) -> dict[str, Tensor]:
    """A matrix as whole numbers from -127 to 127, with a scale for each row. The matrix itself is rounded in the same
    way, so that the network agrees with its file."""
    scales = matrix.abs().amax(dim=1).clamp(min=1e-12) / 127
    weights = (matrix / scales[:, None]).round().to(torch.int8)
    matrix.copy_(weights * scales[:, None])
    return {f"{name}.weights": weights, f"{name}.scales": scales}


def linear_layers(prefix: str, scorer: nn.Module) -> dict[str, Tensor]:
    tensors: dict[str, Tensor] = {}
    for name, layer in scorer.named_children():
        tensors |= in_bytes(prefix + name, layer.get_parameter("weight"))
        tensors[f"{prefix}{name}.bias"] = layer.get_parameter("bias").clone()
    return tensors


@torch.no_grad()
def site_tensors(scorer: SiteScorer) -> dict[str, Tensor]:
    return linear_layers("sites.", scorer) | {"sites.distances": scorer.distances.clone()}


@torch.no_grad()
def student_tensors(student: Student) -> dict[str, Tensor]:
    student.embeddings.weight.copy_(student.vectors_of_features())
    student.projection.weight.zero_()
    tensors = in_bytes("embeddings", student.embeddings.weight) | linear_layers("", student.scorer)
    for number, layer in enumerate(student.layers):
        for direction, ending in (("forward", "l0"), ("backward", "l0_reverse")):
            for part, kind in (("input", "ih"), ("memory", "hh")):
                name = f"layers.{number}.{direction}.{part}"
                tensors |= in_bytes(name, layer.get_parameter(f"weight_{kind}_{ending}"))
                tensors[f"{name}.bias"] = layer.get_parameter(f"bias_{kind}_{ending}").clone()
    return tensors


def sizes_of_inputs(large: Large, matrices: list[Adapted], sentences: list[Sentence]) -> dict[nn.Module, Tensor]:
    """For each matrix, how large each of its inputs gets. The fourth power stresses the largest, but not one alone."""
    sums: dict[nn.Module, Tensor] = {matrix: torch.zeros(matrix.weight.shape[1]) for matrix in matrices}

    def add(matrix: nn.Module, inputs: tuple[Tensor, ...]) -> None:
        # Each row is rounded by itself, so only an input's size beside the others of its row matters.
        sums[matrix] += (inputs[0] / inputs[0].abs().amax(1, keepdim=True).clamp(min=1e-6)).pow(4).sum(0)

    hooks = [matrix.register_forward_pre_hook(add) for matrix in matrices]
    for batch in batches(sentences[:: max(1, len(sentences) // SENTENCES_FOR_SMOOTHING)], 1000):
        large.states([sentence.words for sentence in batch])
    for hook in hooks:
        hook.remove()
    return {matrix: total**0.25 for matrix, total in sums.items()}


@torch.no_grad()
def large_tensors(large: Large, sentences: list[Sentence]) -> dict[str, Tensor]:
    """The adapter and the scorers. `crates/earley-model/src/transformer/bytes.rs` says what the smoothing is for."""
    tensors = linear_layers("", large.scorer) | site_tensors(large.sites)
    matrices = {name: part for name, part in large.encoder.named_modules() if isinstance(part, Adapted)}
    for name, matrix in matrices.items():
        if len(matrix.down):
            tensors |= in_bytes(f"{name}.down", matrix.down) | in_bytes(f"{name}.up", matrix.up)
    inputs = sizes_of_inputs(large, list(matrices.values()), sentences)
    for name, matrix in matrices.items():
        weights = (matrix.weight + matrix.up @ matrix.down).norm(4, dim=0)
        smoothing = (inputs[matrix].clamp(min=1e-6) / weights.clamp(min=1e-6)).sqrt()
        tensors[f"{name}.smoothing"] = (smoothing / smoothing.median()).clamp(0.1, 100)
    return tensors


def write_folder(folder: Path, files: dict[str, bytes], inventory: Inventory, fields: dict[str, Any]) -> None:
    """A model with no rules for readings has format 1."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    description = {
        "format": 2 if fields["readings"] else 1,
        "tags": inventory.tags,
        "labels": inventory.labels,
        "chains": [chain.nonzero().flatten().tolist() for chain in inventory.chains.T if chain.any()],
        "checksums": {name: zlib.crc32(content) for name, content in files.items()},
        "normal_words": True,
        **asdict(Balance()),
        **{name: value for name, value in fields.items() if value is not None},
    }
    write_description(folder, description)


def write_model(
    folder: Path, student: Student, inventory: Inventory, grammar: str, readings: dict[str, Any] | None = None
) -> None:
    # Only readings have a use for a site scorer.
    tensors = student_tensors(student) | (site_tensors(student.sites) if readings else {})
    files = {
        "weights.safetensors": safetensors.torch.save(tensors),
        "features.txt": "".join(feature + "\n" for feature in student.known).encode(),
        "grammar.pcfg": grammar.encode(),
    }
    write_folder(folder, files, inventory, {"layers": len(student.layers), "readings": readings})


def write_large_model(
    folder: Path, large: Large, inventory: Inventory, grammar: str, readings: dict[str, Any], trees: list[Sentence]
) -> None:
    weights = safetensors.torch.save(large_tensors(large, trees))
    fields = {"layers": len(large.encoder.layers), "encoder": large.encoder.description, "readings": readings}
    write_folder(folder, {"weights.safetensors": weights, "grammar.pcfg": grammar.encode()}, inventory, fields)


def write_description(folder: Path, description: dict[str, Any]) -> None:
    """Each field gets a line of its own, and so does each rule for readings, since people may edit those."""

    def written(value: object, indent: str, is_open: bool) -> str:
        inner = indent + "  "
        if isinstance(value, dict) and is_open:
            items = [f"{json.dumps(name)}: {written(part, inner, name != 'checksums')}" for name, part in value.items()]
            return "{\n" + ",\n".join(inner + item for item in items) + f"\n{indent}}}"
        if isinstance(value, list) and any(isinstance(item, dict) for item in value):
            return "[\n" + ",\n".join(inner + json.dumps(item) for item in value) + f"\n{indent}]"
        return json.dumps(value)

    (folder / "model.json").write_bytes((written(description, "", True) + "\n").encode())


def write_balance(folder: Path, balance: Balance) -> None:
    write_description(folder, json.loads((folder / "model.json").read_text(encoding="utf-8")) | asdict(balance))
