//! From strict JSON to Python's values, in less time than the module `json` takes.

use std::fmt;

use pyo3::{
    prelude::*,
    types::{PyDict, PyFloat, PyList, PyString},
};
use rustc_hash::FxHashMap;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::values::{BETWEEN_CHECKS, LONG_TEXT_BYTES, PausedCollector, Value};

/// What `json.loads` gives for `text`. There is nothing if that is no JSON, and also for what serde_json
/// reads otherwise or not at all: deep nesting, a lone surrogate, a huge number and `-0`.
pub fn read<'py>(py: Python<'py>, text: &str) -> PyResult<Option<Value<'py>>> {
    let _paused = PausedCollector::for_text(py, text);
    let keys = (text.len() > LONG_TEXT_BYTES).then(FxHashMap::default);
    let mut reader = Reader { py, keys, elements: Vec::new(), containers: 0, raised: None };
    let mut source = serde_json::Deserializer::from_str(text);
    let value = reader.deserialize(&mut source).ok().filter(|_| source.end().is_ok());
    reader.raised.map_or(Ok(value), Err)
}

struct Reader<'py, 'text> {
    py: Python<'py>,
    /// In a long text, each key is made and hashed once.
    keys: Option<FxHashMap<&'text str, Value<'py>>>,
    /// Those of the open arrays.
    elements: Vec<Value<'py>>,
    containers: usize,
    raised: Option<PyErr>,
}

impl Reader<'_, '_> {
    /// Keeps Python's exception, for which serde has no room.
    fn check<T, E: Error>(&mut self, result: PyResult<T>) -> Result<T, E> {
        result.map_err(|raised| E::custom(self.raised.insert(raised)))
    }

    fn count_container<E: Error>(&mut self) -> Result<(), E> {
        self.containers += 1;
        match self.containers % BETWEEN_CHECKS {
            0 => self.check(self.py.check_signals()),
            _ => Ok(()),
        }
    }
}

impl<'py, 'text> DeserializeSeed<'text> for &mut Reader<'py, 'text> {
    type Value = Value<'py>;

    fn deserialize<D: Deserializer<'text>>(self, source: D) -> Result<Value<'py>, D::Error> {
        source.deserialize_any(self)
    }
}

impl<'py, 'text> Visitor<'text> for &mut Reader<'py, 'text> {
    type Value = Value<'py>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Value<'py>, E> {
        Ok(self.py.None().into_bound(self.py))
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value<'py>, E> {
        let Ok(value) = value.into_pyobject(self.py);
        Ok(value.to_owned().into_any())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value<'py>, E> {
        let Ok(value) = value.into_pyobject(self.py);
        Ok(value.into_any())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value<'py>, E> {
        let Ok(value) = value.into_pyobject(self.py);
        Ok(value.into_any())
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Value<'py>, E> {
        if value.abs() >= i64::MAX as f64 || value == 0.0 && value.is_sign_negative() {
            return Err(E::custom("this may have been written as an integer"));
        }
        Ok(PyFloat::new(self.py, value).into_any())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value<'py>, E> {
        Ok(PyString::new(self.py, text).into_any())
    }

    fn visit_seq<A: SeqAccess<'text>>(self, mut array: A) -> Result<Value<'py>, A::Error> {
        self.count_container()?;
        let first = self.elements.len();
        while let Some(element) = array.next_element_seed(&mut *self)? {
            self.elements.push(element);
        }
        let list = PyList::new(self.py, self.elements.drain(first..));
        self.check(list).map(Bound::into_any)
    }

    fn visit_map<A: MapAccess<'text>>(self, mut object: A) -> Result<Value<'py>, A::Error> {
        self.count_container()?;
        let dict = PyDict::new(self.py);
        while let Some(key) = object.next_key_seed(Key(self))? {
            let value = object.next_value_seed(&mut *self)?;
            self.check(dict.set_item(key, value))?;
        }
        Ok(dict.into_any())
    }
}

struct Key<'a, 'py, 'text>(&'a mut Reader<'py, 'text>);

impl<'py, 'text> DeserializeSeed<'text> for Key<'_, 'py, 'text> {
    type Value = Value<'py>;

    fn deserialize<D: Deserializer<'text>>(self, source: D) -> Result<Value<'py>, D::Error> {
        source.deserialize_str(self)
    }
}

impl<'py, 'text> Visitor<'text> for Key<'_, 'py, 'text> {
    type Value = Value<'py>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Value<'py>, E> {
        self.0.visit_str(text)
    }

    fn visit_borrowed_str<E: Error>(self, text: &'text str) -> Result<Value<'py>, E> {
        let Reader { py, keys: Some(keys), .. } = self.0 else { return self.visit_str(text) };
        Ok(keys.entry(text).or_insert_with(|| PyString::new(*py, text).into_any()).clone())
    }
}
