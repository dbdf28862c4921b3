"""A newcomer's slips get a hint, and results can be found again in their files."""

import earley
import pytest

ENGLISH = earley.Grammar.from_model("english")


@pytest.mark.parametrize(
    ("sentence", "hint"),
    [
        ("Owls hunt at night. Mice hide.", "earley.sentences"),
        ("Owls hunt [NP mice in barns ]", "brackets=True"),
        (["Owls hunt.", "Mice hide."], "parse_all"),
    ],
)
def test_a_model_warns_of_what_is_no_plain_sentence(sentence, hint):
    with pytest.warns(earley.GrammarWarning, match=hint):
        ENGLISH.parse(sentence)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("sentence", ["Dr. Vole met Mrs. Owl [sic].", ["New York", "sleeps", "."]])
def test_a_plain_sentence_gets_no_warning(sentence):
    assert ENGLISH.parse(sentence)


@pytest.mark.parametrize(("name", "hint"), [("grammars/pets.cfg", "Grammar.load"), ("english", "Grammar.from_model")])
def test_a_name_in_place_of_a_grammar(name, hint):
    with pytest.raises(earley.GrammarError, match=hint):
        earley.Grammar(name)


def test_a_test_has_the_number_of_its_line(tmp_path):
    (tmp_path / "tests.txt").write_text("# good\na\n\n*a a\n")
    assert [case["line"] for case in earley.Grammar("S -> 'a'").test(tmp_path / "tests.txt")] == [2, 4]


def test_rows_tell_apart_the_sentences_of_one_line(tmp_path):
    (tmp_path / "text.txt").write_text("Owls sleep in barns. Mice sleep in holes.\n")
    forests = ENGLISH.parse_all(ENGLISH.read(tmp_path / "text.txt", prose=True))
    assert [(row["line"], row["number"]) for forest in forests for row in forest.sites()] == [(1, 1), (1, 2)]
