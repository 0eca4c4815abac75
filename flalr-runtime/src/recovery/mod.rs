//! What can be said about input that has no parse. All of it is computed only on request.

mod binary;
pub mod fragments;
pub mod repair;
