//! What a forest says of JSON.

mod json {
    use values::json::{Json, Member, number, string};
    use values::pushed;

    flalr_runtime::include_grammar!("json_value");
}

fn main() {
    let text = std::env::args().nth(1).unwrap();
    let forest = json::parse(&text);
    match std::hint::black_box(forest.map(|it| (it.count(), it.degree(), it.best()))) {
        Ok(_) => println!("accepted"),
        Err(error) => println!("rejected: {error}"),
    }
}
