"""Trains the network of a small model, on trees and on what a teacher says of plain text."""

import random
from dataclasses import dataclass
from pathlib import Path

import sites
import torch
from corpus import Corpus
from features import commonest_features
from heads import HeadTable
from labelling import Labeller
from large import Large
from loop import Plan, train
from sentences import Sentence
from spans import Example, Inventory
from student import Sizes, Student
from teacher import Teacher
from trained import is_large_model, read_large_model
from variety import respelled, varied
from vectors import WordVectors

MOST_FEATURES = 39_000
TREES_FOR_ONE_EXTRA = 4
SENTENCES_FOR_THE_MAIN_DIRECTIONS = 600


@dataclass
class Course:
    """The trees of a run, and the folder of its checkpoints."""

    corpus: Corpus
    inventory: Inventory
    table: HeadTable
    work: Path

    def example(self, tree: Sentence) -> Example:
        return sites.with_heads(self.inventory.example(tree), tree, self.table)

    def held_out(self) -> list[Example]:
        return [self.example(tree) for tree in self.corpus.held_out]

    def trees_of_pass(self, seed: int, number: int) -> list[Example]:
        """All the trees, and a few of the extra ones, in turn."""
        trees, pick = self.corpus.trees, random.Random(f"variety {seed} {number}")
        extras = random.Random(seed).sample(self.corpus.extra_trees, len(self.corpus.extra_trees))
        count = min(len(extras), len(trees) // TREES_FOR_ONE_EXTRA)
        chosen = trees + [extras[(number * count + place) % len(extras)] for place in range(count)]
        return [self.example(varied(tree, pick)) for tree in chosen]


def teacher_of(name: str, course: Course, plan: Plan) -> Large | Teacher:
    """A large model can teach at once. A bare encoder must first learn from the trees."""
    if is_large_model(name):
        return read_large_model(Path(name), course.inventory)
    torch.manual_seed(plan.seed)
    teacher = Teacher(name, course.inventory)

    def examples_of_pass(number: int) -> list[Example]:
        return course.trees_of_pass(plan.seed, number)

    train(teacher, teacher.optimisers(), examples_of_pass, course.held_out(), plan, course.work / "teacher.pt")
    return teacher


def teach(name: str, course: Course, plan: Plan, text: list[Sentence]) -> tuple[list[Example], WordVectors]:
    """What a teacher says of the text, and its vectors of words."""
    teacher, trees = teacher_of(name, course, plan), course.corpus.trees
    labeller = Labeller(teacher, course.inventory, trees[:: 1 + len(trees) // SENTENCES_FOR_THE_MAIN_DIRECTIONS])
    return labeller.kept_examples(text, course.work), teacher.word_vectors()


def study(course: Course, plan: Plan, size: int, taught: list[Example], vectors: WordVectors | None) -> Student:
    corpus = course.corpus
    # Most of the extra trees' words would only take the place of commoner ones.
    words = [word for tree in corpus.trees + corpus.extra_trees[::16] for word in tree.words]
    words += [word for example in taught for word in example.words]
    known = commonest_features(words, MOST_FEATURES, vectors.whole_words() if vectors else [])
    sizes = Sizes(embedding=min(128, size), memory=size, layers=3, span=min(192, size), site=min(128, size))
    torch.manual_seed(plan.seed)
    student = Student(sizes, known, course.inventory, vectors.of_features(list(known)) if vectors else None)

    def examples_of_pass(number: int) -> list[Example]:
        pick = random.Random(f"spelling {plan.seed} {number}")
        examples = course.trees_of_pass(plan.seed, number) + taught
        return [respelled(example, course.inventory, pick) for example in examples]

    train(student, student.optimisers(), examples_of_pass, course.held_out(), plan, course.work / "student.pt")
    return student
