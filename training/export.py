"""Writes a model folder. `docs/guides/training.md` describes the format."""

import json
import zlib
from dataclasses import asdict, dataclass
from pathlib import Path

import safetensors.torch
import torch
from spans import Inventory
from student import Student
from torch import Tensor

FORMAT = 1


@dataclass(frozen=True)
class Balance:
    """How the network's scores and the grammar's weights make a tree's log weight."""

    # What a label's score is multiplied by, and what is then added to it.
    span_weight: float = 0.5
    span_bonus: float = 0.0
    tag_weight: float = 1.0
    # The power to which the rules' weights are raised.
    grammar_weight: float = 0.2


def in_bytes(name: str, matrix: Tensor) -> dict[str, Tensor]:
    """A matrix as whole numbers from -127 to 127, with a scale for each row."""
    scales = matrix.abs().amax(dim=1).clamp(min=1e-12) / 127
    return {f"{name}.weights": (matrix / scales[:, None]).round().to(torch.int8), f"{name}.scales": scales}


@torch.no_grad()
def tensors_of(student: Student) -> dict[str, Tensor]:
    """The weights as they are stored. The student's own are rounded in the same way, so that the two agree."""
    matrices = {"embeddings": student.embeddings.weight}
    tensors = {}
    for number, layer in enumerate(student.layers):
        for direction, ending in (("forward", "l0"), ("backward", "l0_reverse")):
            name = f"layers.{number}.{direction}"
            matrices[f"{name}.input"] = layer.get_parameter(f"weight_ih_{ending}")
            matrices[f"{name}.memory"] = layer.get_parameter(f"weight_hh_{ending}")
            tensors[f"{name}.input.bias"] = layer.get_parameter(f"bias_ih_{ending}").clone()
            tensors[f"{name}.memory.bias"] = layer.get_parameter(f"bias_hh_{ending}").clone()
    for name in ("opening", "closing", "labels", "tags"):
        matrices[name] = student.scorer.get_parameter(f"{name}.weight")
        tensors[f"{name}.bias"] = student.scorer.get_parameter(f"{name}.bias").clone()
    for name, matrix in matrices.items():
        tensors |= in_bytes(name, matrix)
        matrix.copy_(tensors[f"{name}.weights"] * tensors[f"{name}.scales"][:, None])
    return tensors


def write_model(folder: Path, student: Student, inventory: Inventory, grammar: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    files = {
        "weights.safetensors": safetensors.torch.save(tensors_of(student)),
        "features.txt": "".join(feature + "\n" for feature in student.known).encode(),
        "grammar.pcfg": grammar.encode(),
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)
    description = {
        "format": FORMAT,
        "tags": inventory.tags,
        "labels": inventory.labels,
        "chains": [chain.nonzero().flatten().tolist() for chain in inventory.chains.T if chain.any()],
        "layers": len(student.layers),
        "checksums": {name: zlib.crc32(content) for name, content in files.items()},
    }
    (folder / "model.json").write_text(json.dumps(description), encoding="utf-8")
    write_balance(folder, Balance())


def write_balance(folder: Path, balance: Balance) -> None:
    description = json.loads((folder / "model.json").read_text(encoding="utf-8")) | asdict(balance)
    lines = [f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in description.items()]
    (folder / "model.json").write_bytes(("{\n" + ",\n".join(lines) + "\n}\n").encode())
