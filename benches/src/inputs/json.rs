//! The three JSON files, pieces of them, and pieces with seeded errors.

use std::fs;

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::harness::Bench;

pub struct JsonFile {
    pub name: &'static str,
    /// Never freed, since one peer reads only `'static` text.
    pub text: &'static str,
}

impl JsonFile {
    pub fn bytes(&self) -> f64 {
        self.text.len() as f64
    }
}

/// The files that `--input` lets through.
pub fn files(bench: &Bench) -> Result<Vec<JsonFile>> {
    let names = ["canada", "citm_catalog", "twitter"].into_iter().filter(|name| bench.wants(name));
    let read = |name| {
        Ok(JsonFile {
            name,
            text: fs::read_to_string(bench.data(&format!("json/{name}.json"))?)?.leak(),
        })
    };
    let files = names.map(read).collect::<Result<Vec<_>>>()?;
    anyhow::ensure!(!files.is_empty(), "--input matches none of canada, citm_catalog and twitter");
    Ok(files)
}

const PIECE_TOKENS: std::ops::RangeInclusive<usize> = 20..=400;

/// `count` arrays and objects of 20 to 400 tokens, drawn from each file in turn. Each is a list of its tokens.
pub fn pieces(
    files: &[JsonFile],
    count: usize,
    random: &mut Rng,
) -> Result<Vec<Vec<&'static str>>> {
    let candidates = files.iter().map(all_pieces).collect::<Result<Vec<_>>>()?;
    Ok(candidates
        .iter()
        .cycle()
        .take(count)
        .map(|pieces| pieces[random.u32(..pieces.len() as u32) as usize].clone())
        .collect())
}

fn all_pieces(file: &JsonFile) -> Result<Vec<Vec<&'static str>>> {
    let spans = peers::json::token_spans(file.text)
        .with_context(|| format!("{} is not JSON", file.name))?;
    let tokens: Vec<_> = spans.into_iter().map(|span| &file.text[span]).collect();
    let (mut open, mut pieces) = (Vec::new(), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        match *token {
            "[" | "{" => open.push(index),
            "]" | "}" => {
                pieces.push(&tokens[open.pop().context("a bracket closes nothing")?..=index])
            }
            _ => {}
        }
    }
    Ok(pieces
        .into_iter()
        .filter(|piece| PIECE_TOKENS.contains(&piece.len()))
        .map(<[_]>::to_vec)
        .collect())
}

/// Text that is not JSON, and is at most `edits` token edits away from JSON.
pub struct Damaged {
    pub text: String,
    pub edits: usize,
}

/// Inserts, deletes or replaces one to three tokens, and tries again if the result is still JSON.
pub fn damage(piece: &[&str], random: &mut Rng) -> Damaged {
    const TOKENS: [&str; 11] =
        ["[", "]", "{", "}", ",", ":", "\"x\"", "1", "true", "false", "null"];
    loop {
        let mut tokens = piece.to_vec();
        let edits = usize::from(random.u8(1..=3));
        for _ in 0..edits {
            let place = random.u32(..tokens.len() as u32) as usize;
            let stray = TOKENS[usize::from(random.u8(..TOKENS.len() as u8))];
            match random.u8(..3) {
                0 => tokens.insert(place, stray),
                1 => drop(tokens.remove(place)),
                _ => tokens[place] = stray,
            }
        }
        let text = tokens.join(" ");
        if peers::json::serde_json::value(&text).is_none() {
            return Damaged { text, edits };
        }
    }
}

/// `json` with one slip in every `spacing` bytes. Six kinds that leave the value plain take turns.
pub fn with_slips(json: &str, spacing: usize) -> Result<String> {
    let spans = peers::json::token_spans(json).context("the text is not JSON")?;
    let (mut text, mut copied, mut count) = (String::new(), 0, 0);
    for window in spans.windows(3) {
        let [before, token, after] = [0, 1, 2].map(|index| &json[window[index].clone()]);
        let body = token.trim_matches('"');
        let slip = match (count % 6, token) {
            _ if window[1].start < count * spacing + spacing / 2 => continue,
            (0, "}") if before != "{" => ",}".into(),
            (1, ",") => String::new(),
            (2, _) if after == ":" => body.into(),
            (3, _) if body != token && !body.contains(['\'', '\\']) => format!("'{body}'"),
            (4, "false") => "False".into(),
            (4, "null") => "None".into(),
            (5, ",") => ", /* a note */".into(),
            _ => continue,
        };
        text += &json[std::mem::replace(&mut copied, window[1].end)..window[1].start];
        text += &slip;
        count += 1;
    }
    Ok(text + &json[copied..])
}
