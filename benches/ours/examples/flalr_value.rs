//! JSON to a typed value.

mod json {
    use values::json::{Json, Member, number, string};
    use values::pushed;

    flalr_runtime::include_grammar!("json_value");
}

fn main() {
    let text = std::env::args().nth(1).unwrap();

    match std::hint::black_box(json::parse_value(&text)) {
        Ok(_) => println!("accepted"),
        Err(error) => println!("rejected: {error}"),
    }
}
