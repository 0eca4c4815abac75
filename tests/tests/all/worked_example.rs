//! The stacks that docs/worked-example.md draws are the driver's. The command's tests run the rest.

use std::fs;

use flalr_runtime::{
    driver::{
        glr::{
            Glr,
            gss::{Edge, Head},
        },
        scheduler::Scheduler,
    },
    forest::sppf::Content,
    source::Source,
    tables::Actions,
    tokens::{InOrder, Place, TextScanner},
};
use flalr_tests::{files::in_repository, parser};

/// Each stack that has `state` on top of one of `edges`.
fn stacks(source: &Source<'_>, glr: &Glr, state: u32, edges: &[Edge]) -> Vec<String> {
    let (grammar, mut all) = (source.grammar(), Vec::new());
    for edge in edges {
        let name = grammar.name(match glr.graph.content(edge.label) {
            Content::Flat(token) => token[0].symbol(source),
            Content::Packed(packings) => grammar.rules.get(packings[0].rule).lhs,
        });
        for node in glr.gss.nodes_of(edge.below) {
            let below = stacks(source, glr, glr.gss.nodes[node].state, glr.gss.edges_of(node));
            all.extend(below.iter().map(|below| format!("{below} <-{name}- {state}")));
        }
    }
    if edges.is_empty() { vec![state.to_string()] } else { all }
}

#[test]
fn the_stack_splits_as_drawn() {
    let page = fs::read_to_string(in_repository("docs/worked-example.md")).unwrap();
    let block = |fence| page.split_once(fence).unwrap().1.split_once("\n```").unwrap().0;
    let source = Source::new(parser(block("```flalr pair.flalr\n")).setup(), "old men");
    let actions = Actions { tables: source.tables(), cutoff: 0.0 };
    let mut tokens = InOrder::new(TextScanner::new(actions.tables, source.text, 0.0), &source, 0.0);
    let mut scheduler = Scheduler::default();
    scheduler.begin(Place::default(), Head::entry(source.setup.entry()), 0);
    for position in 0..2 {
        scheduler.step(actions, &mut tokens, position).unwrap();
        assert!(scheduler.advance());
    }
    let [head] = scheduler.heads[..] else { panic!("the stacks share their top") };
    let stacks = stacks(&source, &scheduler.glr, head.state, &[head.edge]);
    assert_eq!(stacks.join("\n"), block("```text\n"));
}
