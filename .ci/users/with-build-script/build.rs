fn main() -> Result<(), flalr_gen::Error> {
    flalr_gen::Builder::new().grammar("src/root.flalr").build()
}
