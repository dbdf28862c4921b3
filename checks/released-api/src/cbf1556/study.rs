//! The items of `earley-study` that this release added.

use std::fmt::{Debug, Display};

use earley_study::*;

use crate::{Portable, is};

pub fn stream_index<'a>(this: &batch::Stream<'a>) -> u64 {
    batch::Stream::index(this)
}

pub fn stream_watch<'a>(this: &mut batch::Stream<'a>, outcome: &Outcome) {
    batch::Stream::watch(this, outcome)
}

pub fn stream_keep_whole<'a>(this: &mut batch::Stream<'a>) {
    batch::Stream::keep_whole(this)
}

pub fn stream_traits(value: batch::Stream<'static>) -> impl Unpin + Debug + std::io::Write {
    value
}

pub fn batch_run<J: batch::Job>(
    job: std::sync::Arc<J>,
    input: J::Input,
    output: &mut Option<J::Output>,
    threads: usize,
) -> Result<(), J::Error> {
    earley_study::batch::run(job, input, output, threads)
}

pub fn wording_plural(count: u64, noun: &str) -> String {
    earley_study::wording::plural(count, noun)
}

pub fn wording_trees(count: &Count) -> String {
    earley_study::wording::trees(count)
}

pub fn wording_heading(
    out: &mut impl std::io::Write,
    sentence: &str,
    about: &str,
) -> std::io::Result<()> {
    earley_study::wording::heading(out, sentence, about)
}

pub fn wording_table(
    out: &mut impl std::io::Write,
    indent: &str,
    rows: &[Vec<String>],
    flush_right: &[bool],
) -> std::io::Result<()> {
    earley_study::wording::table(out, indent, rows, flush_right)
}

pub fn finding_write_text(
    this: &Finding,
    out: &mut impl std::io::Write,
    file: &str,
) -> std::io::Result<()> {
    Finding::write_text(this, out, file)
}

pub fn finding_sentence<'s>(this: &'s Finding) -> Option<&'s str> {
    Finding::sentence(this)
}

pub fn finding_clear_below(this: &Finding) -> usize {
    Finding::clear_below(this)
}

pub fn finding_traits(value: Finding) -> impl Portable + Debug + serde::Serialize {
    value
}

pub fn deadline_step(this: &mut Deadline, steps: usize) -> Result<(), LimitError> {
    Deadline::step(this, steps)
}

pub fn deadline_take(this: &mut Deadline, bytes: usize) -> Result<(), LimitError> {
    Deadline::take(this, bytes)
}

pub fn deadline_traits(value: Deadline) -> impl Portable + Clone + Debug {
    value
}

pub fn misaligned_traits(
    value: Misaligned,
) -> impl Portable + Clone + Debug + std::error::Error + Display {
    value
}

pub fn scored_tree_read(
    bytes: impl std::io::Read + Send,
    encoding: Option<Encoding>,
) -> Result<(Vec<ScoredTree>, Vec<Diagnostic>), GrammarError> {
    ScoredTree::read(bytes, encoding)
}

pub fn scored_tree_line(this: &ScoredTree) -> usize {
    ScoredTree::line(this)
}

pub fn scored_tree_words<'s>(this: &'s ScoredTree) -> &'s [String] {
    ScoredTree::words(this)
}

pub fn scored_tree_sentence(this: &ScoredTree, tagged: bool) -> String {
    ScoredTree::sentence(this, tagged)
}

pub fn scored_tree_is_of_same_sentence(this: &ScoredTree, other: &ScoredTree) -> bool {
    ScoredTree::is_of_same_sentence(this, other)
}

pub fn scored_tree_from_tree<'a>(value: &Tree<'a>) -> ScoredTree {
    From::from(value)
}

pub fn scored_tree_traits(value: ScoredTree) -> impl Portable + Clone + Debug + Default {
    value
}

pub fn scores_add(this: &mut Scores, gold: &ScoredTree, parse: Option<&ScoredTree>) {
    Scores::add(this, gold, parse)
}

pub fn scores_precision(this: &Scores) -> f64 {
    Scores::precision(this)
}

pub fn scores_recall(this: &Scores) -> f64 {
    Scores::recall(this)
}

pub fn scores_f1(this: &Scores) -> f64 {
    Scores::f1(this)
}

pub fn scores_exact(this: &Scores) -> f64 {
    Scores::exact(this)
}

pub fn scores_tagging(this: &Scores) -> f64 {
    Scores::tagging(this)
}

pub fn scores_write_text(this: &Scores, out: &mut impl std::io::Write) -> std::io::Result<()> {
    Scores::write_text(this, out)
}

pub fn scores_of_trees(
    parses: &[ScoredTree],
    gold: &[ScoredTree],
    max_words: usize,
) -> Result<Scores, Misaligned> {
    Scores::of_trees(parses, gold, max_words)
}

pub fn scores_traits(value: Scores) -> impl Portable + Clone + Debug + Default + serde::Serialize {
    value
}

pub fn explanation_count<'s, 'f>(this: &'s Explanation<'f>) -> &'s Count {
    Explanation::count(this)
}

pub fn explanation_constituents<'s, 'f>(
    this: &'s Explanation<'f>,
) -> impl Iterator<Item = &'s Constituent<'f>> {
    Explanation::constituents(this)
}

pub fn explanation_attachments<'s, 'f>(
    this: &'s Explanation<'f>,
) -> impl Iterator<Item = &'s Attachment<'f>> {
    Explanation::attachments(this)
}

pub fn explanation_fraction<'f>(this: &Explanation<'f>, share: &Share) -> Option<f64> {
    Explanation::fraction(this, share)
}

pub fn explanation_choices<'f>(this: &Explanation<'f>) -> Result<Vec<Choice<'f>>, LimitError> {
    Explanation::choices(this)
}

pub fn explanation_to_svg<'f>(this: &Explanation<'f>) -> Result<String, LimitError> {
    Explanation::to_svg(this)
}

pub fn explanation_write_choices<'f>(
    this: &Explanation<'f>,
    out: &mut impl std::io::Write,
) -> std::io::Result<()> {
    Explanation::write_choices(this, out)
}

pub fn explanation_traits(value: Explanation<'static>) -> impl Portable + Debug {
    value
}

pub fn focus_new() -> Focus {
    Focus::new()
}

pub fn focus_label(this: Focus, label: Nonterminal) -> Focus {
    Focus::label(this, label)
}

pub fn focus_readable() -> Focus {
    Focus::readable()
}

pub fn focus_min_probability(this: Focus, min_probability: f64) -> Focus {
    Focus::min_probability(this, min_probability)
}

pub fn focus_brief(this: Focus, is_brief: bool) -> Focus {
    Focus::brief(this, is_brief)
}

pub fn focus_traits(value: Focus) -> impl Portable + Clone + Debug + Default {
    value
}

pub fn exploration_traits(value: Exploration) -> impl Portable + Debug + serde::Serialize {
    value
}

pub fn pick_traits(value: Pick) -> impl Portable + Clone + Debug {
    value
}

pub fn pick_variants(value: Pick) {
    match value {
        Pick::Number(inner) => is::<Count>(inner),
        Pick::Random(inner) => is::<u64>(inner),
        _ => {}
    }
}

pub fn record_new<'a>(outcome: &'a Outcome, sentence: &'a str) -> Record<'a> {
    Record::new(outcome, sentence)
}

pub fn record_at<'a>(this: Record<'a>, file: Option<&'a str>, line: usize) -> Record<'a> {
    Record::at(this, file, line)
}

pub fn record_columns<'a>(
    this: Record<'a>,
    names: &'a [String],
    cells: &'a [String],
) -> Record<'a> {
    Record::columns(this, names, cells)
}

pub fn record_partial<'a>(this: Record<'a>, wants_fragments: bool) -> Record<'a> {
    Record::partial(this, wants_fragments)
}

pub fn record_resolved<'a>(this: Record<'a>, resolves_features: bool) -> Record<'a> {
    Record::resolved(this, resolves_features)
}

pub fn record_entropy<'a>(this: Record<'a>, wants_entropy: bool) -> Record<'a> {
    Record::entropy(this, wants_entropy)
}

pub fn record_write_count<'a>(
    this: &Record<'a>,
    out: &mut impl std::io::Write,
    with_probability: bool,
) -> std::io::Result<Option<Problem>> {
    Record::write_count(this, out, with_probability)
}

pub fn record_write_trees<'a>(
    this: &Record<'a>,
    out: &mut impl std::io::Write,
    selection: &Selection,
) -> std::io::Result<Option<Problem>> {
    Record::write_trees(this, out, selection)
}

pub fn record_write_forest<'a>(
    this: &Record<'a>,
    out: &mut impl std::io::Write,
    options: &ViewOptions,
    highlight: Option<&Count>,
) -> std::io::Result<Option<Problem>> {
    Record::write_forest(this, out, options, highlight)
}

pub fn record_write_explanation<'a>(
    this: &Record<'a>,
    out: &mut impl std::io::Write,
    focus: &Focus,
) -> std::io::Result<Option<Problem>> {
    Record::write_explanation(this, out, focus)
}

pub fn record_write_surprisal<'a>(
    this: &Record<'a>,
    out: &mut impl std::io::Write,
    surprisal: &Surprisal,
) -> std::io::Result<Option<Problem>> {
    Record::write_surprisal(this, out, surprisal)
}

pub fn record_write_meanings<'a>(
    this: &Record<'a>,
    out: &mut impl std::io::Write,
    feature: &str,
) -> std::io::Result<Option<Problem>> {
    Record::write_meanings(this, out, feature)
}

pub fn record_write_test<'a>(
    this: &Record<'a>,
    out: &mut impl std::io::Write,
    line: &TestLine<'_>,
) -> std::io::Result<Option<Problem>> {
    Record::write_test(this, out, line)
}

pub fn record_write_lesson<'a>(
    this: &Record<'a>,
    out: &mut impl std::io::Write,
    worked: &Worked<'_>,
) -> std::io::Result<Option<Problem>> {
    Record::write_lesson(this, out, worked)
}

pub fn record_traits(value: Record<'static>) -> impl Portable + Clone + Copy + Debug {
    value
}

pub fn write_json_line(
    out: &mut impl std::io::Write,
    object: &impl serde::Serialize,
) -> std::io::Result<()> {
    earley_study::write_json_line(out, object)
}

pub fn lesson_chart(study: &Study, scanning: classroom::Scanning) -> Result<Lesson, GrammarError> {
    Lesson::chart(study, scanning)
}

pub fn lesson_trace(
    study: &Study,
    algorithm: classroom::Algorithm,
    most_steps: usize,
) -> Result<Lesson, GrammarError> {
    Lesson::trace(study, algorithm, most_steps)
}

pub fn lesson_work<'a>(this: &Lesson, outcome: &'a Outcome, sentence: &'a str) -> Worked<'a> {
    Lesson::work(this, outcome, sentence)
}

pub fn lesson_traits(value: Lesson) -> impl Portable + Debug {
    value
}

pub fn worked_chart<'s>(this: &'s Worked<'_>) -> Option<&'s classroom::TextbookChart> {
    Worked::chart(this)
}

pub fn worked_problem<'s>(this: &'s Worked<'_>) -> Option<&'s Problem> {
    Worked::problem(this)
}

pub fn worked_write_text(this: &Worked<'_>, out: &mut impl std::io::Write) -> std::io::Result<()> {
    Worked::write_text(this, out)
}

pub fn worked_traits(value: Worked<'static>) -> impl Portable + Debug {
    value
}

pub fn option_error_traits(
    value: OptionError,
) -> impl Portable + Clone + Debug + PartialEq + Eq + std::error::Error + Display {
    value
}

pub fn option_error_variants(value: OptionError) {
    match value {
        OptionError::NoSuchSymbol(inner) => is::<String>(inner),
        OptionError::TaggedCharacters => {}
        OptionError::WordsForCharacters => {}
        _ => {}
    }
}

pub fn options_new() -> Options {
    Options::new()
}

pub fn options_split(this: Options, split: Split) -> Options {
    Options::split(this, split)
}

pub fn options_case_sensitive(this: Options, case_sensitive: bool) -> Options {
    Options::case_sensitive(this, case_sensitive)
}

pub fn options_tagged(this: Options, tagged: bool) -> Options {
    Options::tagged(this, tagged)
}

pub fn options_brackets(this: Options, brackets: bool) -> Options {
    Options::brackets(this, brackets)
}

pub fn options_unknown(
    this: Options,
    names: impl IntoIterator<Item = impl Into<String>>,
) -> Options {
    Options::unknown(this, names)
}

pub fn options_max_memory(this: Options, bytes: u64) -> Options {
    Options::max_memory(this, bytes)
}

pub fn options_timeout(this: Options, timeout: std::time::Duration) -> Options {
    Options::timeout(this, timeout)
}

pub fn options_one_clock(this: Options, one_clock: bool) -> Options {
    Options::one_clock(this, one_clock)
}

pub fn options_cancelled_by(this: Options, cancel: &Cancel) -> Options {
    Options::cancelled_by(this, cancel)
}

pub fn options_features(this: Options, features: bool) -> Options {
    Options::features(this, features)
}

pub fn options_only_best(this: Options, only_best: bool) -> Options {
    Options::only_best(this, only_best)
}

pub fn options_only_count(this: Options, only_count: bool) -> Options {
    Options::only_count(this, only_count)
}

pub fn options_only_probability(this: Options, only_probability: bool) -> Options {
    Options::only_probability(this, only_probability)
}

pub fn options_reasons(this: Options, reasons: bool) -> Options {
    Options::reasons(this, reasons)
}

pub fn options_traits(value: Options) -> impl Portable + Clone + Debug + Default {
    value
}

pub fn outcome_scored_tree(
    this: &Outcome,
    selection: &Selection,
) -> Result<Option<ScoredTree>, Problem> {
    Outcome::scored_tree(this, selection)
}

pub fn outcome_explain<'s>(this: &'s Outcome, focus: &Focus) -> Result<Explanation<'s>, Problem> {
    Outcome::explain(this, focus)
}

pub fn outcome_explore(
    this: &Outcome,
    sentence: &str,
    marks: &[Mark],
    pick: &Pick,
) -> Result<Exploration, Problem> {
    Outcome::explore(this, sentence, marks, pick)
}

pub fn outcome_refused(reason: &str) -> Outcome {
    Outcome::refused(reason)
}

pub fn outcome_tokens<'s>(this: &'s Outcome) -> &'s Tokens {
    Outcome::tokens(this)
}

pub fn outcome_problem<'s>(this: &'s Outcome) -> Option<&'s Problem> {
    Outcome::problem(this)
}

pub fn outcome_status(this: &Outcome) -> Status {
    Outcome::status(this)
}

pub fn outcome_forest<'s>(this: &'s Outcome) -> Result<&'s Forest, Problem> {
    Outcome::forest(this)
}

pub fn outcome_count(this: &Outcome) -> Result<Count, Problem> {
    Outcome::count(this)
}

pub fn outcome_with_count(this: Outcome) -> Outcome {
    Outcome::with_count(this)
}

pub fn outcome_log_probability(this: &Outcome) -> Result<f64, Problem> {
    Outcome::log_probability(this)
}

pub fn outcome_entropy(this: &Outcome) -> Result<Option<f64>, Problem> {
    Outcome::entropy(this)
}

pub fn outcome_meanings(this: &Outcome, feature: &str) -> Result<Vec<Meaning>, Problem> {
    Outcome::meanings(this, feature)
}

pub fn outcome_fragments(this: &Outcome) -> Result<Fragments, Problem> {
    Outcome::fragments(this)
}

pub fn outcome_narrowed(this: &Outcome, marks: &[Mark]) -> Outcome {
    Outcome::narrowed(this, marks)
}

pub fn outcome_deadline(this: &Outcome) -> Deadline {
    Outcome::deadline(this)
}

pub fn outcome_picture(this: &Outcome) -> Result<String, Problem> {
    Outcome::picture(this)
}

pub fn outcome_trees(this: &Outcome, selection: &Selection) -> Result<Selected, Problem> {
    Outcome::trees(this, selection)
}

pub fn outcome_view<'s>(
    this: &'s Outcome,
    options: &ViewOptions,
    highlight: Option<&Count>,
) -> Result<View<'s>, Problem> {
    Outcome::view(this, options, highlight)
}

pub fn surprisal_from_outcome(value: Outcome) -> Surprisal {
    From::from(value)
}

pub fn outcome_traits(value: Outcome) -> impl Portable + Clone + Debug {
    value
}

pub fn problem_new(status: Status, message: impl Into<String>) -> Problem {
    Problem::new(status, message)
}

pub fn problem_status(this: &Problem) -> Status {
    Problem::status(this)
}

pub fn problem_is_answer(this: &Problem) -> bool {
    Problem::is_answer(this)
}

pub fn problem_message<'s>(this: &'s Problem) -> &'s str {
    Problem::message(this)
}

pub fn problem_position(this: &Problem) -> Option<usize> {
    Problem::position(this)
}

pub fn problem_expected<'s>(this: &'s Problem) -> &'s [String] {
    Problem::expected(this)
}

pub fn problem_unknown<'s>(this: &'s Problem) -> &'s [String] {
    Problem::unknown(this)
}

pub fn problem_limit(this: &Problem) -> Option<LimitError> {
    Problem::limit(this)
}

pub fn problem_from_error(value: Error) -> Problem {
    From::from(value)
}

pub fn problem_traits(
    value: Problem,
) -> impl Portable + Clone + Debug + serde::Serialize + std::error::Error + Display {
    value
}

pub fn status_of(problem: Option<&Problem>) -> Status {
    Status::of(problem)
}

pub fn status_name(this: Status) -> &'static str {
    Status::name(this)
}

pub fn status_traits(
    value: Status,
) -> impl Portable + Clone + Copy + Debug + Default + PartialEq + Eq + std::hash::Hash {
    value
}

pub fn status_variants(value: Status) {
    match value {
        Status::Ok => {}
        Status::NoParse => {}
        Status::UnknownWord => {}
        Status::Limit => {}
        Status::Refused => {}
        _ => {}
    }
}

pub fn contest_new(outcome: &Outcome, sentence: &str, focus: &Focus) -> Result<Contest, Problem> {
    Contest::new(outcome, sentence, focus)
}

pub fn contest_bytes(this: &Contest) -> usize {
    Contest::bytes(this)
}

pub fn contest_traits(value: Contest) -> impl Portable + Clone + Debug + Default {
    value
}

pub fn ranking_add(this: &mut Ranking, contest: Contest) {
    Ranking::add(this, contest)
}

pub fn ranking_ranked<'s>(this: &'s Ranking) -> Vec<&'s Rivals> {
    Ranking::ranked(this)
}

pub fn ranking_write_text(this: &Ranking, out: &mut impl std::io::Write) -> std::io::Result<()> {
    Ranking::write_text(this, out)
}

pub fn ranking_traits(value: Ranking) -> impl Portable + Clone + Debug + Default {
    value
}

pub fn rivals_rules<'s>(this: &'s Rivals) -> &'s [String; 2] {
    Rivals::rules(this)
}

pub fn rivals_sentences(this: &Rivals) -> u64 {
    Rivals::sentences(this)
}

pub fn rivals_probability(this: &Rivals) -> Option<f64> {
    Rivals::probability(this)
}

pub fn rivals_example<'s>(this: &'s Rivals) -> &'s str {
    Rivals::example(this)
}

pub fn rivals_traits(value: Rivals) -> impl Portable + Clone + Debug + serde::Serialize {
    value
}

pub fn report_entry_bytes(this: &ReportEntry) -> usize {
    ReportEntry::bytes(this)
}

pub fn report_entry_traits(value: ReportEntry) -> impl Portable + Debug + Default {
    value
}

pub fn reporter_new(grammar_name: &str) -> Reporter {
    Reporter::new(grammar_name)
}

pub fn reporter_entry(
    this: &Reporter,
    outcome: &Outcome,
    sentence: &str,
    place: &str,
    line: usize,
) -> ReportEntry {
    Reporter::entry(this, outcome, sentence, place, line)
}

pub fn reporter_add(this: &Reporter, entry: ReportEntry) -> Status {
    Reporter::add(this, entry)
}

pub fn reporter_write(this: &Reporter, out: &mut impl std::io::Write) -> std::io::Result<()> {
    Reporter::write(this, out)
}

pub fn reporter_traits(value: Reporter) -> impl Portable + Debug {
    value
}

pub fn selected_resolved(this: Selected) -> Selected {
    Selected::resolved(this)
}

pub fn selected_traits(
    value: Selected,
) -> impl Send + Sync + Unpin + Iterator<Item = Result<OwnedTree, LimitError>> + Debug {
    value
}

pub fn selection_is_only_best(this: &Selection) -> bool {
    Selection::is_only_best(this)
}

pub fn selection_traits(value: Selection) -> impl Portable + Clone + Debug + PartialEq + Eq {
    value
}

pub fn selection_variants(value: Selection) {
    match value {
        Selection::First(inner) => is::<usize>(inner),
        Selection::All => {}
        Selection::Nth(inner) => is::<Count>(inner),
        Selection::Sample { draws, seed } => {
            is::<usize>(draws);
            is::<u64>(seed);
        }
        Selection::WeightedSample { draws, seed } => {
            is::<usize>(draws);
            is::<u64>(seed);
        }
        Selection::Best(inner) => is::<usize>(inner),
        Selection::Consensus => {}
        _ => {}
    }
}

pub fn study_find_ambiguity(
    this: &Study,
    max_words: Option<usize>,
    threads: usize,
    progress: impl FnMut(usize),
) -> Result<Finding, Problem> {
    Study::find_ambiguity(this, max_words, threads, progress)
}

pub fn study_parse_all<S, T, F>(
    this: &Study,
    sentences: S,
    threads: usize,
    ask: F,
) -> impl Iterator<Item = std::io::Result<T>> + use<S, T, F>
where
    S: IntoIterator<Item: Into<String> + 'static, IntoIter: Send + 'static>,
    T: Send + 'static,
    F: Fn(Outcome) -> T + Send + Sync + 'static,
{
    Study::parse_all(this, sentences, threads, ask)
}

pub fn study_new(grammar: &Grammar, options: &Options) -> Result<Study, OptionError> {
    Study::new(grammar, options)
}

pub fn study_with_options(this: &Study, options: &Options) -> Result<Study, OptionError> {
    Study::with_options(this, options)
}

pub fn study_grammar<'s>(this: &'s Study) -> &'s Grammar {
    Study::grammar(this)
}

pub fn study_label(this: &Study, name: &str) -> Option<Nonterminal> {
    Study::label(this, name)
}

pub fn study_parse(this: &Study, text: &str) -> Outcome {
    Study::parse(this, text)
}

pub fn study_parse_tokens<W: AsRef<str>>(this: &Study, tokens: &[(W, Option<W>)]) -> Outcome {
    Study::parse_tokens(this, tokens)
}

pub fn study_sentences(this: &Study, max_words: usize) -> Sentences {
    Study::sentences(this, max_words)
}

pub fn study_keeps_spaces(this: &Study) -> bool {
    Study::keeps_spaces(this)
}

pub fn study_predictor(this: &Study) -> Result<Predictor, GrammarError> {
    Study::predictor(this)
}

pub fn study_surprisal(this: &Study, text: &str, next: usize) -> Result<Surprisal, GrammarError> {
    Study::surprisal(this, text, next)
}

pub fn study_surprisal_of_tokens<W: AsRef<str>>(
    this: &Study,
    tokens: &[(W, Option<W>)],
    next: usize,
) -> Result<Surprisal, GrammarError> {
    Study::surprisal_of_tokens(this, tokens, next)
}

pub fn study_from_grammar(value: &Grammar) -> Study {
    From::from(value)
}

pub fn study_traits(value: Study) -> impl Portable + Clone + Debug {
    value
}

pub fn english() -> Grammar {
    earley_study::english()
}

pub fn parse(grammar: &Grammar, text: &str) -> Outcome {
    earley_study::parse(grammar, text)
}

pub fn next_word_word<'s>(this: &'s NextWord) -> Option<&'s str> {
    NextWord::word(this)
}

pub fn next_word_probability(this: &NextWord) -> f64 {
    NextWord::probability(this)
}

pub fn next_word_traits(
    value: NextWord,
) -> impl Portable + Clone + Debug + PartialEq + serde::Serialize {
    value
}

pub fn predictor_push(
    this: &mut Predictor,
    token: &str,
    tag: Option<&str>,
) -> Result<WordSurprisal, LimitError> {
    Predictor::push(this, token, tag)
}

pub fn predictor_next_words(
    this: &mut Predictor,
    most: usize,
) -> Result<Vec<NextWord>, LimitError> {
    Predictor::next_words(this, most)
}

pub fn predictor_end_surprisal(this: &mut Predictor) -> Result<Option<f64>, LimitError> {
    Predictor::end_surprisal(this)
}

pub fn predictor_traits(value: Predictor) -> impl Portable + Debug {
    value
}

pub fn surprisal_outcome<'s>(this: &'s Surprisal) -> &'s Outcome {
    Surprisal::outcome(this)
}

pub fn surprisal_words<'s>(this: &'s Surprisal) -> &'s [WordSurprisal] {
    Surprisal::words(this)
}

pub fn surprisal_end_surprisal(this: &Surprisal) -> Option<f64> {
    Surprisal::end_surprisal(this)
}

pub fn surprisal_write_text(
    this: &Surprisal,
    out: &mut impl std::io::Write,
    sentence: &str,
) -> std::io::Result<()> {
    Surprisal::write_text(this, out, sentence)
}

pub fn surprisal_plot(sentences: &[&Surprisal]) -> Result<String, LimitError> {
    Surprisal::plot(sentences)
}

pub fn surprisal_traits(value: Surprisal) -> impl Portable + Clone + Debug {
    value
}

pub fn word_surprisal_word<'s>(this: &'s WordSurprisal) -> &'s str {
    WordSurprisal::word(this)
}

pub fn word_surprisal_log_prefix(this: &WordSurprisal) -> Option<f64> {
    WordSurprisal::log_prefix(this)
}

pub fn word_surprisal_surprisal(this: &WordSurprisal) -> Option<f64> {
    WordSurprisal::surprisal(this)
}

pub fn word_surprisal_next<'s>(this: &'s WordSurprisal) -> &'s [NextWord] {
    WordSurprisal::next(this)
}

pub fn word_surprisal_traits(
    value: WordSurprisal,
) -> impl Portable + Clone + Debug + PartialEq + serde::Serialize {
    value
}

pub fn test_line_new<'a>(line: &'a str) -> TestLine<'a> {
    TestLine::new(line)
}

pub fn test_line_expected<'s, 'a>(this: &'s TestLine<'a>) -> Option<&'s Count> {
    TestLine::expected(this)
}

pub fn test_line_sentence<'a>(this: &TestLine<'a>) -> &'a str {
    TestLine::sentence(this)
}

pub fn test_line_run<'a>(this: &TestLine<'a>, study: &Study) -> Outcome {
    TestLine::run(this, study)
}

pub fn test_line_is_passed_by<'a>(this: &TestLine<'a>, outcome: &Outcome) -> bool {
    TestLine::is_passed_by(this, outcome)
}

pub fn test_line_traits(value: TestLine<'static>) -> impl Portable + Clone + Debug {
    value
}

pub fn evidence_of(outcome: &Outcome) -> Result<Evidence, Problem> {
    Evidence::of(outcome)
}

pub fn evidence_bytes(this: &Evidence) -> usize {
    Evidence::bytes(this)
}

pub fn evidence_traits(value: Evidence) -> impl Portable + Clone + Debug {
    value
}

pub fn pass_log_likelihood(this: &Pass) -> f64 {
    Pass::log_likelihood(this)
}

pub fn pass_sentences(this: &Pass) -> u64 {
    Pass::sentences(this)
}

pub fn pass_left_out(this: &Pass) -> u64 {
    Pass::left_out(this)
}

pub fn pass_traits(value: Pass) -> impl Portable + Clone + Copy + Debug + Default + PartialEq {
    value
}

pub fn trainer_new(grammar: &Grammar, seed: u64) -> Result<Trainer, GrammarError> {
    Trainer::new(grammar, seed)
}

pub fn trainer_smoothing(this: Trainer, smoothing: f64) -> Trainer {
    Trainer::smoothing(this, smoothing)
}

pub fn trainer_grammar<'s>(this: &'s Trainer) -> &'s Grammar {
    Trainer::grammar(this)
}

pub fn trainer_add(this: &mut Trainer, evidence: Option<Evidence>) {
    Trainer::add(this, evidence)
}

pub fn trainer_finish_pass(this: &mut Trainer) -> Result<Pass, GrammarError> {
    Trainer::finish_pass(this)
}

pub fn trainer_has_settled(this: &Trainer) -> bool {
    Trainer::has_settled(this)
}

pub fn trainer_traits(value: Trainer) -> impl Portable + Clone + Debug {
    value
}
