//! Generates the parser of the grammar that the `flalr` command calls `builtin:json`.

fn main() -> Result<(), flalr_gen::Error> {
    flalr_gen::Builder::new().grammar("../../flalr-cli/grammars/json.flalr").build()
}
