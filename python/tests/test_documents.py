"""Files of real text, and the places of their tokens."""

import pickle

import earley
import pytest

PAGE = "<p>Zoë <b>didn’t</b> swim.\r\nTom &amp; Ann dis-\r\ncussed it.</p>"


@pytest.fixture(scope="module")
def english():
    return earley.Grammar.from_model("english")


def test_offsets_point_into_the_file_even_after_pickling(english, tmp_path):
    (tmp_path / "page").write_bytes(PAGE.encode())
    with pytest.warns(earley.GrammarWarning, match="read as HTML"):
        passages = english.read(tmp_path / "page")
    assert [(it, it.line, it.offset) for it in passages] == [
        ("Zoë didn’t swim.", 1, 3),
        ("Tom & Ann discussed it.", 2, 28),
    ]
    forests = list(english.parse_all(passages))
    for own in (forests, pickle.loads(pickle.dumps(forests)), [forest.likely() for forest in forests]):
        typed = [PAGE[start:end] for forest in own for start, end in forest.offsets]
        assert typed == ["Zoë", "did", "n’t", "swim", ".", "Tom", "&amp;", "Ann", "dis-\r\ncussed", "it", "."]


def test_offsets_of_a_string_count_from_its_start(english):
    assert english.parse(" Zoë _ran_.").offsets == [(1, 4), (6, 9), (10, 11)]
    assert english.parse(["Zoë", "ran"]).offsets is None


def test_conllu_keeps_its_words_and_its_id(english, tmp_path):
    rows = [f"{number}\t{word}" + "\t_" * 8 for number, word in enumerate(["Cannot", "go"], 1)]
    (tmp_path / "a.conllu").write_text("\n".join(["# sent_id = s7", *rows]))
    (passage,) = english.read(tmp_path / "a.conllu", format="conllu")
    assert (passage.columns, english.parse(passage).tokens) == ({"sent_id": "s7"}, ["Cannot", "go"])


def test_a_folder_stands_for_its_text_files(english, tmp_path):
    (tmp_path / "a").mkdir()
    for name, text in {"a.txt": "Two. Three.", "a/z.txt": "One.", "b.png": "No.", ".c.txt": "No."}.items():
        (tmp_path / name).write_text(text)
    with pytest.warns(earley.GrammarWarning, match="b.png"):
        assert english.read(tmp_path, prose=True) == ["One.", "Two.", "Three."]


def test_what_is_not_read_is_named(english, tmp_path):
    (tmp_path / "a.txt").write_text("@UTF8\n*MOT:\tgo .")
    with pytest.raises(ValueError, match="CHAT.*format='text'"):
        english.read(tmp_path / "a.txt")
    with pytest.raises(ValueError, match="no format tei"):
        english.read(tmp_path / "a.txt", format="tei")


def test_sentences_joins_a_broken_word_and_keeps_a_compound():
    assert earley.sentences("A well-\nknown govern-\nment fell.") == ["A well-known government fell."]
