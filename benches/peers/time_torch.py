"""time_torch.py SENTENCES: the time that PyTorch takes for the large model's encoder alone, on one thread, in 32-bit floats.

The adapter is left out, since it can be added into the matrices. So are the scorers, which only favours PyTorch.
"""

import sys
import time
from pathlib import Path

import torch
import transformers

NAME = "FacebookAI/roberta-base"
LAYERS = 8
SENTENCES_IN_A_BATCH = 32


def main() -> None:
    began = time.perf_counter()
    torch.set_num_threads(1)
    tokenizer = transformers.AutoTokenizer.from_pretrained(NAME)
    encoder = transformers.AutoModel.from_pretrained(NAME, num_hidden_layers=LAYERS, add_pooling_layer=False).eval()
    # Sentences of like length go together, so that little time goes on padding.
    pieces = sorted(tokenizer(Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()).input_ids, key=len)
    starts = range(0, len(pieces), SENTENCES_IN_A_BATCH)
    batches = [
        tokenizer.pad({"input_ids": pieces[it : it + SENTENCES_IN_A_BATCH]}, return_tensors="pt") for it in starts
    ]
    loaded = time.perf_counter()
    with torch.inference_mode():
        for batch in batches:
            encoder(**batch)
    seconds = time.perf_counter() - loaded
    print(f"version {torch.__version__}\nload {loaded - began}\nfirst {seconds}\nparse {seconds}\nanswers -")


if __name__ == "__main__":
    main()
