//! What a forest says of JSON.

fn main() {
    let text = std::env::args().nth(1).unwrap();
    let forest = ours::json_value::parse(&text);
    match std::hint::black_box(forest.map(|it| (it.count(), it.degree(), it.best()))) {
        Ok(_) => println!("accepted"),
        Err(error) => println!("rejected: {error}"),
    }
}
