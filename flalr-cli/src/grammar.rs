//! The grammar that a subcommand works on.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use flalr_gen::{Encoding, Format, Grammar, Limits, Method, Options};
use flalr_runtime::Algebra;

use crate::{encoding::EncodingArgs, grading::Grading, status::Failure};

const BUILTINS: [(&str, &str); 4] = [
    ("builtin:english", include_str!("../grammars/english.flalr")),
    ("builtin:json", include_str!("../grammars/json.flalr")),
    ("builtin:loose-json", flalr_json::GRAMMAR),
    ("builtin:strict-json", include_str!("../grammars/strict-json.flalr")),
];

/// The argument that names a grammar, and the flags that say how to read and compile it.
#[derive(clap::Args)]
pub struct GrammarArgs {
    /// A .flalr, .cfg, .pcfg, .gr, .y or .lark file, or builtin:english, builtin:json,
    /// builtin:loose-json or builtin:strict-json
    grammar: PathBuf,

    /// How to build the LR tables [default: the grammar's %method, else lalr]
    #[arg(long, help_heading = "Grammar", value_parser = methods())]
    method: Option<Method>,

    /// Take the rules' degrees as weights, and scale each nonterminal's to sum to 1
    #[arg(long, help_heading = "Grammar")]
    normalize: bool,

    #[command(flatten)]
    files: EncodingArgs,

    /// How deep the grammar's brackets, repeats, arguments and imports may nest
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().nesting)]
    max_nesting: usize,

    /// How many symbols the instances of parameterised rules may hold
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().expansion)]
    max_expansion: usize,

    /// How many states the LR automaton may have
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().states)]
    max_states: usize,

    /// How many states the lexer may have
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().lexer_states)]
    max_lexer_states: usize,

    /// How many rules a normal form or an expansion of contexts may have
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().rules)]
    max_rules: usize,
}

fn methods() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(["lalr", "slr", "lr1"]).try_map(|name| name.parse::<Method>())
}

/// The values of `--algebra`.
pub fn algebras() -> impl TypedValueParser<Value = Algebra> {
    PossibleValuesParser::new(["min", "product", "sum"]).map(|name| match name.as_str() {
        "min" => Algebra::Min,
        "product" => Algebra::Product,
        _ => Algebra::Sum,
    })
}

/// The text of the grammar that `argument` names, if that is a built-in one.
pub fn builtin(argument: &Path) -> Result<Option<&'static str>, Failure> {
    let Some(name) = argument.to_str().filter(|name| name.starts_with("builtin:")) else {
        return Ok(None);
    };
    let (_, text) = BUILTINS.iter().find(|(known, _)| *known == name).ok_or_else(|| {
        let known = BUILTINS.map(|(known, _)| known).join(", ");
        Failure::Message(format!("there is no {name}; the built-in grammars are {known}"))
    })?;
    Ok(Some(text))
}

impl GrammarArgs {
    /// Reads and checks the grammar. Its warnings are the caller's to show.
    pub fn load(&self) -> Result<Grammar, Failure> {
        self.load_with(&self.options())
    }

    /// The same without its `%model`, which may be yet to be made.
    pub fn load_without_model(&self) -> Result<Grammar, Failure> {
        let mut options = self.options();
        options.ignores_model = true;
        self.load_with(&options)
    }

    fn load_with(&self, options: &Options) -> Result<Grammar, Failure> {
        let name = self.grammar.to_string_lossy();
        Ok(match builtin(&self.grammar)? {
            Some(text) => Grammar::from_text_with(&name, text, Format::Flalr, options)?,
            None => Grammar::load_with(&self.grammar, options)?,
        })
    }

    /// The argument as it was given.
    pub fn path(&self) -> &Path {
        &self.grammar
    }

    /// What `--encoding` names.
    pub fn encoding(&self) -> Option<Encoding> {
        self.files.encoding
    }

    /// Whether it is a built-in grammar of JSON.
    pub fn is_json(&self) -> bool {
        let name = self.grammar.to_string_lossy();
        name.starts_with("builtin:") && name.ends_with("json")
    }

    /// What the degrees of `grammar`, which these flags loaded, mean. Weights are never mistakes.
    pub fn grading(&self, grammar: &Grammar, reads_typos: bool) -> Grading {
        if self.normalize {
            return Grading::Ungraded;
        }
        let format = Format::by_extension(&self.grammar).unwrap_or_default();
        Grading::of(grammar.cfg(), format, reads_typos)
    }

    fn options(&self) -> Options {
        let mut limits = Limits::default();
        limits.nesting = self.max_nesting;
        limits.expansion = self.max_expansion;
        limits.states = self.max_states;
        limits.lexer_states = self.max_lexer_states;
        limits.rules = self.max_rules;
        let mut options = Options::new().normalize(self.normalize).limits(limits);
        (options.method, options.encoding) = (self.method, self.encoding());
        options
    }
}
