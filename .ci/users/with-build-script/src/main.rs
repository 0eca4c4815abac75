mod root {
    flalr_runtime::include_grammar!("root");
}

fn main() -> Result<(), flalr_runtime::Rejection> {
    println!("{}", root::parse("hello world")?.degree());
    Ok(())
}
