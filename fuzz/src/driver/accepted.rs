//! What must hold of a forest.

use flalr_runtime::{Algebra, Forest, Step, Tree};

use super::{Case, is_close};

const MOST_TREES: usize = 8;

pub(super) fn check(case: &Case, forest: &Forest) {
    let best = forest.best();
    match case.parser.parse_best(case.input) {
        Ok(tree) => assert_eq!(tree, best, "parse_best is not best {case}"),
        Err(rejection) => assert!(rejection.limit().is_some(), "{rejection} {case}"),
    }
    let trees = Vec::from_iter(forest.trees().take(MOST_TREES));
    assert_eq!(trees.first(), Some(&best), "the first tree is not best {case}");
    assert!(trees.is_sorted_by(|a, b| a.degree() >= b.degree()), "out of order {case}");
    for (index, tree) in trees.iter().enumerate() {
        assert!(!trees[..index].contains(tree), "{tree} comes twice {case}");
        check_tree(case, tree);
    }

    let (algebra, count) = (case.settings.algebra.unwrap(), forest.count());
    let counted = count.to_u64().map_or(MOST_TREES, |count| MOST_TREES.min(count as usize));
    let lists_all = algebra == Algebra::Min || case.settings.min_degree == 0.0;
    assert!(trees.len() == counted || !lists_all && trees.len() < counted, "{count} trees {case}");

    let (degree, top) = (forest.log_degree(), best.log_degree());
    if algebra == Algebra::Sum {
        let total =
            top + trees.iter().map(|tree| (tree.log_degree() - top).exp()).sum::<f64>().ln();
        let has_more = count != trees.len() as u64;
        assert!(is_close(degree, total) || has_more && degree > total, "{degree}, {total} {case}");
    } else {
        assert!(is_close(degree, top), "the degree is not the best tree's {case}");
    }
}

/// Its mistakes make up its degree, and its tokens lie in the input in order.
fn check_tree(case: &Case, tree: &Tree) {
    let mistakes = tree.mistakes();
    let logs = mistakes.iter().map(|mistake| mistake.degree().ln());
    let degree = match case.settings.algebra {
        Some(Algebra::Min) => logs.fold(0.0, f64::min),
        _ => logs.sum(),
    };
    assert!(is_close(degree, tree.log_degree()), "{tree} has {mistakes:?} {case}");
    assert!(mistakes.iter().all(|mistake| case.input.get(mistake.span()).is_some()), "{case}");
    assert!(tree.to_string().starts_with('('), "{case}");
    let mut end = 0;
    for step in tree.walk() {
        let Step::Enter(node) = step else { continue };
        assert_eq!(case.input.get(node.span()), Some(node.text()), "{case}");
        if node.is_token() {
            assert!(end <= node.span().start, "tokens overlap in {tree} {case}");
            end = node.span().end;
        }
    }
}
