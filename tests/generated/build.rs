//! Generates the parsers of `grammars/`, of the stored grammars that have actions, and one
//! for each grammar in the manual.

use std::{env, error::Error, fmt::Write, fs, path::PathBuf};

use flalr_gen::Builder;

fn main() -> Result<(), Box<dyn Error>> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let mut builder = Builder::new()
        .grammar("grammars/eager.flalr")
        .grammar("grammars/hostile.flalr")
        .grammar("grammars/patterns.flalr")
        .grammar("../../interface/stored/0.1/text.flalr")
        .grammar("../../interface/stored/0.1/tokens.flalr");
    let mut modules = String::new();
    for page in ["tutorial", "grammar"] {
        let path = format!("../../docs/{page}.md");
        println!("cargo::rerun-if-changed={path}");
        let text = fs::read_to_string(path)?;
        for (index, block) in text.split("\n```").enumerate() {
            // A fence is `flalr`, or a language and the name of the file that it shows.
            let (fence, body) = block.split_once('\n').unwrap_or_default();
            let file = match fence.split_once(' ') {
                Some((_, file)) => file.into(),
                None if fence == "flalr" => format!("{page}_{index}.flalr"),
                None => continue,
            };
            write_if_changed(out_dir.join(&file), body)?;
            if let Some(name) = file.strip_suffix(".flalr") {
                builder = builder.grammar(out_dir.join(&file));
                writeln!(modules, "mod {name} {{ flalr_runtime::include_grammar!({name:?}); }}")?;
            }
        }
    }
    fs::write(out_dir.join("manual.rs"), modules)?;
    Ok(builder.build()?)
}

/// Cargo watches these files, so a fresh time on one would run this script again.
fn write_if_changed(path: PathBuf, text: &str) -> std::io::Result<()> {
    if fs::read_to_string(&path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    let file = fs::File::create(path)?;
    std::io::Write::write_all(&mut &file, text.as_bytes())?;
    file.set_modified(std::time::UNIX_EPOCH)
}
