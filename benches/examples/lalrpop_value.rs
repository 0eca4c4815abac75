//! JSON to a typed value, by lalrpop with logos.

fn main() {
    let text = std::env::args().nth(1).unwrap();
    match std::hint::black_box(peers::json::lalrpop::value_with_logos(&text)) {
        Some(_) => println!("accepted"),
        None => println!("rejected"),
    }
}
