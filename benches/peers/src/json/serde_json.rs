//! serde_json, reading into the same typed value as the generated parsers.

use std::{borrow::Cow, fmt};

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use values::json::Json;

pub fn value(text: &str) -> Option<Json<'_>> {
    serde_json::from_str(text).ok().map(|Read(value)| value)
}

struct Read<'i>(Json<'i>);

impl<'i> Deserialize<'i> for Read<'i> {
    fn deserialize<D: Deserializer<'i>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor).map(Read)
    }
}

struct JsonVisitor;

impl<'i> Visitor<'i> for JsonVisitor {
    type Value = Json<'i>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_unit<E>(self) -> Result<Json<'i>, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json<'i>, E> {
        Ok(Json::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json<'i>, E> {
        Ok(Json::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json<'i>, E> {
        Ok(Json::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json<'i>, E> {
        Ok(Json::Number(value))
    }

    fn visit_borrowed_str<E>(self, value: &'i str) -> Result<Json<'i>, E> {
        Ok(Json::String(Cow::Borrowed(value)))
    }

    fn visit_str<E>(self, value: &str) -> Result<Json<'i>, E> {
        Ok(Json::String(Cow::Owned(value.to_owned())))
    }

    fn visit_seq<A: SeqAccess<'i>>(self, mut access: A) -> Result<Json<'i>, A::Error> {
        let mut elements = Vec::new();
        while let Some(Read(element)) = access.next_element()? {
            elements.push(element);
        }
        Ok(Json::Array(elements))
    }

    fn visit_map<A: MapAccess<'i>>(self, mut access: A) -> Result<Json<'i>, A::Error> {
        let mut members = Vec::new();
        while let Some((Read(key), Read(value))) = access.next_entry()? {
            let Json::String(key) = key else {
                return Err(A::Error::custom("a key is not a string"));
            };
            members.push((key, value));
        }
        Ok(Json::Object(members))
    }
}
