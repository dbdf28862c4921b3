"""Reads a finished large model back into PyTorch, so that it can teach a small one."""

import json
import warnings
from pathlib import Path

import safetensors.torch
import torch
from encoder import Adapted
from large import Large
from loop import has_quick_numbers
from spans import Inventory
from torch import Tensor, nn


class InBytes(nn.Module):
    """A matrix with its adapter, which multiplies in bytes as earley does. Without 16-bit floats, that halves the time."""

    def __init__(self, matrix: Adapted, smoothing: Tensor) -> None:
        super().__init__()
        outputs, inputs = matrix.weight.shape
        linear = nn.Linear(inputs, outputs, bias=False)
        linear.weight.data = (matrix.weight + matrix.up @ matrix.down).detach() * smoothing
        self.shrinking, self.bias = 1 / smoothing, matrix.bias
        with warnings.catch_warnings(action="ignore"):
            by_rows = {nn.Linear: torch.ao.quantization.per_channel_dynamic_qconfig}
            self.product = torch.ao.quantization.quantize_dynamic(nn.Sequential(linear), by_rows)  # type: ignore[no-untyped-call]

    def forward(self, rows: Tensor) -> Tensor:
        # PyTorch rounds all the rows in steps of one size, so they are first brought to one size themselves.
        rows = rows * self.shrinking
        sizes = torch.maximum(rows.amax(1, keepdim=True), -rows.amin(1, keepdim=True)).clamp(min=1e-6)
        product: Tensor = self.product(rows.div_(sizes))
        return product.mul_(sizes).add_(self.bias)


def is_large_model(name: str) -> bool:
    return Path(name, "model.json").exists()


def read_large_model(folder: Path, inventory: Inventory) -> Large:
    description = json.loads((folder / "model.json").read_text(encoding="utf-8-sig"))
    if "encoder" not in description:
        raise ValueError(f"{folder} is a small model, and only a large one can teach")
    if [description["tags"], description["labels"]] != [inventory.tags, inventory.labels]:
        raise ValueError(f"{folder} has other tags or labels than the treebank, so it cannot teach from it")
    tensors = safetensors.torch.load_file(folder / "weights.safetensors")
    large = Large(description["encoder"]["name"], inventory).eval().requires_grad_(False)
    for name, weights in large.named_parameters():
        stored = name.removeprefix("encoder.").removeprefix("scorer.").removesuffix(".weight")
        if f"{stored}.scales" in tensors:
            weights.copy_(tensors[f"{stored}.weights"] * tensors[f"{stored}.scales"][:, None])
        elif stored in tensors:
            weights.copy_(tensors[stored])
    if not has_quick_numbers() and "fbgemm" in torch.backends.quantized.supported_engines:
        for name, part in list(large.encoder.named_modules()):
            if isinstance(part, Adapted):
                large.encoder.set_submodule(name, InBytes(part, tensors[f"{name}.smoothing"]))
    return large
