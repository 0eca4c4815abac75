//! Holds the code to the listings and stored files in `interface/`.

mod listing;
mod modules;
mod stored;

use flalr_gen::Grammar;
use flalr_tests::files::in_repository;

use self::modules::Crate;

fn assert_listed(name: &str, listing: &str) {
    insta::with_settings!(
        {snapshot_path => in_repository("interface"), prepend_module_to_snapshot => false, omit_expression => true},
        { insta::assert_snapshot!(name, listing) }
    );
}

#[test]
fn each_crate_has_just_the_listed_items() {
    for name in [
        "flalr-runtime",
        "flalr-gen",
        "flalr-macros",
        "flalr-report",
        "flalr-toolkit",
        "flalr-json",
    ] {
        let listing = listing::of(&Crate::read(&in_repository(name).join("src/lib.rs")));
        assert_listed(name, &listing);
    }
}

#[test]
fn a_generated_module_has_just_the_listed_items() {
    let grammars = [
        r#"S -> "a";"#,
        r#"%start S, T; %error Fault; S: Value -> "a" =>? { f() }; T: Other -> "b" => { g() };"#,
        r#"%state state: State; %extern Token { "a" = Token::A; } S: Value -> "a" => { f() };"#,
    ];
    let listings = grammars.map(|grammar| {
        let source = Grammar::from_text(grammar).unwrap().compile().unwrap().to_rust();
        format!("// {grammar}\n\n{}", listing::of(&Crate::from_source(&source)))
    });
    assert_listed("generated", &listings.join("\n"));
}

#[test]
fn a_listing_follows_exports_and_leaves_out_what_users_cannot_see() {
    let source = "
        mod inner {
            #[derive(Clone)] pub struct Shown { pub seen: u8, unseen: u8 }
            pub struct Unexported;
            impl Shown { pub fn seen(mut self) {} fn private() {} #[doc(hidden)] pub fn hidden() {} }
        }
        mod elsewhere {
            use super::Shown as Same;
            impl Drop for Same {}
        }
        #[doc(hidden)] pub mod namesake { pub struct Shown; impl Shown { pub fn other() {} } }
        pub use inner::Shown;";
    let words = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
    assert_eq!(
        words(&listing::of(&Crate::from_source(source))),
        "#[derive(Clone)] pub struct Shown { pub seen: u8, .. } \
         impl Drop for Same; impl Shown { pub fn seen(self); }"
    );
}

/// The listings cannot show these traits, which a private field can take away.
#[test]
fn results_parsers_and_errors_cross_threads() {
    use flalr_runtime::{Forest, Graded, Parser, PushParser, Rejection, Repair, Tree, ValueError};
    use flalr_toolkit::{EngineParser, Learnt, Parses, TreeChecker, Treebank};

    fn crosses<T: Send + Sync>() {}
    crosses::<(Parser, PushParser, Forest, Tree, Graded<()>, Rejection, Repair, ValueError)>();
    crosses::<(Grammar, flalr_gen::Compiled, flalr_gen::Error, flalr_gen::Warning)>();
    crosses::<(EngineParser, Parses, TreeChecker, Treebank, Learnt, flalr_report::Tables)>();
}
