//! Work on flalr grammars that needs no LR table: normal forms, chart engines, probability,
//! sampling and learning.
