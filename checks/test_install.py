"""The package installs in a fresh environment, from a wheel, from its source distribution and from git."""

import os
import re
import shutil
import subprocess
import sys
import tarfile

import nbclient
import nbformat
import pytest
from conftest import ROOT


def run(*command, **keywords):
    return subprocess.run(
        [str(part) for part in command], check=True, stdout=subprocess.PIPE, text=True, **keywords
    ).stdout


@pytest.fixture
def building():
    """The environment for a quick, unoptimised build. It shows as well that the files are all there."""
    target = ROOT / "target/install"
    # The dependencies are kept. Our own crates are not: a package's files bear old dates, and would pass for built.
    for built in target.glob("debug/.fingerprint/earley-*"):
        shutil.rmtree(built)
    return os.environ | {
        "MATURIN_PEP517_ARGS": "--profile dev",
        "CARGO_PROFILE_DEV_DEBUG": "false",
        "CARGO_INCREMENTAL": "0",
        "CARGO_TARGET_DIR": str(target),
    }


def test_the_packaged_crates_build(building, tmp_path):
    # Cargo's own check unpacks them into its cache, where they would stand in for a later run's of the same version.
    names = [
        "earley-core",
        "earley-english-large",
        "earley-forest",
        "earley-model",
        "earley-web",
        "earley-study",
        "earley-cli",
    ]
    chosen = [f"--package={name}" for name in names]
    run(
        "cargo",
        "package",
        *chosen,
        "--no-verify",
        "--exclude-lockfile",
        "--allow-dirty",
        "--target-dir",
        tmp_path,
        cwd=ROOT,
    )
    folders = {}
    for name in names:
        (package,) = tmp_path.glob(f"package/{name}-*.crate")
        assert package.stat().st_size <= 10_000_000
        with tarfile.open(package) as archive:
            archive.extractall(tmp_path, filter="data")
        folders[name] = tmp_path / package.stem
    command = folders.pop("earley-cli")
    shutil.copy(ROOT / "Cargo.lock", command)
    patches = [f"--config=patch.crates-io.{name}.path='{folder}'" for name, folder in folders.items()]
    run("cargo", "build", *patches, cwd=command, env=building)
    assert run(ROOT / "target/install/debug/earley", "count", "-s", "The dog barked") == "1\tThe dog barked\n"


@pytest.mark.parametrize("source", ["wheel", "sdist", "git"])
def test_install(source, building, tmp_path):
    environment = building
    scripts = tmp_path / "venv/bin"
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    if source == "wheel":
        (package,) = (ROOT / "target/wheels").glob("*-cp310-abi3-*.whl")
        environment = {"PATH": str(scripts)}
        assert not shutil.which("cargo", path=environment["PATH"])
    elif source == "sdist":
        run(sys.executable, "-m", "maturin", "sdist", "--out", tmp_path, cwd=ROOT)
        (package,) = tmp_path.glob("*.tar.gz")
    else:
        package = f"git+{ROOT.as_uri()}"
    run(scripts / "pip", "install", "--quiet", "--no-cache-dir", package, cwd=tmp_path, env=environment)
    script = "import earley; print(earley.Grammar.english().parse('I saw the man with the telescope').count)"
    assert run(scripts / "python", "-c", script, cwd=tmp_path, env=environment) == "2\n"
    assert run(scripts / "earley", "count", "-s", "The dog barked", env=environment) == "1\tThe dog barked\n"
    # The large model's encoder is found, or fetched, as the user's settings for Hugging Face say.
    environment = os.environ | environment
    for model in ("english", "english-large"):
        command = [scripts / "earley", "count", "-q", "-m", model, "-s", "Eat rice with sticks"]
        assert run(*command, cwd=tmp_path, env=environment) == "2\tEat rice with sticks\n"
    (about,) = tmp_path.glob("venv/lib/*/site-packages/earley-*.dist-info")
    assert ["CC BY" in file.read_text() for file in about.rglob("CREDITS.md")] == [True, True]
    # PyPI shows the description away from the source, where a relative link would break.
    assert not re.search(r"\]\((?!https://)", (about / "METADATA").read_text())


def test_the_notebook_runs_and_draws():
    notebook = nbformat.read(ROOT / "examples/attachments.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": ROOT / "examples"}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/svg+xml" in output.get("data", {}) for output in outputs) == 4
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 1
