"""This checkout against the released commit, which is built and run beside it: whole processes, on one thread."""

import json
import random
import shutil
import string
import subprocess
import tarfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import measure
from measure import FIXTURES
from workloads import Workload, read_cases, write_lines

RELEASED = "cbf1556"
FIRST_RELEASE = "c6813dd"
PASSES = 7


@dataclass
class Race:
    """`command` against `rival`, which is the same unless it is given, and is run by the release unless it is ours."""

    name: str
    command: str
    grammar: Path
    sentences: Path
    rival: str | None = None
    is_rival_ours: bool = False
    release: str = RELEASED


def build_release(commit: str) -> Path:
    folder = measure.HERE / "target" / commit
    program = folder / "target/release/earley"
    if not program.exists():
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        subprocess.run(["git", "archive", "-o", folder / "source.tar", commit], cwd=measure.HERE.parent, check=True)
        with tarfile.open(folder / "source.tar") as source:
            source.extractall(folder, filter="data")
        subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=folder, check=True)
    return program


def spoilt(lines: list[str]) -> list[str]:
    """Every third sentence loses a word, has two swapped, or gets one from another sentence."""
    pick = random.Random(2)
    result = list(lines)
    for number in range(0, len(lines), 3):
        words = lines[number].split()
        first, second = pick.randrange(len(words)), pick.randrange(len(words))
        kind = pick.randrange(3) if len(words) > 1 else 2
        if kind == 0:
            del words[first]
        elif kind == 1:
            words[first], words[second] = words[second], words[first]
        else:
            words.insert(first, pick.choice(pick.choice(lines).split()))
        result[number] = " ".join(words)
    return result


def large_lexicon(folder: Path) -> tuple[Path, Path]:
    """100,000 words, and 2,000 sentences with one that is unknown. Half of those are a slip away from a known one."""
    pick = random.Random(3)

    def word() -> str:
        return "".join(pick.choices("eeeettaaooiinnsshhrrdlcumwfgypbvk", k=pick.randint(4, 11)))

    def slip(known: str) -> str:
        at = pick.randrange(len(known))
        return known[:at] + pick.choice(string.ascii_uppercase).lower() + "q"[: at % 2] + known[at + 1 :]

    words = list(dict.fromkeys(word() for _ in range(110_000)))[:100_000]
    grammar = write_lines(folder / "lexicon.cfg", ["S -> W W W", *(f"W -> '{known}'" for known in words)])
    unknown = [slip(pick.choice(words)) if number % 2 else word() for number in range(2000)]
    return grammar, write_lines(folder / "unknown.txt", [f"{words[0]} {it} {words[1]}" for it in unknown])


def races(data: Path, folder: Path) -> Iterator[Race]:
    wsj, short, long = data / "wsj.pcfg", data / "wsj_short.txt", data / "wsj_long.txt"
    million = write_lines(folder / "million.txt", ["number + number * " * 250_000 + "number"])
    yield Race("arithmetic, a million tokens", "count", FIXTURES / "textbook/arithmetic.cfg", million)
    orders = write_lines(folder / "orders.txt", read_cases(data / "commandtalk_sentences.txt")[1])
    yield Race("commandtalk, 162 sentences from a cold start", "count", data / "commandtalk.cfg", orders)
    # The release cannot read the %head lines that we write, so it makes the grammar.
    gum = folder / "gum.pcfg"
    measure.execute(
        build_release(RELEASED), "induce", "--robust", "-o", gum, *sorted(data.glob("open/gum/*.train.mrg"))
    )
    yield Race("wsj_short under GUM's grammar", "parse --best", gum, short)
    yield Race("wsj_short under GUM's grammar", "count --probability", gum, short)
    yield Race("wsj_long under GUM's grammar", "parse --best", gum, long)
    yield Race("wsj_long under GUM's grammar", "count --probability", gum, long)
    just_past = write_lines(folder / "past.txt", ["a " * 34] * 3000)
    yield Race("S -> S S, counts just past 2^53", "count", FIXTURES / "engine/catalan.cfg", just_past)
    record = {"name": "a few words", "sizes": [1, 22.5, -333], "parts": {"is_kept": True, "next": None}}
    for name, separators in (("with no spaces", (",", ":")), ("with spaces", (", ", ": "))):
        text = write_lines(folder / f"json {name}.txt", [json.dumps([record] * 5000, separators=separators)])
        yield Race(f"one long JSON text {name}", "count", data / "wild/abnf/json.abnf", text)
    yield Race("wsj_long", "count --probability", wsj, long)
    yield Race("wsj_long", "parse --best", wsj, long)
    for name in ("atis", "commandtalk"):
        lines = Workload(data / f"{name}.cfg", folder).varied(read_cases(data / f"{name}_sentences.txt")[1], 20_000)
        text = write_lines(folder / f"{name}-spoilt.txt", spoilt(lines))
        yield Race(f"{name}, 20,000 with a third spoilt", "count", data / f"{name}.cfg", text)
    yield Race("2,000 unknown words", "count", *large_lexicon(folder), "count -q", is_rival_ours=True)
    alvey = write_lines(folder / "alvey.txt", read_cases(data / "alvey_sentences.txt")[1])
    yield Race("alvey", "count", data / "alvey.fcfg", alvey)
    yield Race(
        "S -> S S, 400 tokens", "count", FIXTURES / "engine/catalan.cfg", write_lines(folder / "400.txt", ["a " * 400])
    )
    one = write_lines(folder / "one.txt", short.read_text().splitlines()[:1])
    yield Race("wsj, one sentence", "parse --limit 10000", wsj, one, "parse --best=10000", is_rival_ours=True)
    yield Race("wsj_short", "surprisal", wsj, short)
    yield Race("wsj_short", "train --iterations 1", wsj, short)

    # Work that has no goal of its own, but must not have become slower.
    atis = write_lines(folder / "atis.txt", read_cases(data / "atis_sentences.txt")[1] * 10)
    yield Race("atis, 980 sentences", "parse --format brackets", data / "atis.cfg", atis)
    yield Race("atis, 980 sentences", "parse --format jsonl", data / "atis.cfg", atis, release=FIRST_RELEASE)
    yield Race("atis, 980 sentences", "explain", data / "atis.cfg", atis)
    yield Race("wsj_short", "parse --best=5", wsj, short)
    yield Race("arithmetic, a million tokens", "parse --format brackets", FIXTURES / "textbook/arithmetic.cfg", million)
    order = write_lines(folder / "order.txt", ["move out"])
    yield Race("commandtalk, one sentence", "count", data / "commandtalk.cfg", order)


def release(data: Path, folder: Path) -> None:
    print(f"\nAgainst a release, the fastest of {PASSES} runs in turn")
    for race in races(data, folder):
        rival = measure.EARLEY if race.is_rival_ours else build_release(race.release)
        inputs = ("-j", 1, "-g", race.grammar, race.sentences)
        commands = [(measure.EARLEY, race.command), (rival, race.rival or race.command)]
        runs = [
            [measure.execute(program, *words.split(), *inputs) for program, words in commands] for _ in range(PASSES)
        ]
        ours, theirs = (min(pair[side][1] for pair in runs) for side in (0, 1))
        megabytes = [run[2] for run in runs[0]]
        against = f"{'our' if race.is_rival_ours else race.release} {race.rival or ''}".strip()
        print(
            f"  {race.command}, {race.name}: {ours:.3f} s, {megabytes[0]:.0f} MB;"
            f" {against} {theirs:.3f} s, {megabytes[1]:.0f} MB; {theirs / ours:.2f}x",
            flush=True,
        )
