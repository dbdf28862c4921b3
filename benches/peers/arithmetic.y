/* The textbook's arithmetic grammar for bison, whose LALR parser is as fast as a parser can hope to be.
   It builds a tree for each of several passes over one file, and prints its times as the other peers do. */
%code top {
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct { int symbol, children[3]; } Node;

static int *tokens, token_count, next_token;
static Node *nodes;
static int node_count;

static int node(int symbol, int first, int second, int third) {
    nodes[++node_count] = (Node){symbol, {first, second, third}};
    return node_count;
}

static int yylex(void);
static void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
}

%define api.value.type {int}
%token NUMBER

%%

p: s { $$ = node('P', $1, 0, 0); };
s: s '+' m { $$ = node('S', $1, $2, $3); } | m { $$ = node('S', $1, 0, 0); };
m: m '*' t { $$ = node('M', $1, $2, $3); } | t { $$ = node('M', $1, 0, 0); };
t: NUMBER { $$ = node('T', $1, 0, 0); };

%%

static int yylex(void) {
    if (next_token == token_count) return YYEOF;
    yylval = node(tokens[next_token], 0, 0, 0);
    return tokens[next_token++];
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
    enum { MOST_TOKENS = 2000000, NODES_FOR_A_TOKEN = 4 };
    FILE *file = count == 3 ? fopen(arguments[1], "r") : NULL;
    tokens = malloc(MOST_TOKENS * sizeof *tokens);
    if (!file || !tokens) return 2;
    char word[16];
    while (token_count < MOST_TOKENS && fscanf(file, "%15s", word) == 1)
        tokens[token_count++] = strcmp(word, "number") ? word[0] : NUMBER;

    double first = 0, fastest = 0;
    int has_failed = 0;
    for (int pass = 0; pass < atoi(arguments[2]); pass++) {
        double began = now();
        nodes = malloc((NODES_FOR_A_TOKEN * (size_t)token_count + 2) * sizeof *nodes);
        if (!nodes) return 2;
        next_token = node_count = 0;
        has_failed = yyparse();
        double seconds = now() - began;
        if (pass == 0) first = fastest = seconds;
        if (seconds < fastest) fastest = seconds;
        has_failed |= nodes[node_count].symbol != 'P';
        free(nodes);
    }
    printf("load 0\nfirst %f\nparse %f\nanswers %s\n", first, fastest, has_failed ? "0" : "yes");
    return 0;
}
