//! Completes a half-typed query from its grammar alone.
//!
//! ```text
//! $ cargo run -p autocomplete -- 'play songs s'
//! 0.50  sorted
//! 0.40  since
//! ```

use flalr_runtime::{ExpectedKind, Prospect, Rejection};

mod query {
    flalr_runtime::include_grammar!("query");
}

/// What the last word of `line` can become, each with the degree of the best query that has it.
fn complete(line: &str) -> Result<Vec<(f64, String)>, Rejection> {
    let (finished, begun) = line.rsplit_once(' ').unwrap_or(("", line));
    // An editor would keep this between keys, with `push` for each word and `undo` to go back.
    let mut input = query::parser().push_parser();
    input.push(finished)?;
    let suggest = |prospect: &Prospect| {
        let name = prospect.expected().name();
        let text = match prospect.expected().kind() {
            ExpectedKind::Literal if name.starts_with(&begun.to_lowercase()) => name.to_owned(),
            ExpectedKind::Named => format!("<{name}>"),
            ExpectedKind::End if begun.is_empty() => "(done)".to_owned(),
            _ => return None,
        };
        Some((prospect.degree(), text))
    };
    Ok(input.prospects().iter().filter_map(suggest).collect())
}

fn main() -> Result<(), Rejection> {
    for (degree, text) in complete(&std::env::args().nth(1).unwrap_or_default())? {
        println!("{degree:.2}  {text}");
    }
    Ok(())
}

#[test]
fn the_likeliest_words_come_first() {
    let shown = |line| {
        let all =
            complete(line).unwrap().into_iter().map(|(degree, text)| format!("{text} {degree}"));
        all.collect::<Vec<_>>().join(", ")
    };
    assert_eq!(shown(""), "play 1, show 0.8, shuffle 0.5");
    assert_eq!(shown("play songs s"), "sorted 0.5, since 0.4");
    assert_eq!(shown("show albums from "), "<year> 0.336");
    assert_eq!(shown("play songs "), "(done) 1, by 0.9, from 0.6, sorted 0.5, since 0.4");
    assert_eq!(complete("play by ").unwrap_err().tokens_parsed(), 1);
}
