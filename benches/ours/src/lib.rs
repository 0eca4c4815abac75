//! The parsers that flalr generates for the benchmarks: one module for each file in `grammars`.

use flalr_runtime::{
    Step::{Enter, Leave},
    Tree,
};
use values::json::Step;

macro_rules! untyped_grammars {
    ($($module:ident = $file:literal,)*) => {
        $(pub mod $module { flalr_runtime::include_grammar!($file); })*
    };
}

untyped_grammars! {
    agreement = "agreement",
    almost_tokens = "almost_tokens",
    attachment = "attachment",
    dynamic_json = "dynamic_json",
    json = "strict-json",
    left_list = "left_list",
    lenient_json = "json",
    lua = "lua",
    no_contexts = "no_contexts",
    python = "python",
    python_kinds = "python_kinds",
    right_list = "right_list",
    sum = "sum",
    sums = "sums",
    toml = "toml",
}

pub mod json_value {
    use values::json::{Json, Member, number, string};
    use values::pushed;

    flalr_runtime::include_grammar!("json_value");
}

pub mod script {
    use values::pushed;
    use values::script::*;

    flalr_runtime::include_grammar!("script");
}

/// The same two grammars with `%eager`.
pub mod eager {
    pub mod json_value {
        use values::json::{Json, Member, number, string};
        use values::pushed;

        flalr_runtime::include_grammar!("eager_json_value");
    }

    pub mod script {
        use values::pushed;
        use values::script::*;

        flalr_runtime::include_grammar!("eager_script");
    }
}

/// The text of each token of a tree.
pub fn tokens<'i>(tree: &Tree<'i>) -> Vec<&'i str> {
    let token = |event| match event {
        Enter(node) if node.is_token() => Some(node.text()),
        _ => None,
    };
    tree.walk().filter_map(token).collect()
}

pub fn json_outline<'i>(tree: &Tree<'i>) -> Vec<Step<'i>> {
    let step = |event| match event {
        Enter(node) if node.is_token() => Step::of_token(node.text()),
        Enter(node) if node.symbol() == "Array" => Some(Step::Array),
        Enter(node) if node.symbol() == "Object" => Some(Step::Object),
        Leave(node) if matches!(node.symbol(), "Array" | "Object") => Some(Step::End),
        _ => None,
    };
    tree.walk().filter_map(step).collect()
}
