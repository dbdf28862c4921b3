"""What only `earley serve` has: the user's files, its flags, and its guards."""

import http.client
import json
import shlex
from urllib.parse import urlsplit

import pytest
from conftest import ROOT, earley
from selenium.webdriver import Keys

EXAMPLE = ROOT / "web/workbench/example.cfg"
KITCHEN = "She put the key in the box on the table in the kitchen"


def test_mend_a_grammar_see_counts_change_and_save(page, serve, tmp_path):
    grammar, sentences = tmp_path / "g.cfg", tmp_path / "s.txt"
    good = "# Café\n" + EXAMPLE.read_text()
    grammar.write_bytes(good.replace("Prep NP", "Prep 'NP").replace("\n", "\r\n").encode("latin-1"))
    sentences.write_text(f"14 : {KITCHEN}\nShe saw a box\n")
    page.open(serve("-g", grammar, sentences))
    page.shows("#faults", "Line 7 this quote is never closed")
    page.check("broken")
    page.replace("'NP", "NP")
    page.counts(["14", "1"])
    page.replace("Noun | NP PP", "Noun")
    page.counts(["14 → 1", "1"])
    page.shows("#list", "expected 14")
    page.check("changed")
    page.press(" (")
    page.shows("#grammar-state", "last good grammar")
    page.browser.refresh()
    page.shows("#grammar-state", "last good grammar")
    page.counts(["14 → 1", "1"])
    page.replace(" (", "")
    page.one("#grammar-save").click()
    saved = good.replace("Noun | NP PP", "Noun").replace("\n", "\r\n").encode("latin-1")
    page.wait(lambda: grammar.read_bytes() == saved)
    page.counts(["1", "1"])

    grammar.write_text(good)
    page.counts(["1 → 14", "1"])
    page.replace("'she'", "'he'")
    grammar.write_text(good + "# theirs\n")
    page.one("#grammar-save").click()
    page.shows("#grammar-notice", "changed outside")
    page.check("conflict")
    assert grammar.read_text() == good + "# theirs\n"
    assert "'he'" in page.one("#grammar-text").get_property("value")


def test_ctrl_s_saves_each_edited_file_wherever_the_cursor_is(page, serve, tmp_path):
    grammar, sentences = tmp_path / "g.cfg", tmp_path / "s.txt"
    grammar.write_text("S -> 'a'\n")
    sentences.write_text("a\n")
    page.open(serve("-g", grammar, sentences))
    page.settle()
    page.control("s")
    page.shows("#saved", "no edits")
    page.replace("'a'", "'a' | 'b'")
    page.one("#new-sentence").send_keys("b", Keys.ENTER)
    page.one("#list button").click()
    assert page.warns_of_leaving()
    page.shows("#command-label", "Save, then run")
    page.control("s")
    page.shows("#saved", "Saved g.cfg. Saved s.txt.")
    page.shows("#command-label", "Command")
    assert (grammar.read_text(), sentences.read_text()) == ("S -> 'a' | 'b'\n", "a\nb\n")
    assert not page.warns_of_leaving()


@pytest.mark.parametrize("which", ["grammar", "sentences"])
def test_a_missing_file_is_named_and_waited_for(page, serve, tmp_path, which):
    files = {"grammar": tmp_path / "g.cfg", "sentences": tmp_path / "s.txt"}
    files["grammar"].write_text("S -> 'a'\n")
    files["sentences"].write_text("a\n")
    page.open(serve("-g", *files.values()))
    for reloads in (False, True):
        page.counts(["1"])
        files[which].rename(tmp_path / "away")
        if reloads:
            page.leaving(page.browser.refresh)
        page.shows(f"#{which}-notice", f"Cannot read {files[which]}")
        page.check(f"missing-{which}")
        (tmp_path / "away").rename(files[which])
        page.wait(lambda: not page.one(f"#{which}-notice").is_displayed())
    page.counts(["1"])
    assert page.value("#grammar-text") == "S -> 'a'\n"


def test_a_grammar_too_large_to_edit_is_explored(page, serve, data):
    page.open(serve("-g", data / "commandtalk.cfg", data / "commandtalk_sentences.txt"))
    page.shows("#grammar-state", "too large to edit")
    page.wait(lambda: len(page.all("#list .passed")) == 162)
    page.one("#tree svg")
    page.check("commandtalk")


def request(url, path, body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(url).netloc)
    connection.request("GET" if body is None else "POST", path, body, headers)
    response = connection.getresponse()
    return response.status, response.read(), response.headers


def test_the_server_lets_in_only_its_own_page(serve):
    url = serve()
    secret = urlsplit(url).path
    status, _, headers = request(url, secret)
    assert (urlsplit(url).hostname, status) == ("127.0.0.1", 200)
    assert "default-src 'none'" in headers["content-security-policy"]
    assert secret != urlsplit(serve()).path
    question = json.dumps({"ask": "versions"})
    assert request(url, secret + "api", question)[0] == 200
    for path in ("/", "/api", "/main.js", secret[:-2] + "/", f"/{'0' * 32}/"):
        assert request(url, path)[0] == request(url, path, question)[0] == 403
    assert request(url, secret, Host=f"example.test:{urlsplit(url).port}")[0] == 403
    for origin in ("http://example.test", "null", "http://127.0.0.1:1"):
        assert request(url, secret + "api", question, Origin=origin)[0] == 403
    assert request(url, secret + "../Cargo.toml")[0] == 404
    assert request(url, secret + "api", "{")[0] == 400
    assert request(url, secret + "api", " " * 3_200_001)[0] == 413


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("cp1251", "\r")]
)
def test_saving_keeps_the_encoding_and_the_line_ends(serve, tmp_path, encoding, line_end):
    file = tmp_path / "g.cfg"
    before, after = ("S -> 'кошка' | 'собака'\nS -> 'спит'" + more for more in ("", " | 'да'\n"))
    file.write_bytes(before.replace("\n", line_end).encode(encoding))
    url = serve("-g", file)

    def ask(**question):
        return request(url, urlsplit(url).path + "api", json.dumps({"which": "grammar", **question}))[:2]

    read = json.loads(ask(ask="read")[1])
    assert read["text"] == before
    if encoding == "cp1251":
        status, reason = ask(ask="save", text="S -> '猫'", version=read["version"])
        assert status == 409 and "has no 猫" in reason.decode()
    assert ask(ask="save", text=after, version=read["version"])[0] == 200
    assert ask(ask="save", text="stale", version=read["version"])[0] == 409
    assert file.read_bytes() == after.replace("\n", line_end).encode(encoding)
    assert [path.name for path in tmp_path.iterdir()] == ["g.cfg"]


def test_a_model_stands_in_for_the_grammar(page, serve):
    page.open(serve("-m", "english", "-s", "I saw the man with the telescope."))
    page.shows("#grammar-state", "The model “english”")
    assert not page.one("#grammar-text").is_displayed()
    page.settle()
    page.check("model")
    page.one("#choices button").click()
    page.settle()
    command = shlex.split(page.one("#command").get_property("value"))
    assert command[2:4] == ["-m", "english"] and "[" in command[-1]
    assert earley(*command[1:], "--best", "--format", "brackets").startswith("(TOP")


def test_the_flags_for_ones_own_grammar_do_not_apply_to_an_example(page, serve):
    url = serve("-g", EXAMPLE, "--start", "PP", "-s", "in the box")
    page.open(url)
    page.counts(["1"])
    page.one("#share").click()
    page.shows("#link-remarks", "does not hold --start=PP")
    assert page.value("#link").startswith("#link=")
    page.open(url + "#example=flight")
    page.counts(["1", "1", "0"])
