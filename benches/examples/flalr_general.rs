//! JSON to a typed value under a minimum degree, which links the general driver as a conflict does.

fn main() {
    let text = std::env::args().nth(1).unwrap();
    match ours::json_value::parser().min_degree(0.5).parse_best(&text) {
        Ok(tree) => {
            std::hint::black_box(ours::json_value::value_of(&tree).unwrap());
            println!("accepted");
        }
        Err(error) => println!("rejected: {error}"),
    }
}
