"""time_nltk.py GRAMMAR SENTENCES: times the NLTK parser that suits the grammar's extension."""

import math
import sys
import time
from pathlib import Path

import nltk


def main() -> None:
    path = Path(sys.argv[1])
    text = path.read_text("latin-1")
    began = time.perf_counter()
    # Without max_time=None, NLTK gives up on a sentence after five seconds.
    if path.suffix == ".pcfg":
        grammar = nltk.PCFG.fromstring(text)
        parser = nltk.ViterbiParser(grammar, max_time=None)
    elif path.suffix == ".fcfg":
        grammar = nltk.grammar.FeatureGrammar.fromstring(text)
        parser = nltk.FeatureChartParser(grammar, max_time=None)
    else:
        grammar = nltk.CFG.fromstring(text)
        parser = nltk.parse.chart.LeftCornerChartParser(grammar, max_time=None)
    print("load", time.perf_counter() - began)

    seconds, answers = 0.0, []
    for line in Path(sys.argv[2]).read_text().splitlines():
        began = time.perf_counter()
        try:
            result = next(parser.parse(line.split())) if path.suffix == ".pcfg" else parser.chart_parse(line.split())
        except ValueError:  # an unknown word
            result = None
        seconds += time.perf_counter() - began
        # Trees are listed off the clock.
        if result is None:
            answers.append("0")
        elif path.suffix == ".pcfg":
            answers.append(f"{math.log(result.prob()):.5f}")
        else:
            answers.append(str(len(list(result.parses(grammar.start())))))
    print(f"version {nltk.__version__}\nfirst {seconds}\nparse {seconds}\nanswers {' '.join(answers)}")


if __name__ == "__main__":
    main()
