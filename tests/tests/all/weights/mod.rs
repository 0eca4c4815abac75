//! Sums, probabilities, normal forms, recursive descent, intersection and sampling.

mod equations;

#[track_caller]
fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    let is_near = found == wanted || (found / wanted - 1.0).abs() <= tolerance;
    assert!(is_near, "found {found}, wanted {wanted}");
}
