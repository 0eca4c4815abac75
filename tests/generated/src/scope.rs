//! Generated code means the same whatever the user has in scope.

macro_rules! in_a_hostile_scope {
    ($($grammar:tt)*) => {
        #[allow(dead_code, non_camel_case_types)]
        mod shadows {
            #[derive(Debug, PartialEq)]
            pub struct Result(pub core::primitive::usize, pub bool);
            pub struct Option(pub core::primitive::usize);
            pub struct Token(pub core::primitive::usize);
            #[derive(Debug)]
            pub struct Err;
            pub struct Ok;
            pub struct Some;
            pub struct None;
            pub struct Vec;
            pub struct Box;
            pub struct Iterator;
            pub struct str;
            pub struct u32;
            pub struct usize;
            pub mod core { pub use ::core::primitive; }
            pub mod std {}
            pub mod tables {}
        }
        use shadows::*;

        $($grammar)*

        #[test]
        fn the_parser_works() {
            assert_eq!(parse_value("abc, d, e <script>").unwrap().value, Result(5, true));
            assert_eq!(parse_value("a, no").unwrap_err().span().unwrap(), 3..5);
            assert_eq!(matchParser::parse_value(" a bc ").unwrap().value.0, 4);
        }
    };
}

mod from_a_file {
    in_a_hostile_scope! { flalr_runtime::include_grammar!("hostile"); }
}

mod from_the_macro {
    in_a_hostile_scope! {
        flalr_macros::grammar! {
            %import "../grammars/hostile.flalr" as mod;
            %start type, match;
            /// A doc comment is a comment.
            type: Result -> mod::type;
            match: Token -> mod::match;
        }
    }
}
