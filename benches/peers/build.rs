use std::{env, error::Error, fs, path::Path};

use cfgrammar::yacc::{YaccKind, YaccOriginalActionKind};
use rustemo_compiler::{BuilderType, ParserAlgo, Settings};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammars");
    let out = env::var("OUT_DIR")?;
    let out = Path::new(&out);
    let grammars = env::current_dir()?.join("grammars");

    lalrpop::Configuration::new().set_out_dir(out).process_dir(&grammars)?;
    // lalrpop's other back end, from the same grammars.
    for name in ["json_value", "script"] {
        let grammar = fs::read_to_string(grammars.join(format!("{name}.lalrpop")))?;
        let copy = out.join(format!("{name}_ascent.lalrpop"));
        fs::write(&copy, grammar.replace("\ngrammar", "\n#[recursive_ascent]\ngrammar"))?;
        lalrpop::Configuration::new().set_out_dir(out).process_file(copy)?;
    }

    Settings::new()
        .root_dir(grammars.clone())
        .parser_algo(ParserAlgo::GLR)
        .builder_type(BuilderType::Generic)
        .process_dir()?;

    let (grammar, parser) = (grammars.join("json_repair.y"), out.join("json_repair.y.rs"));
    lrlex::CTLexerBuilder::new()
        .lrpar_config(move |config| {
            let kind = YaccKind::Original(YaccOriginalActionKind::GenericParseTree);
            config.yacckind(kind).grammar_path(&grammar).output_path(&parser)
        })
        .lexer_path(grammars.join("json_repair.l"))
        .output_path(out.join("json_repair.l.rs"))
        .build()?;
    Ok(())
}
