//! JSON to a typed value.

fn main() {
    let text = std::env::args().nth(1).unwrap();

    match std::hint::black_box(ours::json_value::parse_value(&text)) {
        Ok(_) => println!("accepted"),
        Err(error) => println!("rejected: {error}"),
    }
}
