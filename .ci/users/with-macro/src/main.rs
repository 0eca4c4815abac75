mod root {
    flalr_macros::grammar! {
        %words;
        %import "../../grammars/greeting.flalr" as imported;
        S -> imported::Greeting;
    }
}

fn main() -> Result<(), flalr_runtime::Rejection> {
    println!("{}", root::parse("hello world")?.degree());
    Ok(())
}
