use std::{error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammars");
    let mut builder = flalr_gen::Builder::new()
        .grammar("../../examples/languages/lua.flalr")
        .grammar("../../examples/languages/python.flalr")
        .grammar("../../examples/languages/toml.flalr")
        .grammar("../../flalr-cli/grammars/json.flalr")
        .grammar("../../flalr-cli/grammars/strict-json.flalr");
    for entry in fs::read_dir("grammars")? {
        builder = builder.grammar(entry?.path());
    }
    Ok(builder.build()?)
}
