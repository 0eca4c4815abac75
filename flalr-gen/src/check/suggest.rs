//! Finds the name that was probably meant.

/// Longer names are not compared, as the cost is quadratic.
const LONGEST: usize = 200;

/// Advice that names the candidate nearest to `name`, after `sigil`, if it is near at all.
pub fn did_you_mean<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
    sigil: &str,
) -> Option<String> {
    let folded = name.to_lowercase();
    let reach = name.chars().count().div_ceil(2).max(2);
    let (distance, nearest) = candidates
        .filter(|candidate| {
            name.len() <= LONGEST && candidate.len().abs_diff(name.len()) <= 4 * reach
        })
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .min_by_key(|&(distance, _)| distance)?;
    (distance <= reach).then(|| format!("did you mean `{sigil}{nearest}`?"))
}
