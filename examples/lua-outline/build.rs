//! Generates the parser of Lua.

fn main() -> Result<(), flalr_gen::Error> {
    flalr_gen::Builder::new().grammar("../languages/lua.flalr").build()
}
