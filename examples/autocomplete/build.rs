//! Generates the parser of queries.

fn main() -> Result<(), flalr_gen::Error> {
    flalr_gen::Builder::new().grammar("src/query.flalr").build()
}
