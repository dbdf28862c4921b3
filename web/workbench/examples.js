// The examples in the menu. One with no grammar is parsed by the model of English.

/** @import {Papers} from "./types.js" */

/**
 * @param {string} name
 * @param {string} title
 * @param {string | null} grammar
 * @param {string[]} sentences
 * @returns {{id: string, title: string, papers: Papers}}
 */
function example(name, title, grammar, sentences) {
  const [id] = name.split(".");
  const papers = { grammar: grammar === null ? null : { name, text: grammar }, sentences: { name: `${id}.txt`, text: `${sentences.join("\n")}\n` } };
  return { id, title, papers };
}

export const EXAMPLES = [
  example(
    "flight.cfg",
    "Book that flight",
    `# Try the Earley chart on this one.
S -> NP VP | Aux NP VP | VP
NP -> Det NOM | ProperNoun
NOM -> Noun | Noun NOM
VP -> Verb | Verb NP

Det -> 'that' | 'this' | 'a' | 'the'
Noun -> 'flight' | 'meal' | 'money'
Verb -> 'book' | 'include' | 'prefer'
Aux -> 'does'
ProperNoun -> 'Houston' | 'TWA'
`,
    ["book that flight", "does this flight include a meal", "* flight that book"],
  ),
  example(
    "arithmetic.cfg",
    "Arithmetic",
    `# Products bind more tightly than sums.
P -> S
S -> S '+' M | M
M -> M '*' T | T
T -> 'number'
`,
    ["number + number * number", "number * number * number", "* number +"],
  ),
  example(
    "telephone.cfg",
    "Attachment and coordination",
    `S -> NP VP
NP -> Noun | Det Noun | Adj NP
   | NP PP | NP Conj NP
VP -> Verb NP | VP PP
PP -> Prep NP

Noun -> 'John' | 'Mary' | 'Denver'
   | 'men' | 'women' | 'dogs'
Verb -> 'called' | 'like'
Prep -> 'from' | 'with'
Det -> 'the'
Adj -> 'old'
Conj -> 'and'
`,
    ["John called Mary from Denver", "old men and women like dogs", "John called the men with dogs from Denver"],
  ),
  example(
    "relative-clause.cfg",
    "Relative clauses",
    `S -> NP VP
NP -> PrN | DET N | DET N WH VP
VP -> V | V NP | V 'that' S

PrN -> 'Jack' | 'Maria'
DET -> 'the' | 'a'
N -> 'table' | 'leg' | 'boy' | 'dog'
V -> 'lacks' | 'hits' | 'says'
WH -> 'that'
`,
    ["the table that lacks a leg hits Jack", "Maria says that the boy hits a dog"],
  ),
  example(
    "telescope.pcfg",
    "A grammar with probabilities",
    `# Change a weight, and watch the arcs.
S -> NP VP [1]
VP -> V NP [0.7] | VP PP [0.3]
NP -> Det N [0.6] | NP PP [0.2]
   | 'I' [0.2]
PP -> P NP [1]

V -> 'saw' [1]
Det -> 'the' [1]
P -> 'with' [0.6] | 'on' [0.4]
N -> 'man' [0.5] | 'hill' [0.3]
   | 'telescope' [0.2]
`,
    ["I saw the man with the telescope", "I saw the man on the hill with the telescope"],
  ),
  example(
    "agreement.fcfg",
    "Agreement by features",
    `S -> NP[NUM=?n] VP[NUM=?n]
NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n]
VP[NUM=?n] -> V[NUM=?n]

Det -> 'the'
Det[NUM=sg] -> 'this'
N[NUM=sg] -> 'dog' | 'sheep'
N[NUM=pl] -> 'dogs' | 'sheep'
V[NUM=sg] -> 'sleeps'
V[NUM=pl] -> 'sleep'
`,
    ["this dog sleeps", "the sheep sleep", "* this dogs sleep"],
  ),
  example(
    "catalan.cfg",
    "The Catalan numbers",
    `# Every way to bracket a row of words.
S -> S S | 'a'
`,
    ["a a a", "a a a a", "a a a a a", "a a a a a a a a a a a a a a a a a a a a"],
  ),
  example("english", "Real English, by the model", null, [
    "She photographed the climbers on the ridge with a borrowed camera.",
    "The council approved a plan for new houses near the river on Monday.",
    "After weeks of talks with the union, the company said that it would raise the pay of drivers in the north by four percent.",
  ]),
];
