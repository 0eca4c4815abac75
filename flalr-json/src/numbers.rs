//! Numbers as JSON writes them. Digits are kept as text, so none is lost to rounding.

/// A decimal number that has a slip or is cut off. A sign alone becomes `null`.
pub fn decimal(text: &str) -> String {
    let (sign, unsigned) = split_sign(text);
    let unsigned = unsigned.trim_end_matches(['e', 'E', '+', '-']).replace('_', "");
    if unsigned.is_empty() {
        return "null".into();
    }
    let (digits, exponent) = unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let digits = digits.trim_start_matches('0').trim_end_matches('.');
    let zero = if digits.is_empty() || digits.starts_with('.') { "0" } else { "" };
    [sign, zero, digits, exponent].concat()
}

/// An integer such as `0x1F`.
pub fn from_radix(text: &str) -> String {
    let (sign, unsigned) = split_sign(text);
    let radix = match unsigned.as_bytes()[1].to_ascii_lowercase() {
        b'x' => 16,
        b'o' => 8,
        _ => 2,
    };
    let value = u128::from_str_radix(&unsigned[2..], radix).expect("the grammar bounds the digits");
    format!("{sign}{value}")
}

fn split_sign(text: &str) -> (&str, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(unsigned) => ("-", unsigned),
        None => ("", text.trim_start_matches('+')),
    }
}
