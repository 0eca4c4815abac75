//! Marks each mistake of agreement in simple English: subject and verb, determiner and noun, and
//! "a" and "an". It checks its arguments as one sentence, or else each line of its input.
//!
//! `cargo run -p agreement -- these dog near the cats eat a apple`

#![forbid(unsafe_code)]

use std::{env, io, ops::Range, process::ExitCode};

mod english {
    flalr_runtime::include_grammar!("english");
}

/// What is wrong with `sentence`, and where.
fn notes(sentence: &str) -> Vec<(Range<usize>, String)> {
    match english::parse_best(sentence) {
        Ok(tree) => tree.mistakes().iter().map(|it| (it.span(), it.to_string())).collect(),
        Err(rejection) => vec![(rejection.span(), format!("{rejection:#}"))],
    }
}

/// A line that points at `span` of the line above it.
fn underline(sentence: &str, span: Range<usize>) -> String {
    let indent = sentence[..span.start].chars().count();
    " ".repeat(indent) + &"^".repeat(sentence[span].chars().count().max(1))
}

/// Prints `sentence` with its notes, and returns whether it is correct.
fn check(sentence: &str) -> bool {
    let notes = notes(sentence);
    println!("{sentence}");
    for (span, message) in &notes {
        println!("{} {message}", underline(sentence, span.clone()));
    }
    notes.is_empty()
}

fn main() -> io::Result<ExitCode> {
    let words: Vec<_> = env::args().skip(1).collect();
    let mut is_correct = true;
    if words.is_empty() {
        for line in io::stdin().lines() {
            let line = line?;
            is_correct &= line.trim().is_empty() || check(&line);
        }
    } else {
        is_correct = check(&words.join(" "));
    }
    Ok(if is_correct { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[cfg(test)]
mod tests {
    use super::{notes, underline};

    fn marked(sentence: &str) -> Vec<&str> {
        notes(sentence).into_iter().map(|(span, _)| &sentence[span]).collect()
    }

    #[test]
    fn correct_sentences_have_no_notes() {
        for sentence in [
            "The key to the doors is lost.",
            "A unicorn and an honest man wait for an hour.",
            "This sheep sleeps, but these sheep eat an old apple.",
        ] {
            assert_eq!(notes(sentence), []);
        }
    }

    #[test]
    fn the_verb_agrees_with_the_subject_and_not_the_nearest_noun() {
        assert_eq!(marked("The key to the doors are lost."), ["are"]);
        assert_eq!(marked("The dogs near the cat barks."), ["barks"]);
    }

    #[test]
    fn each_mistake_has_its_own_note() {
        let wanted = [
            (0..5, "this goes with a plural noun".to_owned()),
            (14..17, "the subject is singular, but the verb is plural".to_owned()),
            (18..19, "write \"an\" before a vowel sound".to_owned()),
        ];
        assert_eq!(notes("these big dog eat a apple"), wanted);
        assert_eq!(marked("an unicorn sees a hour"), ["an", "a"]);
    }

    #[test]
    fn a_rejection_is_a_note_too() {
        assert_eq!(marked("the dog the"), ["the"]);
        assert_eq!(underline("the dog", 7..7), "       ^");
    }
}
