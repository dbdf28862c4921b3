//! Parses a caller's own token type, and finds the tokens again through the spans.

use earley_study::{Forest, GrammarBuilder, Lattice, NodeKind, Parser};

enum Token {
    Number(i64),
    Plus,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut builder = GrammarBuilder::new();
    let (sum, number, plus) = (
        builder.nonterminal("Sum"),
        builder.terminal("number"),
        builder.terminal("+"),
    );
    builder
        .rule(sum, &[number.into()])
        .rule(sum, &[sum.into(), plus.into(), number.into()]);
    let grammar = builder.build(sum)?;

    let tokens = [Token::Number(40), Token::Plus, Token::Number(2)];
    let terminal = |token: &Token| {
        if let Token::Plus = token {
            plus
        } else {
            number
        }
    };
    let lattice: Lattice = tokens.iter().map(terminal).collect();
    let forest = Forest::new(Parser::new(&grammar).parse(&lattice)?)?;

    let tree = forest.trees().next().ok_or("no tree")??;
    let leaves = tree
        .preorder()
        .filter(|(_, node)| node.kind() == NodeKind::Word);
    let value = |token: &Token| {
        if let Token::Number(value) = token {
            *value
        } else {
            0
        }
    };
    let total: i64 = leaves
        .map(|(_, leaf)| value(&tokens[leaf.span().start]))
        .sum();
    println!("{tree} = {total}");
    assert_eq!(total, 42);
    Ok(())
}
