//! JSON to a typed value under a minimum degree, which links the general driver as a conflict does.

mod json {
    use values::json::{Json, Member, number, string};
    use values::pushed;

    flalr_runtime::include_grammar!("json_value");
}

fn main() {
    let text = std::env::args().nth(1).unwrap();
    match json::parser().min_degree(0.5).parse_best(&text) {
        Ok(tree) => {
            std::hint::black_box(json::value_of(&tree).unwrap());
            println!("accepted");
        }
        Err(error) => println!("rejected: {error}"),
    }
}
