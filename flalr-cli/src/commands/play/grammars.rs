//! The grammars that pages have lately sent, compiled.

use std::{
    collections::VecDeque,
    hash::{BuildHasher, RandomState},
    path::Path,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
};

use flalr_gen::{
    Error, Format, Grammar,
    diagnostics::{Diagnostic, Sources},
    ir::Place,
};
use flalr_runtime::Parser;
use serde_json::{Value, json};

use super::disk::Given;

/// Enough for a few open pages.
const MOST_KEPT: usize = 4;
const MOST_REMARKS: usize = 50;

pub struct Loaded {
    /// Random, so that a page left open from an earlier run cannot name another's grammar.
    id: String,
    pub format: Format,
    pub grammar: Grammar,
    pub parser: Parser,
}

#[derive(Default)]
pub struct Grammars {
    kept: Mutex<VecDeque<Arc<Loaded>>>,
    /// Compiling cannot be cancelled, so edits take turns, and those that are stale give up theirs.
    turn: Mutex<()>,
}

impl Grammars {
    pub fn get(&self, id: &str) -> Option<Arc<Loaded>> {
        let kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        kept.iter().find(|loaded| loaded.id == id).cloned()
    }

    /// Compiles `text`, which may be an edit of the `given` file. Returns its errors, or else its
    /// warnings, its rules and the id to parse with.
    pub fn add(&self, text: &str, given: Option<&Given>, is_cancelled: &AtomicBool) -> Value {
        let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        if is_cancelled.load(Ordering::Relaxed) {
            return Value::Null;
        }
        self.compile(text, given).unwrap_or_else(
            |error| json!({ "remarks": remarks("error", error.faults().iter(), error.sources()) }),
        )
    }

    fn compile(&self, text: &str, given: Option<&Given>) -> Result<Value, Error> {
        let path = given.map_or(Path::new("grammar"), |given| &given.path);
        let format = Format::by_extension(path).unwrap_or_default();
        let (options, files) = given.map(|it| (it.options.clone(), it.files())).unwrap_or_default();
        let grammar = Grammar::load_edited(path, text, &options, files)?;
        let compiled = grammar.compile_to_parse()?;

        let warnings = compiled.warnings().iter().map(|warning| warning.diagnostic());
        let id = RandomState::new().hash_one(()).to_string();
        let answer = json!({
            "id": id,
            "remarks": remarks("warning", warnings, grammar.sources()),
            "algebra": grammar.cfg().algebra.to_string(),
            "rule_spans": grammar.cfg().rules.iter().map(|rule| span(rule.place)).collect::<Value>(),
        });
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        kept.push_front(Arc::new(Loaded { id, format, parser: compiled.parser(), grammar }));
        kept.truncate(MOST_KEPT);
        Ok(answer)
    }
}

fn remarks<'a>(kind: &str, all: impl Iterator<Item = &'a Diagnostic>, sources: &Sources) -> Value {
    let remark = |Diagnostic { message, place, help, .. }: &Diagnostic| {
        let location = sources.locate(*place).map(|location| match place.source {
            1 => format!("{}:{}", location.line, location.column),
            _ => location.to_string(),
        });
        json!({ "kind": kind, "label": location, "message": message, "help": help, "span": span(*place) })
    };
    all.take(MOST_REMARKS).map(remark).collect()
}

/// The bytes of a place in the page's own text.
fn span(place: Place) -> Option<[u32; 2]> {
    (place.source == 1).then_some([place.start, place.end])
}
