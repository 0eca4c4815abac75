//! What can be said about input that has no parse. All of it is computed only on request.

mod binary;
pub(crate) mod fragments;
mod habits;
pub mod model;
mod partial_tree;
mod phrases;
mod problem;
pub(crate) mod recover;
pub(crate) mod repair;
mod resume;
mod search;

pub use phrases::LINK;
