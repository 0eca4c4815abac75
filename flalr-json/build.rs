//! Generates the parser of the grammar that the `flalr` command calls `builtin:loose-json`.

fn main() -> Result<(), flalr_gen::Error> {
    flalr_gen::Builder::new().grammar("grammars/loose-json.flalr").build()
}
