//! rustc's messages point at the user's own tokens.

#[test]
#[ignore = "compiles flalr-gen a second time"]
fn faults_point_at_their_tokens() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
