//! Fragments and repairs in JSON.

use flalr_runtime::{Edit, Fragment, Rejection, Repair};
use serde::{Serialize, Serializer, ser::SerializeMap};

use super::json::{TreeObject, pair};
use crate::output::json::{Displayed, Listed};

pub fn fragments<M: SerializeMap>(object: &mut M, rejection: &Rejection) -> Result<(), M::Error> {
    let fragments = rejection.fragments();
    object.serialize_entry("partial_degree", &fragments.partial_degree())?;
    object.serialize_entry("fragments", &Listed(|| fragments.iter().map(FragmentObject)))?;
    object.serialize_entry("fragments_exact", &fragments.is_exact())?;
    fragments.cut_at().map_or(Ok(()), |byte| object.serialize_entry("fragments_cut_at", &byte))
}

struct FragmentObject<'a>(&'a Fragment<'a>);

impl Serialize for FragmentObject<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("symbol", &self.0.symbol())?;
        object.serialize_entry("bare", &self.0.is_bare())?;
        object.serialize_entry("text", self.0.text())?;
        object.serialize_entry("span", &pair(self.0.span()))?;
        object.serialize_entry("degree", &self.0.degree())?;
        object.end()
    }
}

pub struct RepairObject<'a> {
    pub repair: &'a Repair,
    pub has_tree: bool,
    pub alternatives: Option<&'a [Repair]>,
}

impl Serialize for RepairObject<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { repair, has_tree, alternatives } = *self;
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("text", repair.text())?;
        object.serialize_entry("edits", &Listed(|| repair.edits().iter().map(EditObject)))?;
        object.serialize_entry("degree", &repair.degree())?;
        object.serialize_entry("log_degree", &(repair.log_degree() + 0.0))?;
        object.serialize_entry("optimal", &repair.is_optimal())?;
        if has_tree {
            object.serialize_entry("tree", &TreeObject(repair.tree()))?;
        }
        if let Some(others) = alternatives {
            let other = |repair| Self { repair, has_tree, alternatives: None };
            object.serialize_entry("alternatives", &Listed(|| others.iter().map(other)))?;
        }
        object.end()
    }
}

struct EditObject<'a>(&'a Edit);

impl Serialize for EditObject<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("kind", &Displayed(self.0.kind()))?;
        object.serialize_entry("span", &pair(self.0.span()))?;
        object.serialize_entry("old_text", self.0.old_text())?;
        object.serialize_entry("new_text", self.0.new_text())?;
        object.serialize_entry("placeholder", &self.0.is_placeholder())?;
        object.serialize_entry("degree", &self.0.degree())?;
        object.end()
    }
}
