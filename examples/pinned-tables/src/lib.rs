//! Two small parsers, whose tables are pinned in `tests/tables.rs`.

pub mod statements {
    flalr_runtime::include_grammar!("statements");
}

pub mod sums {
    flalr_macros::grammar! {
        %method slr;
        %left "+";
        Sum -> Sum "+" Sum | "(" Sum ")" | "(" Sum [0.4, "unclosed bracket"] | "n";
    }
}
