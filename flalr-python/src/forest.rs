//! `flalr.Forest`, and the iterator over its trees.

use std::{
    convert::Infallible,
    sync::{Arc, Mutex},
};

use flalr_runtime::Rejection;
use flalr_toolkit::{EngineParser, Parses};
use pyo3::{exceptions::PyValueError, prelude::*, types::PyInt};

use crate::{
    input::Input,
    lark::Style,
    tree::{PICTURE_SIZE, Tree},
};

/// Python can be set to refuse an `int` of more than 640 digits at once.
const DIGITS_AT_ONCE: usize = 600;

self_cell::self_cell! {
    struct Owned {
        owner: Arc<Input>,
        #[covariant]
        dependent: Parses,
    }
}

type Waiting<'a> = Mutex<Box<dyn Iterator<Item = flalr_runtime::Tree<'a>> + Send + 'a>>;

self_cell::self_cell! {
    struct Listing {
        owner: Arc<Owned>,
        #[not_covariant]
        dependent: Waiting,
    }
}

/// Every parse of a text.
#[pyclass(module = "flalr", frozen)]
pub struct Forest {
    owned: Arc<Owned>,
    style: Arc<Style>,
}

/// The trees of a forest, each built when it is asked for.
#[pyclass(module = "flalr", frozen)]
pub struct Trees {
    listing: Arc<Listing>,
    style: Arc<Style>,
}

impl Forest {
    pub fn of(
        parser: &EngineParser,
        style: &Arc<Style>,
        input: &Arc<Input>,
    ) -> Result<Self, Rejection> {
        let owned = Owned::try_new(input.clone(), |input| parser.parse(&input.text))?;
        Ok(Self { owned: Arc::new(owned), style: style.clone() })
    }

    fn get(&self) -> &Parses<'_> {
        self.owned.borrow_dependent()
    }
}

#[pymethods]
impl Forest {
    /// The exact number of parses, or `math.inf`. No tree is built for it.
    #[getter]
    fn count<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let count = py.detach(|| self.get().count()).ok_or_else(|| {
            PyValueError::new_err("this engine does not count; use engine=\"glr\" or \"cyk\"")
        })?;
        if count.is_infinite() {
            return py.import("math")?.getattr("inf");
        }
        let int = |digits: &[u8]| py.get_type::<PyInt>().call1((digits,));
        let (zero, ten) = (int(b"0")?, int(b"10")?);
        count.to_string().as_bytes().chunks(DIGITS_AT_ONCE).try_fold(zero, |total, digits| {
            total.mul(ten.pow(digits.len(), py.None())?)?.add(int(digits)?)
        })
    }

    /// The degree of the best tree, or under the algebra "sum" the total of all.
    #[getter]
    fn degree(&self, py: Python<'_>) -> f64 {
        py.detach(|| self.get().degree())
    }

    /// The natural logarithm of the degree, which never underflows.
    #[getter]
    fn log_degree(&self, py: Python<'_>) -> f64 {
        py.detach(|| self.get().log_degree())
    }

    /// The first of `trees()`.
    fn best(&self, py: Python<'_>) -> Tree {
        let Ok(tree) = py.detach(|| {
            Tree::new(self.owned.clone(), &self.style, self.owned.borrow_owner(), |owned| {
                Ok::<_, Infallible>(owned.borrow_dependent().best())
            })
        });
        tree
    }

    /// A lazy iterator over the trees, from the highest degree down.
    fn trees(&self) -> Trees {
        let listing = Listing::new(self.owned.clone(), |owned| {
            Mutex::new(Box::new(owned.borrow_dependent().trees()))
        });
        Trees { listing: Arc::new(listing), style: self.style.clone() }
    }

    fn _repr_svg_(&self) -> Option<String> {
        match self.get().forest() {
            Some(forest) => flalr_report::forest_svg(forest, PICTURE_SIZE),
            None => flalr_report::tree_svg(&self.get().best(), PICTURE_SIZE),
        }
    }

    fn __iter__(&self) -> Trees {
        self.trees()
    }

    fn __repr__(&self, py: Python<'_>) -> String {
        format!("<flalr.Forest of degree {}>", self.degree(py))
    }
}

#[pymethods]
impl Trees {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<Tree>> {
        // `list(trees)` runs no Python code, and there may be no end to them.
        py.check_signals()?;
        let input = self.listing.borrow_owner().borrow_owner();
        let next = || Tree::new(self.listing.clone(), &self.style, input, next_tree).ok();
        Ok(py.detach(next))
    }
}

fn next_tree<'a>(listing: &'a Listing) -> Result<flalr_runtime::Tree<'a>, ()> {
    let next = listing.with_dependent(|_, waiting| -> Option<flalr_runtime::Tree<'a>> {
        waiting.lock().ok()?.next()
    });
    next.ok_or(())
}
