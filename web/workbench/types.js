// The shapes of the engine's answers and of the page's own records, for the type checker. The page does not load this file.

/**
 * @typedef {"grammar" | "sentences"} Which
 * @typedef {{name: string, version: string, text: string, is_file: boolean, is_too_large: boolean, whyUnread?: string}} Contents
 * @typedef {"tree" | "forest" | "attachments" | "chart"} View
 * @typedef {{name: string, text: string}} Paper
 * @typedef {{grammar: Paper | null, sentences: Paper}} Papers With no grammar, the model parses the sentences.
 * @typedef {{isGuest: boolean, grammar: Contents | null, sentences: Contents}} Desk
 * @typedef {{papers: Papers, sentence: string | null, decisions: Decision[], number: string, seed: number | null, view: View, scansWords: boolean, state: number}} Shared
 * @typedef {{line?: number | null, column?: number | null, length?: number | null}} Place
 * @typedef {Place & {severity: string, message: string}} Diagnostic
 * @typedef {{id: string | null, diagnostics: Diagnostic[], rules?: number, words?: number, flags?: string[], notation?: string, keeps_spaces?: boolean, model?: string}} Compiled
 * @typedef {{message: string, position?: number}} Problem
 * @typedef {{sentence: string, expected: string | null, passed: boolean | null, count: string | null, error: Problem | null}} Counted
 * @typedef {{start: number, end: number}} Span
 * @typedef {Span & {label: string | null, is_yes: boolean}} Decision
 * @typedef {Span & {label: string, trees: string, share: number | null, is_open: boolean}} Phrase
 * @typedef {Place & {text: string, weight: number | null}} Rule
 * @typedef {Span & {label: string, rules: Rule[]}} Constituent
 * @typedef {{brackets: string, latex: string | null, svg: string | null, probability: number | null, constituents: Constituent[], outline: OutlineNode[]}} Tree
 * @typedef {{depth: number, text: string, is_word: boolean}} OutlineNode
 * @typedef {Span & {label: string, is_folded: boolean}} Fold
 * @typedef {Fold & {can_fold: boolean}} DrawnPhrase
 * @typedef {{tokens: string[], error: Problem | null, count?: string, svg?: string | null, caption?: string, phrases?: DrawnPhrase[]}} Drawn
 * @typedef {{count: string, whole_count: string, is_reparsed: boolean, has_probabilities: boolean, phrases: Phrase[], lacks_phrases: boolean, tree: Tree | null, marked: string}} Found
 * @typedef {{tokens: string[], error: Problem | null, found: Found | null, fragments?: string | null}} Explored
 * @typedef {{sentence: string, is_shortest: boolean, parting: {ways: {rules: (Place & {text: string})[]}[]} | null}} Witness
 * @typedef {{ambiguity: Witness | null, searched_words: number, search_ended: string}} Finding
 * @typedef {Span & {id: number, lhs: string, rhs: string[], dot: number, operation: string, sources: number[][], used: boolean}} State
 * @typedef {{tokens: string[], accepted: boolean, states: State[]}} Chart
 */

export {};
