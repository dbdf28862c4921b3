"""A pretrained BERT or RoBERTa whose own weights stay as they are. It learns through a small adapter (Hu et al., 2021).

`crates/earley-model/src/transformer` runs the same one.
"""

import functools
from itertools import accumulate

import torch
from features import plain
from loop import has_quick_numbers
from pretrained import describe, require_known_kind
from torch import Tensor, nn

# The middle layers of an encoder know most about syntax, so the rest are not worth their time.
LAYERS = 8
RANK = 32
MOST_PIECES_IN_A_WORD = 6
# In training, so many of the pieces are hidden. The encoder then cannot learn the sentences by heart.
HIDDEN_PIECES = 0.03
WRITTEN_WITH_NO_SPACE_BEFORE = {",", ".", ";", ":", "!", "?", ")", "%", "n't"}


class Adapted(nn.Module):
    """A frozen matrix, plus the product of two thin ones that learn: `up @ down`."""

    weight: Tensor
    bias: Tensor

    def __init__(self, parts: list[nn.Linear], rank: int) -> None:
        super().__init__()
        self.register_buffer("weight", torch.cat([part.weight.detach() for part in parts]), persistent=False)
        self.register_buffer("bias", torch.cat([part.bias.detach() for part in parts]), persistent=False)
        outputs, inputs = self.weight.shape
        self.down = nn.Parameter(torch.randn(rank, inputs) / inputs**0.5)
        self.up = nn.Parameter(torch.zeros(outputs, rank))
        # Autocast would round the frozen weights again at every step.
        self.quick_weight = self.weight.bfloat16() if has_quick_numbers() else self.weight

    def forward(self, rows: Tensor) -> Tensor:
        weight = self.quick_weight if torch.is_autocast_enabled("cpu") else self.weight
        rows = rows.to(weight.dtype)
        product = nn.functional.linear(rows, weight, self.bias)
        return torch.addmm(product, rows @ self.down.T, self.up.T) if len(self.down) else product


class Layer(nn.Module):
    def __init__(self, pretrained: nn.Module, heads: int, rank: int) -> None:
        super().__init__()

        def adapted(*names: str) -> Adapted:
            parts = [pretrained.get_submodule(name) for name in names]
            return Adapted([part for part in parts if isinstance(part, nn.Linear)], rank)

        self.heads = heads
        self.attention = adapted("attention.self.query", "attention.self.key", "attention.self.value")
        self.mixing = adapted("attention.output.dense")
        self.widening = adapted("intermediate.dense")
        self.narrowing = adapted("output.dense")
        self.first_norm = pretrained.get_submodule("attention.output.LayerNorm")
        self.second_norm = pretrained.get_submodule("output.LayerNorm")

    def forward(self, rows: Tensor, padded: Tensor, is_piece: Tensor) -> Tensor:
        """The rows of all the sentences lie end to end. Only attention needs them side by side, as `padded` has them."""
        side_by_side = self.attention(rows).index_select(0, padded.flatten()).view(*padded.shape, 3, self.heads, -1)
        queries, keys, values = side_by_side.permute(2, 0, 3, 1, 4).float()
        with torch.autocast("cpu", enabled=False):
            read = nn.functional.scaled_dot_product_attention(queries, keys, values, is_piece[:, None, None, :])
        read = read.transpose(1, 2).flatten(2).flatten(0, 1).index_select(0, is_piece.flatten().nonzero()[:, 0])
        rows = self.first_norm(rows + self.mixing(read))
        output: Tensor = self.second_norm(rows + self.narrowing(nn.functional.gelu(self.widening(rows))))
        return output


class Encoder(nn.Module):
    def __init__(self, name: str) -> None:
        # Only a run with a pretrained encoder needs this package.
        import transformers

        super().__init__()
        config = transformers.AutoConfig.from_pretrained(name)
        require_known_kind(name, config)
        self.tokenizer = transformers.AutoTokenizer.from_pretrained(name)
        self.description = describe(name, config, self.tokenizer)
        count = min(LAYERS, config.num_hidden_layers)
        pretrained = transformers.AutoModel.from_pretrained(name, num_hidden_layers=count, dtype=torch.float32)
        pretrained.requires_grad_(False).eval()
        self.width: int = config.hidden_size
        self.first_position: int = self.description["first_position"]
        # In a list, the frozen embeddings stay out of the checkpoints.
        self.embeddings = [pretrained.embeddings]
        self.layers = nn.ModuleList(
            Layer(layer, config.num_attention_heads, RANK if number >= count // 4 else 0)
            for number, layer in enumerate(pretrained.encoder.layer)
        )
        self.pieces = functools.cache(self.cut)

    def cut(self, word: str) -> list[int]:
        """A word's pieces, with a space before it where ordinary text would have one."""
        word = plain(word)
        has_space = not (word in WRITTEN_WITH_NO_SPACE_BEFORE or word.startswith("'"))
        text = " " * has_space + word
        pieces: list[int] = self.tokenizer.encode(text, add_special_tokens=False, split_special_tokens=True)
        return pieces[-MOST_PIECES_IN_A_WORD:] or [self.tokenizer.unk_token_id]

    def forward(self, sentences: list[list[str]]) -> Tensor:
        """A vector for each word, which is that of its last piece, and one for each end of the sentence."""
        pieces, positions, last_pieces, lengths = list[int](), list[int](), [], []
        for words in sentences:
            parts = [[self.tokenizer.cls_token_id], *map(self.pieces, words), [self.tokenizer.sep_token_id]]
            ends = list(accumulate(map(len, parts)))
            last_pieces.append([len(pieces) + end - 1 for end in ends])
            pieces += [piece for part in parts for piece in part]
            positions += range(self.first_position, self.first_position + ends[-1])
            lengths.append(ends[-1])
        numbers = torch.tensor(pieces)
        if self.training:
            numbers = numbers.masked_fill(torch.rand(len(numbers)) < HIDDEN_PIECES, self.tokenizer.mask_token_id)
        embeddings = self.embeddings[0]
        rows = embeddings.word_embeddings(numbers) + embeddings.position_embeddings(torch.tensor(positions))
        rows = embeddings.LayerNorm(rows + embeddings.token_type_embeddings.weight[0])

        is_piece = torch.arange(max(lengths)) < torch.tensor(lengths)[:, None]
        padded = is_piece.flatten().cumsum(0).view_as(is_piece) - 1
        for layer in self.layers:
            rows = layer(rows, padded, is_piece)
        states: Tensor = rows[torch.tensor(last_pieces)]
        return states
