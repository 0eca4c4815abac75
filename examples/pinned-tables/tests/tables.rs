//! After a change to a grammar, `cargo insta review` shows what it did to the tables.

use flalr_report::Tables;

#[test]
fn a_file() {
    insta::assert_snapshot!(Tables::load("src/statements.flalr").unwrap());
}

#[test]
fn a_macro() {
    insta::assert_snapshot!(Tables::from_parser(&pinned_tables::sums::parser()));
}
