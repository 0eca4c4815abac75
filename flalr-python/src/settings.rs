//! The keywords of `Parser`.

use std::{fs, path::PathBuf};

use flalr_gen::{Format, LarkOptions, Options};
use flalr_runtime::{Algebra, EditDegrees, Limits};
use flalr_toolkit::{Engine, EngineOptions};
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::PyDict,
};

use crate::lark::PostLexer;

pub const FORMATS: &[(&str, Format)] = &[
    ("flalr", Format::Flalr),
    ("cfg", Format::Cfg),
    ("pcfg", Format::Pcfg),
    ("gr", Format::Gr),
    ("yacc", Format::Yacc),
    ("lark", Format::Lark),
];
const ALGEBRAS: &[(&str, Algebra)] =
    &[("min", Algebra::Min), ("product", Algebra::Product), ("sum", Algebra::Sum)];

const LARK_PARSERS: &[(&str, bool)] = &[("lalr", true), ("earley", false)];

#[derive(Default)]
pub struct Settings {
    pub grammar: Options,
    pub engine: EngineOptions,
    pub limits: Limits,
    pub start: Option<String>,
    /// The name and the text of a file from `flalr fit`.
    pub model: Option<(String, String)>,
    pub lark: LarkSettings,
}

impl Settings {
    pub fn new(keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let Self { mut grammar, mut engine, mut limits, mut start, mut model, mut lark } =
            Self::default();
        let (mut sizes, mut edits) = (flalr_gen::Limits::default(), EditDegrees::default());
        for (key, value) in keywords {
            let key: String = key.extract()?;
            let name = || value.extract::<String>();
            let degree = || degree(&key, value.extract()?);
            match key.as_str() {
                "algebra" | "start" | "method" | "encoding" | "model" if value.is_none() => {}
                "algebra" => engine = engine.algebra(choose("algebra", &name()?, ALGEBRAS)?),
                "engine" => engine = engine.engine(name()?.parse::<Engine>().map_err(wrong)?),
                "start" => start = Some(name()?),
                "model" => {
                    let path: PathBuf = value.extract()?;
                    let text = String::from_utf8_lossy(&fs::read(&path)?).into();
                    model = Some((path.display().to_string(), text));
                    grammar = grammar.without_model();
                }
                "min_degree" => engine = engine.min_degree(degree()?),
                "typo_degree" => engine = engine.typo_degree(degree()?),
                "insert_degree" => edits.insert = degree()?,
                "delete_degree" => edits.delete = degree()?,
                "replace_degree" => edits.replace = degree()?,
                "swap_degree" => edits.swap = degree()?,
                "method" => grammar = grammar.method(name()?.parse().map_err(wrong)?),
                "encoding" => grammar = grammar.encoding(name()?.parse().map_err(wrong)?),
                "normalize" => grammar = grammar.normalize(value.extract()?),
                "input_bytes" => limits.input_bytes = value.extract()?,
                "forest_bytes" => limits.forest_bytes = value.extract()?,
                "repair_steps" => limits.repair_steps = value.extract()?,
                "crowded_edits" => limits.crowded_edits = value.extract()?,
                "pattern_steps" => limits.pattern_steps = value.extract()?,
                "nesting" => sizes.nesting = value.extract()?,
                "expansion" => sizes.expansion = value.extract()?,
                "states" => sizes.states = value.extract()?,
                "lexer_states" => sizes.lexer_states = value.extract()?,
                "rules" => sizes.rules = value.extract()?,
                _ => lark = lark.with(&key, &value)?,
            }
        }
        let engine = engine.limits(limits).edit_degrees(edits);
        Ok(Self { grammar: grammar.limits(sizes), engine, limits, start, model, lark })
    }
}

/// The keywords that are Lark's.
#[derive(Default)]
pub struct LarkSettings {
    pub options: LarkOptions,
    pub postlex: Option<PostLexer>,
    pub propagate_positions: bool,
    /// One of those that were given.
    pub given: Option<String>,
}

impl LarkSettings {
    fn with(mut self, key: &str, value: &Bound<'_, PyAny>) -> PyResult<Self> {
        let options = self.options;
        self.options = match key {
            "parser" | "postlex" if value.is_none() => return Ok(Self { options, ..self }),
            "parser" => options.lalr(choose("parser", value.extract()?, LARK_PARSERS)?),
            "postlex" => {
                let (options, postlex) = PostLexer::read(value, options)?;
                self.postlex = postlex;
                options
            }
            "import_paths" => {
                let folders: Vec<PathBuf> = value.extract()?;
                folders.into_iter().fold(options, LarkOptions::import_path)
            }
            "keep_all_tokens" => options.keep_all_tokens(value.extract()?),
            "maybe_placeholders" => options.maybe_placeholders(value.extract()?),
            "propagate_positions" => {
                self.propagate_positions = value.extract()?;
                options
            }
            _ => return Err(PyTypeError::new_err(format!("Parser has no setting '{key}'"))),
        };
        Ok(Self { given: Some(key.into()), ..self })
    }
}

pub fn choose<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let found = choices.iter().find(|(known, _)| *known == name);
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|(known, _)| *known)).join(", ");
        PyValueError::new_err(format!("there is no {what} `{name}`; choose from {names}"))
    })
}

pub fn degree(name: &str, value: f64) -> PyResult<f64> {
    if (0.0..=1.0).contains(&value) {
        return Ok(value);
    }
    Err(PyValueError::new_err(format!("{name} must be from 0 to 1, not {value}")))
}

fn wrong(error: flalr_gen::Error) -> PyErr {
    PyValueError::new_err(error.message().to_owned())
}
