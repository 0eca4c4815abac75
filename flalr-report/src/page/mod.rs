//! The tables as one self-contained web page.
//!
//! The page holds the automaton as JSON, folded as the generator keeps it, and its script unfolds
//! only the states in view. That keeps thousands of states small and quick.

mod data;

use std::fmt;

use crate::{Limits, Tables, escape::Xml};

impl Tables {
    /// The tables as one HTML page that needs no other file: the conflicts, explained within
    /// `limits`, then the states with links and search, ACTION and GOTO, and the rules.
    pub fn html(&self, limits: Limits) -> impl fmt::Display + use<> {
        let name = Xml(self.sources.iter().next().map_or("grammar", |source| &source.name));
        // With no `<` in it, the data cannot end its element.
        let data = data::collect(self, limits).to_string().replace('<', "\\u003c");
        format!(
            include_str!("page.html"),
            name = name,
            summary = Xml(&self.summary()),
            style = include_str!("page.css"),
            data = data,
            automaton = include_str!("automaton.js"),
            view = include_str!("view.js"),
        )
    }
}
