//! Rules with contexts.

mod cases;
mod expansion;
mod given_trees;
mod random;

/// Agreement by context, after Peters and Ritchie, with a graded mistake added.
const AGREEMENT: &str = r#"%words;
    S -> NP VP;
    NP -> Det N;
    N -> Nsg | Npl;
    VP -> V | V NP;
    V -> Vsg / Nsg _ | Vpl / Npl _ | Vsg / Npl _ [0.3, "the verb should be plural"];
    Det -> "the"; Nsg -> "dog"; Npl -> "dogs"; Vsg -> "sees"; Vpl -> "see";"#;
