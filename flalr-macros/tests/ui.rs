//! rustc's messages point at the user's own tokens.

#[test]
fn faults_point_at_their_tokens() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
