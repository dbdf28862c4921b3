"""Times the workbench's answers to clicks, from the request to the last byte."""

import http.client
import json
import subprocess
import time
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from measure import EARLEY, FIXTURES
from workloads import read_cases


def narrow(title: str, grammar: Path, sentence: str) -> None:
    """Say yes and no in turn to the most telling phrase, for ten clicks or until none is left."""
    with subprocess.Popen([EARLEY, "serve", "--no-open", "-q", "-g", grammar], stdout=subprocess.PIPE) as server:
        assert server.stdout
        url = urlsplit(server.stdout.readline().decode().strip())

        def ask(**question: Any) -> Any:
            connection = http.client.HTTPConnection(url.netloc)
            connection.request("POST", url.path + "api", json.dumps(question))
            return json.load(connection.getresponse())

        compiled = ask(ask="compile", text=None)["id"]
        decisions: list[dict[str, Any]] = []
        times: list[float] = []
        while len(times) <= 10:
            began = time.perf_counter()
            found = ask(ask="explore", grammar=compiled, sentence=sentence, decisions=decisions, number="1")["found"]
            times.append(1000 * (time.perf_counter() - began))
            if not found["phrases"][0]["is_open"]:
                break
            decisions.append(found["phrases"][0] | {"is_yes": len(decisions) % 2 == 1})
        server.terminate()
    print(f"  {title}: opening {times[0]:.0f} ms, the slowest of {len(times) - 1} clicks {max(times[1:]):.0f} ms")


def clicks(data: Path, _: Path) -> None:
    print("\nThe workbench")
    count, line = max(zip(*read_cases(data / "atis_sentences.txt")), key=lambda case: int(case[0]))
    narrow(f"ATIS, {count} trees", data / "atis.cfg", line)
    narrow("S -> S S, 40 tokens", FIXTURES / "engine/catalan.cfg", "a " * 40)
    longest = max((data / "wsj_short.txt").read_text().splitlines(), key=lambda line: len(line.split()))
    narrow(f"wsj.pcfg, {len(longest.split())} words", data / "wsj.pcfg", longest)
