//! What the other programs here would be without a parser.

fn main() {
    println!("{}", std::env::args().nth(1).unwrap());
}
