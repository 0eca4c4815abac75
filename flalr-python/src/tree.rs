//! `flalr.Tree`.

use std::{
    any::Any,
    sync::{Arc, OnceLock},
};

use flalr_runtime::Tree as Borrowed;
use pyo3::prelude::*;

use crate::{
    errors,
    input::Input,
    lark::{self, Style},
    node::{Node, Outline},
    values,
};

/// The most nodes and edges in a picture. Past that a notebook shows the `repr`.
pub const PICTURE_SIZE: usize = 5_000;

self_cell::self_cell! {
    /// A tree with whatever it borrows from: a text, a forest or a repair.
    struct Owned {
        owner: Arc<dyn Any + Send + Sync>,
        #[covariant]
        dependent: Borrowed,
    }
}

/// One parse. `str` writes it in brackets, and it may be of any depth.
#[pyclass(module = "flalr", frozen)]
pub struct Tree {
    owned: Owned,
    pub style: Arc<Style>,
    pub input: Arc<Input>,
    /// The tokens that a post-lexer gave, if one was called.
    pub post_lexed: Vec<Py<PyAny>>,
    outline: OnceLock<Arc<Outline>>,
}

impl Tree {
    /// The tree that `make` gets from `owner`. Its spans lie in `input`.
    pub fn new<O: Any + Send + Sync, E>(
        owner: Arc<O>,
        style: &Arc<Style>,
        input: &Arc<Input>,
        make: impl for<'a> FnOnce(&'a O) -> Result<Borrowed<'a>, E>,
    ) -> Result<Self, E> {
        let owned = Owned::try_new(owner, |owner| {
            make((**owner).downcast_ref().expect("the owner is an `O`"))
        })?;
        Ok(Self {
            owned,
            style: style.clone(),
            input: input.clone(),
            post_lexed: Vec::new(),
            outline: OnceLock::new(),
        })
    }

    pub fn get(&self) -> &Borrowed<'_> {
        self.owned.borrow_dependent()
    }
}

#[pymethods]
impl Tree {
    /// The degree, which is 1 if the tree has no mistake, and never 0.
    #[getter]
    fn degree(&self) -> f64 {
        self.get().degree()
    }

    /// The natural logarithm of the degree, which never underflows.
    #[getter]
    fn log_degree(&self) -> f64 {
        self.get().log_degree()
    }

    /// The degree in words, such as "correct" or "tiny mistake".
    #[getter]
    fn grade(&self) -> String {
        self.get().grade().to_string()
    }

    /// Each use of a rule or token of degree below 1, in the order of the text.
    #[getter]
    fn mistakes<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        errors::mistakes(py, &self.get().mistakes(), &self.input)
    }

    /// The phrase of the start symbol.
    #[getter]
    fn root(&self) -> Node {
        Node::root(self.outline.get_or_init(|| Arc::new(Outline::new(self))).clone())
    }

    /// Builds a value from the leaves up.
    ///
    /// `actions` has a function for some symbols, as its methods or as a dict's items. That of a
    /// phrase takes the list of its children's values, and that of a token takes its text. Without
    /// one, a token gives its text, and a phrase its only child's value or else the list.
    /// `literals=False` leaves out the tokens that the grammar writes in quotes.
    #[pyo3(signature = (actions, *, literals = true))]
    fn transform<'py>(
        &self,
        actions: &Bound<'py, PyAny>,
        literals: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        values::check_actions(&self.style.parser, actions)?;
        values::transform(self.get(), actions, literals)
    }

    /// The tree as an `nltk.Tree`.
    fn to_nltk<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        values::to_nltk(py, self.get())
    }

    /// The tree that Lark builds, of `lark.Tree`s and `lark.Token`s.
    ///
    /// For a grammar in another format, it is this tree without the literals, unless those are
    /// the words of a "cfg", "pcfg" or "gr" grammar.
    fn to_lark<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        lark::convert(py, self)
    }

    fn _repr_svg_(&self) -> Option<String> {
        flalr_report::tree_svg(self.get(), PICTURE_SIZE)
    }

    fn __str__(&self) -> String {
        self.get().to_string()
    }

    fn __repr__(&self) -> String {
        format!("<flalr.Tree of {}, degree {}>", self.get().root().symbol(), self.degree())
    }

    fn __eq__(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.style, &other.style) && self.get() == other.get()
    }
}
