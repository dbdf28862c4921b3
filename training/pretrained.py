"""Finds a pretrained encoder's files, and describes them so that earley can fetch and check the same ones."""

import hashlib
from pathlib import Path
from typing import Any

import safetensors

KINDS = ("bert", "roberta")
FILES = {"weights": "model.safetensors", "tokenizer": "tokenizer.json"}


def path_of(name: str, file: str) -> Path:
    import huggingface_hub

    try:
        path = Path(name, file) if Path(name).is_dir() else Path(huggingface_hub.hf_hub_download(name, file))
    except huggingface_hub.errors.EntryNotFoundError:
        path = Path(name, file)
    if not path.exists():
        raise ValueError(f"the encoder {name} has no {file}, which earley needs")
    return path


def checked(path: Path) -> dict[str, Any]:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return {"bytes": path.stat().st_size, "sha256": digest.hexdigest()}


def require_known_kind(name: str, config: Any) -> None:
    if config.model_type not in KINDS or config.hidden_act != "gelu":
        raise ValueError(f"{name} is an encoder of the kind {config.model_type}; it must be a BERT or a RoBERTa")


def describe(name: str, config: Any, tokenizer: Any) -> dict[str, Any]:
    """The field `encoder` of `model.json`. An encoder whose files earley could not read is refused."""
    paths = {field: path_of(name, file) for field, file in FILES.items()}
    with safetensors.safe_open(paths["weights"], "pt") as weights:
        kinds = {weights.get_slice(key).get_dtype() for key in list(weights.keys()) if key.endswith(".weight")}
    if kinds != {"F32"}:
        raise ValueError(f"the weights of {name} are {', '.join(sorted(kinds))}; earley needs 32-bit floats")
    is_local = Path(name).is_dir()
    return {
        "name": str(Path(name).resolve()) if is_local else name,
        "revision": "local" if is_local else paths["weights"].parent.name,
        **{field: checked(path) for field, path in paths.items()},
        "heads": config.num_attention_heads,
        "epsilon": config.layer_norm_eps,
        "first_position": config.pad_token_id + 1 if config.model_type == "roberta" else 0,
        "start_piece": tokenizer.cls_token_id,
        "end_piece": tokenizer.sep_token_id,
        "unknown_piece": tokenizer.unk_token_id,
    }
