//! The commonest replies, read without the parser.
//!
//! Most have one object among plain prose, and at worst one string with raw line breaks,
//! backslashes of LaTeX or quoted words. No other reading of such a text comes near, so there is nothing to weigh.
//! Anything else is left to the grammar, and a test holds the two to the same result.

use std::borrow::Cow;

use crate::{edits::BLANKS, scan::Scan, strings};

/// No reading that is found here has a lower degree: prose on both sides, and that string.
pub const LEAST_DEGREE: f64 = 0.4;

const FENCE: &str = "```";
/// How the tags round a model's thoughts start.
const THOUGHTS: [&str; 3] = ["think", "thought", "reasoning"];

pub fn is_valid(text: &str) -> bool {
    Scan::value(text, 0).is_some_and(|scan| scan.at == text.len() && scan.loose_string.is_none())
}

/// The JSON of the best reading of `text`, if that is plain to see.
pub fn json(text: &str) -> Option<Cow<'_, str>> {
    let (start, is_fenced) = start_of_value(text)?;
    let scan = Scan::value(text, start)?;
    let after = &text[scan.at..];
    if !(after.is_empty() || is_fenced && after.starts_with(FENCE) && is_only_prose(after)) {
        return None;
    }
    let value = text[start..scan.at].trim_end_matches(BLANKS);
    let Some(string) = scan.loose_string else {
        return Some(if start == 0 { text } else { value.trim_start_matches(BLANKS) }.into());
    };
    let mended = strings::mend(&text[string.start + 1..string.end - 1]);
    let before = text[start..string.start].trim_start_matches(BLANKS);
    Some([before, &mended, &value[string.end - start..]].concat().into())
}

/// Where the prose ends, and whether it does with a fence.
fn start_of_value(text: &str) -> Option<(usize, bool)> {
    let first = text.trim_start_matches(BLANKS);
    let is_word = first.starts_with(|it: char| it.is_alphabetic() || "#*".contains(it));
    if !is_word && json_fence_len(first).is_none() {
        return Some((0, false));
    }
    let fence =
        text.match_indices('`').find_map(|(at, _)| Some((at, json_fence_len(&text[at..])?)));
    let (start, is_prose) = match fence {
        Some((at, len)) => (at + len, is_only_prose(&text[..at]) && !text[..at].ends_with('`')),
        None => {
            let at = text.find(['{', '}', '[', ']', '"', '<', '`'])?;
            (at, text[..at].ends_with('\n'))
        }
    };
    let members = text[start..].trim_start_matches(BLANKS).strip_prefix('{')?;
    (is_prose && members.trim_start_matches(BLANKS).starts_with('"'))
        .then_some((start, fence.is_some()))
}

/// The length of the fence marked as JSON that `text` starts with.
fn json_fence_len(text: &str) -> Option<usize> {
    let (label, rest) =
        text.strip_prefix(FENCE)?.trim_start_matches([' ', '\t']).split_at_checked(4)?;
    label.eq_ignore_ascii_case("json").then_some(text.len() - rest.len())
}

/// Whether the text outside a fence has nothing that could be JSON too, or that could hide some.
fn is_only_prose(text: &str) -> bool {
    let is_suspect = |(at, byte): (usize, u8)| match byte {
        b'{' => text[..at].ends_with('\n') || text[..at].trim_end().ends_with(FENCE),
        b'<' => THOUGHTS.iter().any(|tag| text[at + 1..].trim_start_matches('/').starts_with(tag)),
        b'`' => json_fence_len(&text[at..]).is_some(),
        _ => false,
    };
    !text.bytes().enumerate().any(is_suspect)
}
