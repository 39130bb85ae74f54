//! Finds the name that was probably meant.

/// Comparing takes time in the square of the length, and nobody mistypes a longer name.
const LONGEST: usize = 100;

/// The first candidate that is nearest to `name`, if a few slips explain the difference.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (name, allowed) = (name.to_lowercase(), (name.len() + 1) / 3);
    let close =
        candidates.into_iter().filter(|other| other.len() <= LONGEST && other.len().abs_diff(name.len()) <= allowed);
    let scored = close.map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other));
    scored.filter(|&(distance, _)| distance <= allowed).min_by_key(|&(distance, _)| distance).map(|(_, other)| other)
}
