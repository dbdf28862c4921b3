//! The head rules of Collins (1999), which Tregex's `<#` follows in Penn trees.
//!
//! They differ from earley's own in preferring function words: the head of "has left" is *has*, and that of "Kim 's" is
//! *'s*. People's patterns were written for these.

use super::tree::{SearchTree, category};

/// One search among a phrase's children.
#[derive(Clone, Copy)]
enum HeadSearch {
    /// For the first of these labels that a child has, the leftmost such child.
    Left(&'static str),
    Right(&'static str),
    /// The rightmost child that has any of these labels.
    RightAny(&'static str),
}

use HeadSearch::{Left, Right, RightAny};

/// If no search finds a child, the head is the first child from the side of the last search.
#[rustfmt::skip]
fn searches(phrase: &str) -> Option<&'static [HeadSearch]> {
    Some(match phrase {
        "ADJP" => &[Left("NNS QP NN $ ADVP JJ VBN VBG ADJP JJR NP JJS DT FW RBR RBS SBAR RB")],
        "ADVP" => &[Right("RB RBR RBS FW ADVP TO CD JJR JJ IN NP JJS NN")],
        "CONJP" => &[Right("CC RB IN")],
        "FRAG" | "UCP" | "X" => &[Right("")],
        "INTJ" | "NX" | "PRN" | "" => &[Left("")],
        "LST" => &[Right("LS :")],
        "NAC" => &[Left("NN NNS NNP NNPS NP NAC EX $ CD QP PRP VBG JJ JJS JJR ADJP FW")],
        "NP" => &[
            RightAny("NN NNP NNPS NNS NX POS JJR"), Left("NP"), RightAny("$ ADJP PRN"), Right("CD"),
            RightAny("JJ JJS RB QP"),
        ],
        "PP" => &[Right("IN TO VBG VBN RP FW")],
        "PRT" => &[Right("RP")],
        "QP" => &[Left("$ IN NNS NN JJ RB DT CD NCD QP JJR JJS")],
        "ROOT" | "TOP" => &[Left("S SQ SINV SBAR FRAG")],
        "RRC" => &[Right("VP NP ADVP ADJP PP")],
        "S" => &[Left("TO IN VP S SBAR ADJP UCP NP")],
        "SBAR" => &[Left("WHNP WHPP WHADVP WHADJP IN DT S SQ SINV SBAR FRAG")],
        "SBARQ" => &[Left("SQ S SINV SBARQ FRAG")],
        "SINV" => &[Left("VBZ VBD VBP VB MD VP S SINV ADJP NP")],
        "SQ" => &[Left("VBZ VBD VBP VB MD VP SQ")],
        "VP" => &[Left("TO VBD VBN MD VBZ VB VBG VBP AUX AUXG VP ADJP NN NNS NP")],
        "WHADJP" => &[Left("CC WRB JJ ADJP")],
        "WHADVP" => &[Right("CC WRB")],
        "WHNP" => &[Left("WDT WP WP$ WHADJP WHPP WHNP")],
        "WHPP" => &[Right("IN TO FW")],
        _ => return None,
    })
}

const PUNCTUATION: [&str; 7] = ["''", "``", "-LRB-", "-RRB-", ".", ":", ","];

/// The child that `<#` finds. A grammar's trees, and labels that are not Penn's, have earley's own heads.
pub(super) fn head_child(tree: &SearchTree<'_>, node: usize) -> Option<usize> {
    let is_of_a_grammar = tree.lemmas.is_none();
    let searches = searches(category(tree.nodes[node].label)).filter(|_| !is_of_a_grammar);
    let Some(searches) = searches else {
        return tree.head_child(node);
    };
    let children: Vec<usize> = tree.children(node).collect();
    let labels: Vec<&str> = children
        .iter()
        .map(|&child| category(tree.nodes[child].label))
        .collect();
    let found = searches.iter().find_map(|search| search.find(&labels));
    let head = match (found, searches.last()) {
        (Some(found), _) => found,
        (None, Some(Left(_))) => 0,
        (None, _) => labels.len().checked_sub(1)?,
    };
    // A head that follows a conjunction gives way to the conjunct before that. As in Tregex, a comma prevents this.
    let head = match labels[..head] {
        [.., earlier, "CC" | "CONJP"] if !PUNCTUATION.contains(&earlier) => head - 2,
        _ => head,
    };
    children.get(head).copied()
}

impl HeadSearch {
    fn find(self, labels: &[&str]) -> Option<usize> {
        match self {
            Left(wanted) => wanted
                .split_whitespace()
                .find_map(|name| labels.iter().position(|&label| label == name)),
            Right(wanted) => wanted
                .split_whitespace()
                .find_map(|name| labels.iter().rposition(|&label| label == name)),
            RightAny(wanted) => labels
                .iter()
                .rposition(|&label| wanted.split(' ').any(|name| name == label)),
        }
    }
}
