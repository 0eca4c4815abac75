use std::{env, error::Error, fs, path::Path};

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
    for name in ["json_value", "script"] {
        let path = Path::new(&env::var("OUT_DIR")?).join(format!("eager_{name}.flalr"));
        let text = format!("%eager; {}", fs::read_to_string(format!("grammars/{name}.flalr"))?);
        // Cargo watches the copy, so a fresh time on it would run this script again.
        fs::write(&path, text)?;
        fs::File::options().write(true).open(&path)?.set_modified(std::time::UNIX_EPOCH)?;
        builder = builder.grammar(path);
    }
    Ok(builder.build()?)
}
