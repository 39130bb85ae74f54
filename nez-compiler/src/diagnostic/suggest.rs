//! Finds the name that was probably meant.

/// Comparing takes time in the square of the length, and nobody mistypes a longer name.
const LONGEST: usize = 100;

/// The first candidate that is nearest to `name`, if a few slips explain the difference.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest_of(name, &mut candidates.into_iter())
}

/// Not generic, so that it is compiled once for all its callers.
fn nearest_of<'a>(name: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let (name, allowed) = (name.to_lowercase(), (name.len() + 1) / 3);
    let (mut nearest, mut least) = (None, allowed + 1);
    for other in candidates {
        if other.len() <= LONGEST && other.len().abs_diff(name.len()) <= allowed {
            let distance = strsim::osa_distance(&name, &other.to_lowercase());
            if distance < least {
                (nearest, least) = (Some(other), distance);
            }
        }
    }
    nearest
}
