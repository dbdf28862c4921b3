# time_marpa.pl GRAMMAR SENTENCES PASSES: times Marpa::R2's thin interface building bocages, on the numbered
# files that compare.py writes.
use strict;
use warnings;
use Marpa::R2;
use Time::HiRes qw(time);

sub numbers {
    open my $file, '<', shift or die $!;
    return map { [split] } <$file>;
}

my ($header, @rules) = numbers($ARGV[0]);
my ($symbols, $start) = @$header;
my @sentences = numbers($ARGV[1]);

my $began = time;
my $grammar = Marpa::R2::Thin::G->new({if => 1});
$grammar->force_valued();
$grammar->symbol_new() for 1 .. $symbols;
$grammar->rule_new($_->[0], [@$_[1 .. $#$_]]) for @rules;
$grammar->start_symbol_set($start);
$grammar->precompute();
print 'load ', time - $began, "\nversion $Marpa::R2::VERSION\n";
$grammar->throw_set(0);

sub parses {
    my ($tokens) = @_;
    return 0 if grep { $_ >= $symbols } @$tokens;
    my $recognizer = Marpa::R2::Thin::R->new($grammar);
    $recognizer->earley_item_warning_threshold_set(0);
    $recognizer->ruby_slippers_set(1);
    $recognizer->start_input();
    for my $token (@$tokens) {
        return 0 if $recognizer->alternative($token, 1, 1) != 0;
        $recognizer->earleme_complete();
    }
    return defined Marpa::R2::Thin::B->new($recognizer, $recognizer->latest_earley_set());
}

my (@answers, @times);
for (1 .. $ARGV[2]) {
    $began = time;
    @answers = map { parses($_) ? 'yes' : 0 } @sentences;
    push @times, time - $began;
}
my ($fastest) = sort { $a <=> $b } @times;
print "first $times[0]\nparse $fastest\nanswers @answers\n";
