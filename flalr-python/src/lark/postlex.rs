//! `postlex=`. Lark's own `Indenter` is done in Rust, and any other post-lexer is called.

use std::{
    ops::Range,
    sync::{Arc, Mutex},
};

use flalr_gen::{Indenter, LarkOptions};
use flalr_runtime::Rejection;
use flalr_toolkit::{EngineParser, LarkParse};
use pyo3::{exceptions::PyValueError, intern, prelude::*, types::PyString};

use super::{Style, objects::Maker};
use crate::{errors, input::Input, tree::Tree, values::Value};

/// What a subclass of `Indenter` must leave as it is, to be done in Rust.
const INDENTER_METHODS: [&str; 4] = ["process", "_process", "handle_NL", "always_accept"];

/// A post-lexer that has to be called.
pub struct PostLexer(Py<PyAny>);

impl PostLexer {
    /// `options` with what `object` says, and the object itself if that is not all.
    pub fn read(object: &Value<'_>, options: LarkOptions) -> PyResult<(LarkOptions, Option<Self>)> {
        object.getattr_opt("process")?.ok_or_else(|| {
            pyo3::exceptions::PyTypeError::new_err("postlex needs a method `process`, as in Lark")
        })?;
        Ok(match plain_indenter(object)? {
            Some(indenter) => (options.indenter(indenter), None),
            None => {
                let always = object.getattr_opt("always_accept")?;
                let always = always.as_ref().map(names).transpose()?.unwrap_or_default();
                (options.post_lexer(always), Some(Self(object.clone().unbind())))
            }
        })
    }
}

fn plain_indenter(object: &Value<'_>) -> PyResult<Option<Indenter>> {
    let base = object.py().import("lark.indenter")?.getattr("Indenter")?;
    if !object.is_instance(&base)? {
        return Ok(None);
    }
    for method in INDENTER_METHODS {
        if !object.get_type().getattr(method)?.is(base.getattr(method)?) {
            return Ok(None);
        }
    }
    let name = |field| object.getattr(field)?.extract::<String>();
    let indenter = Indenter::new(&name("NL_type")?, &name("INDENT_type")?, &name("DEDENT_type")?);
    let indenter = indenter.tab_len(object.getattr("tab_len")?.extract()?);
    let openers = names(&object.getattr("OPEN_PAREN_types")?)?;
    let closers = names(&object.getattr("CLOSE_PAREN_types")?)?;
    let pairs = openers.iter().zip(&closers);
    let indenter = pairs.fold(indenter, |it, (opener, closer)| it.brackets(opener, closer));
    Ok((openers.len() == closers.len()).then_some(indenter))
}

fn names(iterable: &Value<'_>) -> PyResult<Vec<String>> {
    iterable.try_iter()?.map(|name| name?.extract()).collect()
}

/// Empty once the parse is finished.
type Running<'a> = Mutex<Option<LarkParse<'a, 'a>>>;

self_cell::self_cell! {
    struct Session {
        owner: (EngineParser, Arc<Input>),
        #[not_covariant]
        dependent: Running,
    }
}

impl Session {
    fn step<'a, T>(
        &'a self,
        py: Python<'_>,
        work: impl for<'b> FnOnce(&mut LarkParse<'b, 'b>) -> Result<T, Rejection>,
    ) -> PyResult<T> {
        let done = self.with_dependent(|_, parse| parse.lock().ok()?.as_mut().map(work));
        let done = done.ok_or_else(|| PyValueError::new_err("this parse is over"))?;
        done.map_err(|rejection| errors::rejection(py, &rejection, &self.borrow_owner().1))
    }

    fn finish<'a>(&'a self) -> Result<flalr_runtime::Tree<'a>, Rejection> {
        self.with_dependent(|_, parse| -> Result<flalr_runtime::Tree<'a>, Rejection> {
            parse.lock().ok().and_then(|mut it| it.take()).expect("it is finished once").finish()
        })
    }
}

/// The lexer's tokens, each read when the post-lexer asks for it.
#[pyclass(module = "flalr")]
struct Tokens {
    session: Arc<Session>,
    /// The start of each in characters, and its bytes.
    spans: Vec<(usize, Range<usize>)>,
}

#[pymethods]
impl Tokens {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Value<'py>>> {
        let next = self.session.step(py, |parse| {
            Ok(parse.next_terminal()?.map(|(name, span)| (PyString::new(py, name), span)))
        })?;
        let (Some((name, span)), (_, input)) = (next, self.session.borrow_owner()) else {
            return Ok(None);
        };
        self.spans.push((input.span(span.clone()).0, span.clone()));
        Maker::new(py, input)?.token(&name, span, None).map(Some)
    }
}

impl Tokens {
    /// The bytes of `token`, if it is one that the lexer read.
    fn span_of(&self, token: &Value<'_>) -> Option<Range<usize>> {
        let start = token.getattr(intern!(token.py(), "start_pos")).ok()?.extract().ok()?;
        let (_, span) = &self.spans[self.spans.binary_search_by_key(&start, |it| it.0).ok()?];
        let text = &self.session.borrow_owner().1.text[span.clone()];
        (token.extract::<&str>().ok()? == text).then(|| span.clone())
    }
}

/// The tree of what `postlex` makes of the tokens of `input`.
pub fn parse_with(
    py: Python<'_>,
    postlex: &PostLexer,
    parser: &EngineParser,
    style: &Arc<Style>,
    input: &Arc<Input>,
) -> PyResult<Tree> {
    let reject = |rejection| errors::rejection(py, &rejection, input);
    let session = Session::try_new((parser.clone(), input.clone()), |(parser, input)| {
        let unfit = || PyValueError::new_err("this post-lexer needs parser=\"lalr\"");
        let parse = parser.lark_parse(&input.text).ok_or_else(unfit)?;
        PyResult::Ok(Mutex::new(Some(parse.map_err(reject)?)))
    });
    let session = Arc::new(session?);
    let tokens = Bound::new(py, Tokens { session: session.clone(), spans: Vec::new() })?;
    let mut post_lexed = Vec::new();
    for token in postlex.0.bind(py).call_method1("process", (&tokens,))?.try_iter()? {
        py.check_signals()?;
        let token = token?;
        let span = tokens.try_borrow()?.span_of(&token).unwrap_or_default();
        let terminal = token.getattr(intern!(py, "type"))?;
        let terminal = terminal.extract::<&str>()?;
        session.step(py, |parse| parse.feed(terminal, span))?;
        post_lexed.push(token.unbind());
    }
    let mut tree = Tree::new(session, style, input, Session::finish).map_err(reject)?;
    tree.post_lexed = post_lexed;
    Ok(tree)
}
