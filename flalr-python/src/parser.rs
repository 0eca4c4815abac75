//! `flalr.Parser`.

use std::{
    path::{self, PathBuf},
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
    thread,
};

use flalr_gen::{Error, Format, Grammar};
use flalr_runtime::Rejection;
use flalr_toolkit::{EngineOptions, EngineParser, Sampler};
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::{PyDict, PyString},
};

use crate::{
    errors,
    forest::Forest,
    input::{self, Input},
    interrupt::{self, stoppable},
    lark::{self, PostLexer, Style},
    push::PushParser,
    repair::Repair,
    settings::{self, FORMATS, Settings},
    tree::Tree,
};

/// A stoppable parse needs a thread, which costs more than most parses do. So a text of up to this
/// size is first tried on the caller's, within limits that keep the try short.
const TRIAL_INPUT_BYTES: usize = 64 << 10;
const TRIAL_FOREST_BYTES: usize = 2 << 20;
const TRIAL_PATTERN_STEPS: u64 = 1_000_000;

/// A parser for a grammar. Threads can share it, and it can be pickled.
///
/// `format` is "flalr", "lark", "cfg", "pcfg", "gr" or "yacc". `flalr.Settings` lists the other keywords.
/// A faulty grammar raises `GrammarError`.
#[pyclass(module = "flalr", frozen)]
pub struct Parser {
    grammar: Grammar,
    style: Arc<Style>,
    postlex: Option<PostLexer>,
    options: EngineOptions,
    parser: EngineParser,
    trial: EngineParser,
    origin: Origin,
    keywords: Py<PyDict>,
}

/// What a pickle holds in place of the tables.
enum Origin {
    Text(String, Format),
    /// A file that names other files.
    Path(PathBuf),
}

#[pymethods]
impl Parser {
    #[new]
    #[pyo3(signature = (grammar, format = "flalr", **settings))]
    fn new(
        py: Python<'_>,
        #[pyo3(from_py_with = input::text)] grammar: &str,
        format: &str,
        settings: Option<Bound<'_, PyDict>>,
    ) -> PyResult<Self> {
        let format = settings::choose("format", format, FORMATS)?;
        Self::build(py, settings, |options| {
            let read = Grammar::from_text_with("<grammar>", grammar, format, options)?;
            Ok((read, Origin::Text(grammar.into(), format)))
        })
        .map_err(|error| errors::with_likely_format(py, error, grammar, format))
    }

    /// The parser for a file, in the format that its extension names.
    #[staticmethod]
    #[pyo3(signature = (path, **settings))]
    fn load(py: Python<'_>, path: PathBuf, settings: Option<Bound<'_, PyDict>>) -> PyResult<Self> {
        let absolute = path::absolute(&path)?;
        Self::build(py, settings, |options| {
            let grammar = Grammar::load_with(&path, options)?;
            let origin = match grammar.source_text() {
                Some((text, format)) => Origin::Text(text.into(), format),
                None => Origin::Path(absolute),
            };
            Ok((grammar, origin))
        })
    }

    /// Every parse of `text`, or raises `Rejection`.
    fn parse(
        &self,
        py: Python<'_>,
        #[pyo3(from_py_with = input::text)] text: &str,
    ) -> PyResult<Forest> {
        self.refuse_post_lexer("parse")?;
        let input = Input::new(text);
        self.run(py, &input, |parser| Forest::of(parser, &self.style, &input))
    }

    /// The best tree of `text`, or raises `Rejection`. It is `parse(text).best()` for less work.
    fn parse_best(
        &self,
        py: Python<'_>,
        #[pyo3(from_py_with = input::text)] text: &str,
    ) -> PyResult<Tree> {
        let input = Input::new(text);
        match &self.postlex {
            Some(postlex) => lark::parse_with(py, postlex, &self.parser, &self.style, &input),
            None => self.run(py, &input, |parser| self.best(parser, &input)),
        }
    }

    /// The best tree of each text, found on all cores, with a `Rejection` for each that fails.
    fn parse_many(&self, py: Python<'_>, texts: &Bound<'_, PyAny>) -> PyResult<Vec<Py<PyAny>>> {
        if texts.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err("parse_many takes several texts, not one str"));
        }
        if self.postlex.is_some() {
            let one = |text: PyResult<Bound<PyAny>>| match self.parse_best(py, input::text(&text?)?)
            {
                Ok(tree) => Ok(Py::new(py, tree)?.into_any()),
                Err(error) => errors::caught_rejection(py, error),
            };
            return texts.try_iter()?.map(one).collect();
        }
        let inputs = texts.try_iter()?.map(|text| Ok(Input::new(input::text(&text?)?)));
        let inputs = inputs.collect::<PyResult<Vec<_>>>()?;
        let trees = interrupt::with_flag(py, |flag| self.best_of_each(&inputs, &flag))?;
        let convert = |(tree, input): (_, &Arc<Input>)| match tree {
            Ok(tree) => Ok(Py::<Tree>::new(py, tree)?.into_any()),
            Err(rejection) => {
                Ok(errors::rejection(py, &rejection, input).into_value(py).into_any())
            }
        };
        trees.into_iter().zip(&inputs).map(convert).collect()
    }

    /// A whole tree over `text`, whose `mistakes` have every error. Past a limit it raises `Rejection`.
    fn recover(
        &self,
        py: Python<'_>,
        #[pyo3(from_py_with = input::text)] text: &str,
    ) -> PyResult<Tree> {
        let (input, parser) = (Input::new(text), self.glr("recovery")?);
        if let Some(tree) = self.as_in_lark(py, text)? {
            return Ok(tree);
        }
        let tree = interrupt::with_flag(py, |flag| {
            let parser = parser.clone().cancel_flag(flag);
            Tree::new(input.clone(), &self.style, &input, |input| parser.recover(&input.text))
        })?;
        tree.map_err(|rejection| errors::rejection(py, &rejection, &input))
    }

    /// The accepted text that is nearest to `text`, which is `text` itself if that is accepted.
    fn repair(
        &self,
        py: Python<'_>,
        #[pyo3(from_py_with = input::text)] text: &str,
    ) -> PyResult<Repair> {
        self.refuse_post_lexer("repair")?;
        if let Some(tree) = self.as_in_lark(py, text)? {
            return Ok(Repair::unchanged(Py::new(py, tree)?));
        }
        let input = Input::new(text);
        let repair = stoppable(py, &self.parser, |parser| match parser.glr() {
            Some(glr) => glr.repair(text).map(Some),
            None => parser.parse_best(text).err().map(|it| parser.repair_of(&it)).transpose(),
        })?;
        match repair.map_err(|rejection| errors::rejection(py, &rejection, &input))? {
            Some(repair) => Repair::new(py, repair, &self.style, &input),
            None => Ok(Repair::unchanged(Py::new(py, self.parse_best(py, text)?)?)),
        }
    }

    /// An empty input, to which text is added piece by piece.
    fn push_parser(&self) -> PyResult<PushParser> {
        let parser = self.glr("push input")?.push_parser();
        Ok(PushParser::new(parser, self.style.clone()))
    }

    /// Random sentences of the grammar. The same `seed` gives the same ones.
    #[pyo3(signature = (count = 1, *, seed = None, max_tokens = None))]
    fn sample(
        &self,
        py: Python<'_>,
        count: usize,
        seed: Option<u64>,
        max_tokens: Option<usize>,
    ) -> PyResult<Vec<String>> {
        self.refuse_post_lexer("sampling")?;
        let fresh_seed = || py.import("random")?.call_method1("getrandbits", (64,))?.extract();
        let seed = seed.map_or_else(fresh_seed, PyResult::Ok)?;
        let samples = interrupt::with_flag(py, |flag| {
            let mut sampler = Sampler::with_options(&self.grammar, &self.options)?.seed(seed);
            if let Some(most) = max_tokens {
                sampler = sampler.max_tokens(most);
            }
            let turns = (0..count).take_while(|_| !flag.load(Ordering::Relaxed));
            turns.map(|_| Ok(sampler.sample()?.text().into())).collect::<Result<_, Error>>()
        })?;
        samples.map_err(|error| errors::grammar(py, &error))
    }

    /// The grammar in flalr's own language.
    fn to_flalr(&self) -> String {
        self.grammar.to_flalr()
    }

    /// The engine in use: "glr", "cyk", "descent" or "greibach".
    #[getter]
    fn engine(&self) -> String {
        self.parser.engine().to_string()
    }

    /// What is legal in the grammar but probably not meant.
    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.parser.warnings().iter().map(ToString::to_string).collect()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Py<PyAny>)> {
        let class = py.get_type::<Self>().into_any();
        let (make, arguments) = match &self.origin {
            Origin::Text(text, format) => {
                let name = FORMATS.iter().find(|(_, known)| known == format).map(|(name, _)| name);
                (class, (text, name).into_pyobject(py)?)
            }
            Origin::Path(path) => (class.getattr("load")?, (path,).into_pyobject(py)?),
        };
        let partial = py.import("functools")?.getattr("partial")?;
        Ok((partial.call((make,), Some(self.keywords.bind(py)))?, arguments.into_any().unbind()))
    }
}

impl Parser {
    fn build(
        py: Python<'_>,
        keywords: Option<Bound<'_, PyDict>>,
        read: impl FnOnce(&flalr_gen::Options) -> Result<(Grammar, Origin), Error> + Send,
    ) -> PyResult<Self> {
        let keywords = keywords.map_or_else(|| Ok(PyDict::new(py)), |given| given.copy())?;
        let Settings { grammar, engine: options, mut limits, start, model, lark } =
            Settings::new(&keywords)?;
        let grammar = grammar.lark(lark.options);
        let keywords = keywords.unbind();
        limits.forest_bytes = limits.forest_bytes.min(TRIAL_FOREST_BYTES);
        limits.pattern_steps = limits.pattern_steps.min(TRIAL_PATTERN_STEPS);
        let built = py.detach(|| {
            let (mut grammar, origin) = read(&grammar)?;
            if let Some(name) = start {
                grammar = grammar.starting_at(&name)?;
            }
            if let Some((name, text)) = model {
                grammar = grammar.with_model(&name, &text);
            }
            let parser = EngineParser::with_options(&grammar, &options)?;
            Ok((grammar, parser, origin))
        });
        let (grammar, parser, origin) = built.map_err(|error| errors::grammar(py, &error))?;
        let style = Arc::new(Style::new(py, &grammar, parser.clone(), lark.propagate_positions));
        if let Some(key) = lark.given.filter(|_| !style.is_larks()) {
            return Err(PyTypeError::new_err(format!("'{key}' is a setting for Lark's grammars")));
        }
        let (trial, postlex) = (parser.clone().limits(limits), lark.postlex);
        Ok(Self { grammar, style, postlex, options, parser, trial, origin, keywords })
    }

    fn glr(&self, job: &str) -> PyResult<&flalr_runtime::Parser> {
        self.refuse_post_lexer(job)?;
        let refusal = || PyValueError::new_err(format!("{job} needs engine=\"glr\""));
        self.parser.glr().ok_or_else(refusal)
    }

    fn refuse_post_lexer(&self, job: &str) -> PyResult<()> {
        let message =
            || format!("{job} cannot call a post-lexer; only parse_best and parse_many can");
        self.postlex.as_ref().map_or(Ok(()), |_| Err(PyValueError::new_err(message())))
    }

    /// Runs `parse` without the GIL, and so that Ctrl-C stops it if it takes long.
    fn run<T: Send>(
        &self,
        py: Python<'_>,
        input: &Input,
        parse: impl Fn(&EngineParser) -> Result<T, Rejection> + Sync + Send,
    ) -> PyResult<T> {
        let is_short = input.text.len() <= TRIAL_INPUT_BYTES;
        let parsed = match is_short.then(|| py.detach(|| parse(&self.trial))) {
            Some(Ok(parsed)) => Ok(parsed),
            Some(Err(rejection)) if rejection.limit().is_none() => Err(rejection),
            _ => stoppable(py, &self.parser, parse)?,
        };
        parsed.map_err(|rejection| errors::rejection(py, &rejection, input))
    }

    /// For Lark's format, the tree of a correct `text`. Recovery alone might choose another.
    fn as_in_lark(&self, py: Python<'_>, text: &str) -> PyResult<Option<Tree>> {
        match self.style.is_larks().then(|| self.parse_best(py, text)).transpose() {
            Err(error) => errors::caught_rejection(py, error).map(|_| None),
            tree => tree,
        }
    }

    fn best(&self, parser: &EngineParser, input: &Arc<Input>) -> Result<Tree, Rejection> {
        Tree::new(input.clone(), &self.style, input, |input| parser.parse_best(&input.text))
    }

    /// A pool of threads would not survive a fork, so each call starts its own.
    fn best_of_each(
        &self,
        inputs: &[Arc<Input>],
        flag: &Arc<AtomicBool>,
    ) -> Vec<Result<Tree, Rejection>> {
        let parser = self.parser.clone().cancel_flag(flag.clone());
        let mut trees = Vec::from_iter(inputs.iter().map(|_| None));
        let waiting = Mutex::new(inputs.iter().zip(&mut trees));
        let next = || waiting.lock().ok()?.next().filter(|_| !flag.load(Ordering::Relaxed));
        let work = || {
            while let Some((input, tree)) = next() {
                *tree = Some(self.best(&parser, input));
            }
        };
        thread::scope(|scope| {
            for _ in 1..thread::available_parallelism().map_or(1, usize::from).min(inputs.len()) {
                // If no more threads can be had, the others do the work.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
        trees.into_iter().flatten().collect()
    }
}
