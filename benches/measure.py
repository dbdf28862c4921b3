"""Runs one tool once, and reads what it took."""

import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
FIXTURES = HERE.parent / "checks/fixtures"
EARLEY = HERE.parent / "target/dist/earley"


@dataclass
class Run:
    tool: str
    load: float | None
    first: float
    parse: float
    megabytes: float
    answers: list[str]


def execute(*command: object) -> tuple[str, float, float]:
    """A command's output, seconds and peak megabytes."""
    with tempfile.NamedTemporaryFile("r") as memory, tempfile.TemporaryFile("w+") as output:
        began = time.perf_counter()
        # A child of Python would inherit Python's peak; a child of time(1) starts small.
        timed = ["/usr/bin/time", "-q", "-f", "%M", "-o", memory.name, *map(str, command)]
        # Notes are written, so that they cost what they would, but not shown.
        with tempfile.TemporaryFile("w+") as notes:
            if subprocess.run(timed, stdout=output, stderr=notes, check=False).returncode > 1:
                notes.seek(0)
                sys.exit(notes.read())
        seconds = time.perf_counter() - began
        output.seek(0)
        return output.read(), seconds, int(memory.read()) / 1024


def self_timed(tool: str, *command: object) -> Run:
    output, _, megabytes = execute(*command)
    fields = dict(line.split(" ", 1) for line in output.splitlines())
    load, first, parse = (float(fields[name]) for name in ("load", "first", "parse"))
    return Run(f"{tool} {fields.get('version', '')}".strip(), load, first, parse, megabytes, fields["answers"].split())


def library(grammar: Path, sentences: Path, passes: int, work: str) -> Run:
    return self_timed(f"earley, {work}", HERE / "target/release/time-earley", grammar, sentences, passes, work)


def gearley(grammar: Path, sentences: Path, passes: int) -> Run:
    return self_timed("gearley 0.0.4", HERE / "target/release/time-gearley", grammar, sentences, passes)


def marpa(grammar: Path, sentences: Path, passes: int) -> Run:
    return self_timed("Marpa::R2", "perl", HERE / "peers/time_marpa.pl", grammar, sentences, passes)


def bison(sentences: Path, passes: int) -> Run:
    """Only for the arithmetic grammar."""
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(folder, "arithmetic.c"), Path(folder, "arithmetic")
        subprocess.run(["bison", "-o", source, HERE / "peers/arithmetic.y"], check=True)
        subprocess.run(["cc", "-O2", "-o", program, source], check=True)
        return self_timed("bison", program, sentences, passes)


def nltk(grammar: Path, sentences: Path) -> Run:
    return self_timed("NLTK", sys.executable, HERE / "peers/time_nltk.py", grammar, sentences)


def process(command: str, grammar: Path, sentences: Path, jobs: int = 1, passes: int = 5) -> Run:
    """The whole `earley` process, with starting, loading, reading and printing."""
    runs = [execute(EARLEY, *command.split(), "-q", "-j", jobs, "-g", grammar, sentences) for _ in range(passes)]
    answers = [line.split("\t")[0] for line in runs[0][0].splitlines()]
    fastest, megabytes = min(run[1] for run in runs), max(run[2] for run in runs)
    return Run(f"earley {command} -j {jobs}", None, runs[0][1], fastest, megabytes, answers)
