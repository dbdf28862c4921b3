"""time_spacy.py SENTENCES whole|parser|raw: each word's head by spaCy's small model of English, and the time that it takes.

With `raw`, spaCy cuts the text into tokens itself, and each head comes after its word's length.
"""

import sys
import time
from pathlib import Path

import spacy

BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LCB-": "{", "-RCB-": "}", "``": '"', "''": '"'}


def main() -> None:
    began = time.perf_counter()
    # With only the parser and the layer that it reads, spaCy is at its quickest, but gives no parts of speech.
    others = ["tagger", "attribute_ruler", "lemmatizer", "ner", "senter"]
    model = spacy.load("en_core_web_sm", exclude=others if sys.argv[2] == "parser" else [])
    loaded = time.perf_counter()
    is_raw = sys.argv[2] == "raw"
    texts = []
    for line in Path(sys.argv[1]).read_text(encoding="utf-8").splitlines():
        words = [BRACKETS.get(word, word) for word in line.split()]
        if is_raw:
            words = [token.text for token in model.tokenizer(" ".join(line.split()))]
        texts.append(spacy.tokens.Doc(model.vocab, words, sent_starts=[True] + [False] * (len(words) - 1)))
    heads = [",".join(f"{len(word)}:" * is_raw + str(word.head.i) for word in parsed) for parsed in model.pipe(texts)]
    seconds = time.perf_counter() - loaded
    print(f"version {spacy.__version__}\nload {loaded - began}\nfirst {seconds}\nparse {seconds}\nanswers", *heads)


if __name__ == "__main__":
    main()
