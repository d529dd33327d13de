//! Numbers and quotations as they stand in a sentence or a label.

use crate::Number;

/// Enough significant digits to tell any two Spectrum numbers apart.
pub const DIGITS: usize = 11;

/// The most of a user's text that a message quotes.
const LONGEST_QUOTE: usize = 60;

/// `value` to at most `digits` significant digits, with a power of ten only if it needs one.
pub fn decimal(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    let Some((mantissa, power)) = scientific.split_once('e') else { return scientific };
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    match power.parse::<i32>().map(|power| (power, usize::try_from(digits as i32 - 1 - power))) {
        Ok((-3.., Ok(places))) => trimmed(&format!("{value:.places$}")),
        _ => format!("{}e{power}", trimmed(mantissa)),
    }
}

/// The shortest decimal that reads as `x`.
pub fn shortest(x: Number) -> String {
    let value = x.to_f64();
    let rounded = (0..DIGITS).flat_map(|places| format!("{value:.places$e}").parse());
    let mut same =
        rounded.filter(|&near| Number::from_f64(near).is_some_and(|near| near.to_f64() == value));
    decimal(same.next().unwrap_or(value), DIGITS)
}

/// An error in ulp, with its sign.
pub fn ulps(error: f64) -> String {
    if error.abs() < 1e5 { format!("{error:+.2}") } else { format!("{error:+.2e}") }
}

/// `1234567` as `1,234,567`.
pub fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// `1 input`, `2 inputs`, `3 mismatches`.
pub fn counted(count: u64, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", grouped(count))
}

pub fn image_name(name: Option<&str>, sha256: &str) -> String {
    format!("{} (SHA-256 {sha256:.8}…)", name.unwrap_or("an unknown image"))
}

/// A user's text in quotes, shortened if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("'{}…'", &text[..cut]),
        None => format!("'{text}'"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_short_and_plain_where_they_can_be() {
        let shown = [0.0, 100.0, -0.5, 0.00125, 0.000125, 99999.6, 1e38].map(|x| decimal(x, 5));
        assert_eq!(shown, ["0", "100", "-0.5", "0.00125", "1.25e-4", "1e5", "1e38"]);
    }
}
