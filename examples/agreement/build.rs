//! Generates the parser.

fn main() -> Result<(), flalr_gen::Error> {
    flalr_gen::Builder::new().grammar("src/english.flalr").build()
}
