//! Patterns that need the backtracking machine, in generated code.

mod from_file {
    flalr_runtime::include_grammar!("patterns");
}

mod from_macro {
    flalr_macros::grammar! {
        %skip r"\s+" | nested("/*", "*/");
        %token Long = r"\[(=*)\[(?s:.)*?\]\1\]";
        %token Number = r"[0-9]+\b";

        Items: Vec<&'input str> -> items:Item* => { items };
        Item: &'input str -> text:Long => { text } | text:Number => { text } | "0" => { "zero" };
    }
}

#[test]
fn actions_see_what_matchers_take() {
    for parse_value in [from_file::parse_value, from_macro::parse_value] {
        let items = parse_value("1 /* 2 /* 3 */ 4 */ [=[ ]] ]=] 0 05").unwrap().value;
        assert_eq!(items, ["1", "[=[ ]] ]=]", "zero", "05"]);
        assert!(parse_value("1 /* /* */").is_err());
    }
}
