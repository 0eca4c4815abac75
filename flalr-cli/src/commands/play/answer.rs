//! What the page shows of one input: its verdict, and the view that is open.

use std::{
    ops::Range,
    sync::{Arc, atomic::AtomicBool},
};

use flalr_report::model::{Decimal, Picture};
use flalr_runtime::{
    Algebra, Edit, Forest, Limit, Limits, Mistake, Parser, Rejection, Tree,
    tree::flat::{children_backwards, span},
};
use serde_json::{Value, json};

use super::{grammars::Loaded, steps::steps};
use crate::{
    commands::{
        parse::{TYPO_DEGREE, summary},
        tokens,
    },
    grading::Grading,
};

// A page with more than these is neither quick nor of use.
const MOST_READINGS: usize = 10;
const MOST_MARKS: usize = 200;
const MOST_PIECES: usize = 500;
const MOST_TREE_NODES: usize = 400;
const PICTURE_SIZE: usize = 4000;
const FOREST_BYTES: usize = 256 << 20;

pub struct Question<'a> {
    input: &'a str,
    /// The byte at which the user is, and so the part of a long input to show.
    caret: usize,
    view: &'a str,
    algebra: Algebra,
    min_degree: f64,
    reads_typos: bool,
}

impl<'a> Question<'a> {
    pub fn read(body: &'a Value) -> Option<Self> {
        let algebras = [Algebra::Min, Algebra::Product, Algebra::Sum];
        Some(Self {
            input: body["input"].as_str()?,
            caret: body["caret"].as_u64()?.try_into().ok()?,
            view: body["view"].as_str()?,
            algebra: algebras.into_iter().find(|it| body["algebra"] == it.to_string())?,
            min_degree: body["min_degree"].as_f64().filter(|it| (0.0..=1.0).contains(it))?,
            reads_typos: body["typos"].as_bool()?,
        })
    }
}

pub fn answer(
    loaded: &Loaded,
    question: &Question,
    is_cancelled: Arc<AtomicBool>,
) -> Result<Value, Limit> {
    let mut limits = Limits::default();
    limits.forest_bytes = FOREST_BYTES;
    let parser = (loaded.parser.clone().limits(limits).cancel_flag(is_cancelled))
        .algebra(question.algebra)
        .min_degree(question.min_degree)
        .typo_degree(if question.reads_typos { TYPO_DEGREE } else { 0.0 });
    let grading = Grading::of(loaded.grammar.cfg(), loaded.format, question.reads_typos);
    let mut answer = match parser.parse(question.input) {
        Ok(forest) => accepted(forest, grading, question),
        Err(rejection) => rejected(&rejection)?,
    };
    match question.view {
        "tokens" => answer["tokens"] = tokens(&parser, question)?,
        "stacks" => answer["stacks"] = steps(&parser, question.input)?,
        _ => {}
    }
    Ok(answer)
}

fn accepted(forest: Forest, grading: Grading, question: &Question) -> Value {
    let draws_trees = question.view == "readings";
    let trees = forest.trees().take(if draws_trees { MOST_READINGS } else { 1 });
    let reading = |tree: Tree| {
        let mistakes = grading.true_mistakes(tree.mistakes());
        json!({
            "degree": Decimal::from_log(tree.log_degree()).to_string(),
            "mistake_count": mistakes.len(),
            "marks": mistakes.iter().take(MOST_MARKS).map(mistake).collect::<Value>(),
            "picture": draws_trees.then(|| picture(&tree, question.caret)),
        })
    };
    let mut answer = json!({ "accepted": true, "readings": trees.map(reading).collect::<Value>() });
    if question.view == "forest" {
        let mut picture = Picture::new(&[], PICTURE_SIZE);
        let svg = picture.add_forest(&forest).ok().map(|()| picture.linked_svg().to_string());
        answer["forest"] = svg.into();
    }
    answer["verdict"] = summary(grading, &flalr_toolkit::Parses::from(forest)).into();
    answer
}

/// The tree, or if that is too large, the largest phrase at `caret` that is not.
fn picture(tree: &Tree, caret: usize) -> Value {
    let nodes = tree.nodes();
    let mut root = nodes.len() - 1;
    while nodes[root].size() > MOST_TREE_NODES {
        let has_text = |&child: &usize| !span(nodes, child).is_empty();
        let children = Vec::from_iter(children_backwards(nodes, root).filter(has_text));
        let at_caret = children.iter().find(|&&child| span(nodes, child).start <= caret);
        let Some(&child) = at_caret.or(children.last()) else { break };
        root = child;
    }
    let mut picture = Picture::new(&[], PICTURE_SIZE);
    let svg = picture.add_phrase(tree, root).ok().map(|()| picture.linked_svg().to_string());
    json!({ "svg": svg, "is_whole": root == nodes.len() - 1 })
}

fn rejected(rejection: &Rejection) -> Result<Value, Limit> {
    rejection.limit().map_or(Ok(()), Err)?;
    let place = format!("{}:{}", rejection.line(), rejection.column());
    let mut marks = vec![mark("error", &place, format!("{rejection:#}"), rejection.span())];
    let repair = match rejection.repair() {
        Ok(repair) => {
            let edit = |edit: &Edit| mark("repair", "repair", edit.to_string(), edit.span());
            marks.extend(repair.edits().iter().take(MOST_MARKS).map(edit));
            json!({ "text": repair.text(), "degree": Decimal::from_log(repair.log_degree()).to_string() })
        }
        Err(failure) => {
            let limit = failure.limit().map(|limit| format!("No repair was found: {limit}."));
            json!({ "failure": limit.as_deref().unwrap_or("No edits make a sentence of it.") })
        }
    };
    Ok(json!({ "accepted": false, "verdict": "rejected", "marks": marks, "repair": repair }))
}

fn mistake(mistake: &Mistake) -> Value {
    let degree = Decimal::new(mistake.degree()).to_string();
    mark("warning", &degree, mistake.to_string(), mistake.span())
}

fn mark(kind: &str, label: &str, message: String, span: Range<usize>) -> Value {
    json!({ "kind": kind, "label": label, "message": message, "span": [span.start, span.end] })
}

/// The tokens and skips around the caret.
fn tokens(parser: &Parser, question: &Question) -> Result<Value, Limit> {
    let pieces = parser.pieces(question.input)?;
    let at_caret = pieces.partition_point(|piece| piece.span().end < question.caret);
    let first = at_caret.saturating_sub(MOST_PIECES / 2);
    let first = first.min(pieces.len().saturating_sub(MOST_PIECES));
    let shown = pieces.iter().skip(first).take(MOST_PIECES);
    let shown: Value = shown.map(tokens::object).collect();
    Ok(json!({ "pieces": shown, "is_whole": pieces.len() <= MOST_PIECES }))
}
