//! Reads the usual decimal numbers as `f64::from_str` does, in half its time.

use core::num::ParseFloatError;

/// So many digits always fit in a `u64`.
const MAX_DIGITS: usize = 19;

const FIVES: [u64; MAX_DIGITS] = {
    let (mut powers, mut exponent) = ([1; MAX_DIGITS], 1);
    while exponent < MAX_DIGITS {
        powers[exponent] = powers[exponent - 1] * 5;
        exponent += 1;
    }
    powers
};

/// The same as `text.parse::<f64>()`.
///
/// # Errors
/// If that has one.
#[inline]
pub fn parse_f64(text: &str) -> Result<f64, ParseFloatError> {
    plain(text.as_bytes()).map_or_else(|| text.parse(), Ok)
}

/// The value of `-?[0-9]+ ('.' [0-9]*)?`, if it has few digits.
#[inline]
fn plain(text: &[u8]) -> Option<f64> {
    let is_negative = text.first() == Some(&b'-');
    let text = text.get(usize::from(is_negative)..).filter(|text| text.len() <= MAX_DIGITS)?;
    let (mut digits, mut rest) = (0, text);
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        (digits, rest) = (digits * 10 + u64::from(digit - b'0'), after);
    }
    let value = match rest {
        _ if rest.len() == text.len() => return None,
        [] => digits as f64,
        [b'.', fraction @ ..] => tenths(appended(digits, fraction)?, fraction.len()),
        _ => return None,
    };
    Some(f64::from_bits(value.to_bits() | u64::from(is_negative) << 63))
}

/// `number` with these digits after it, if they are digits. There are at most 17.
#[inline]
fn appended(number: u64, digits: &[u8]) -> Option<u64> {
    let one_by_one = |number, digits: &[u8]| {
        digits.iter().try_fold(number, |sum, digit| digit.is_ascii_digit().then(|| sum * 10 + u64::from(digit - b'0')))
    };
    let (extra, digits) = digits.split_at(digits.len().saturating_sub(15));
    let number = one_by_one(number, extra)?;
    let (Some(&first), Some(&last)) = (digits.first_chunk(), digits.last_chunk()) else {
        return one_by_one(number, digits);
    };
    // Where the first eight overlap the last, they are shifted out.
    let [first, last] = [first, last].map(|bytes| u64::from_le_bytes(bytes) ^ 0x3030_3030_3030_3030);
    let high = of_eight(first << 8 << (8 * (15 - digits.len())))?;
    Some(((number * FIVES[digits.len()]) << digits.len()) + high * 100_000_000 + of_eight(last)?)
}

/// The number whose digits are these bytes, the lowest byte first.
#[inline]
fn of_eight(digits: u64) -> Option<u64> {
    // A byte over 9 has its top bit set, at once or after the addition.
    if (digits | digits.wrapping_add(0x7676_7676_7676_7676)) & 0x8080_8080_8080_8080 != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    Some((fours & 0xFFFF) * 10_000 + (fours >> 32))
}

/// `digits / 10^places`, correctly rounded.
#[inline]
fn tenths(digits: u64, places: usize) -> f64 {
    if digits == 0 {
        return 0.0;
    }
    // This shift gives the quotient 62 or 63 bits. A remainder sets the lowest, far below the 53 that are kept.
    let divisor = FIVES[places];
    let shift = 62 + digits.leading_zeros() - divisor.leading_zeros();
    let dividend = u128::from(digits) << shift;
    let quotient = (dividend / u128::from(divisor)) as u64;
    let is_inexact = quotient.wrapping_mul(divisor) != dividend as u64;
    let scale = f64::from_bits((1023 - u64::from(shift) - places as u64) << 52);
    (quotient | u64::from(is_inexact)) as i64 as f64 * scale
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    #[track_caller]
    fn agrees(text: &str) {
        assert_eq!(parse_f64(text).map(f64::to_bits), text.parse::<f64>().map(f64::to_bits), "{text}");
    }

    #[test]
    fn each_short_text_has_the_value_or_the_error_of_the_standard_library() {
        let signs = ["", "0", "1", "9", ".", "-", "+", "e", "/", ":", "é"];
        for code in 0..signs.len().pow(4) {
            let [a, b, c, d] = [0, 1, 2, 3].map(|place| signs[code / signs.len().pow(place) % signs.len()]);
            agrees(&format!("{a}{b}{c}{d}"));
            agrees(&format!("1.{a}{b}{c}{d}5"));
            agrees(&format!("1.{a}2345{b}678{c}901{d}"));
        }
    }

    #[test]
    fn so_has_a_number_of_any_length_with_its_point_at_any_place() {
        let mut state = 1_u64;
        for round in 0..3000 {
            state = state.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
            let digits = format!("{:0width$}", state >> (round % 64), width = round % 21);
            agrees(&digits);
            (0..=digits.len()).for_each(|point| agrees(&format!("-{}.{}", &digits[..point], &digits[point..])));
        }
    }

    #[test]
    fn a_tie_goes_to_the_even_neighbour_and_anything_more_goes_up() {
        for whole in ((1_u64 << 52) - 3..(1 << 52) + 3).chain((1 << 53) - 3..(1 << 53) + 5) {
            for fraction in ["", ".0", ".01", ".24", ".25", ".26", ".49", ".5", ".51", ".75", ".99"] {
                agrees(&format!("{whole}{fraction}"));
            }
        }
    }
}
