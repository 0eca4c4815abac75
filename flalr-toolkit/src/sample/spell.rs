//! Random text for tokens.

use fastrand::Rng;
use flalr_gen::ir::{Cfg, IdVec, Spelling, SpellingKind, TokenId};
use flalr_runtime::Parser;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::{Lottery, lex};

/// How often a token's text is drawn again because another token takes it, as a keyword does.
const TRIES: usize = 50;
/// The most turns of a repeat beyond those that it must take.
const EXTRA_TURNS: u32 = 4;
/// The characters to take from a class: those of the first of these that it shares any with.
const PREFERRED: [&[(char, char)]; 3] =
    [&[('!', '~')], &[(' ', ' '), ('\u{A1}', '\u{2027}')], &[('\0', char::MAX)]];

pub(super) struct Speller<'g> {
    parser: Parser,
    spellings: IdVec<TokenId, Lottery<Text<'g>>>,
    /// What may stand between tokens, the plainest first.
    separators: Vec<String>,
}

enum Text<'g> {
    Exact(&'g str),
    Pattern(Hir),
}

impl<'g> Speller<'g> {
    pub fn new(cfg: &'g Cfg, parser: Parser) -> Self {
        let texts = |spellings: &'g [Spelling]| {
            let on = spellings.iter().filter(|spelling| spelling.degree > 0.0);
            on.filter_map(|spelling| Some((spelling.degree, Text::new(spelling)?)))
        };
        let mut rng = Rng::with_seed(0);
        let skips = texts(&cfg.skips).filter_map(|(_, text)| text.draw(&mut rng));
        let mut separators = vec![" ".to_owned()];
        if !cfg.is_words {
            separators.extend([String::new(), "\n".into()].into_iter().chain(skips));
            separators.retain(|text| lex(&parser, text).is_some_and(|lexemes| lexemes.is_empty()));
        }
        let spellings = cfg.tokens.iter().map(|token| Lottery::new(texts(&token.spellings)));
        Self { parser, spellings: spellings.collect(), separators }
    }

    /// Whether some text is read as `token`.
    pub fn can_spell(&self, token: TokenId) -> bool {
        let is_matched = self.parser.tables().lexer.best_degrees.get(token.0) > 0.0;
        is_matched && !self.spellings[token].0.is_empty()
    }

    /// A text that is read as `tokens`.
    pub fn spell(&self, tokens: &[TokenId], rng: &mut Rng) -> Option<String> {
        let word = |token: &TokenId| {
            (0..TRIES).find_map(|_| {
                let text = self.spellings[*token].draw(rng, |_| true)?.draw(rng)?;
                self.is_read_as(&text, &[*token]).then_some(text)
            })
        };
        let words: Vec<String> = tokens.iter().map(word).collect::<Option<_>>()?;
        let mut texts = self.separators.iter().map(|separator| words.join(separator));
        texts.find(|text| self.is_read_as(text, tokens))
    }

    fn is_read_as(&self, text: &str, tokens: &[TokenId]) -> bool {
        lex(&self.parser, text).is_some_and(|lexemes| {
            lexemes.len() == tokens.len()
                && lexemes.iter().zip(tokens).all(|(readings, token)| readings.contains(&token.0))
        })
    }
}

impl<'g> Text<'g> {
    fn new(spelling: &'g Spelling) -> Option<Self> {
        match spelling.kind {
            SpellingKind::Exact | SpellingKind::Soft => Some(Self::Exact(&spelling.text)),
            SpellingKind::Pattern => regex_syntax::parse(&spelling.text).ok().map(Self::Pattern),
        }
    }

    fn draw(&self, rng: &mut Rng) -> Option<String> {
        match self {
            Self::Exact(text) => Some((*text).into()),
            Self::Pattern(pattern) => draw_match(pattern, rng),
        }
    }
}

fn draw_match(pattern: &Hir, rng: &mut Rng) -> Option<String> {
    /// Past this length repeats take no extra turns, since nested ones multiply.
    const LONG: usize = 32;
    let (mut text, mut pending) = (String::new(), vec![pattern]);
    for step in 0.. {
        let Some(part) = pending.pop() else { break };
        match part.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => text.push_str(str::from_utf8(&literal.0).ok()?),
            HirKind::Class(class) => text.push(draw_character(class, rng)?),
            HirKind::Capture(capture) => pending.push(&capture.sub),
            HirKind::Concat(parts) => pending.extend(parts.iter().rev()),
            HirKind::Alternation(parts) => {
                pending.push(&parts[rng.u32(..parts.len() as u32) as usize])
            }
            HirKind::Repetition(repeat) => {
                let extra = if text.len().max(step / 8) < LONG { EXTRA_TURNS } else { 0 };
                let most = repeat.min.saturating_add(extra).min(repeat.max.unwrap_or(u32::MAX));
                pending.extend((0..rng.u32(repeat.min..=most)).map(|_| &*repeat.sub));
            }
        }
    }
    Some(text)
}

fn draw_character(class: &Class, rng: &mut Rng) -> Option<char> {
    let ranges: Vec<(char, char)> = match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
        Class::Bytes(class) => class.iter().map(|r| (r.start().into(), r.end().into())).collect(),
    };
    PREFERRED.iter().find_map(|preferred| {
        let shared = preferred.iter().flat_map(|&(low, high)| {
            ranges.iter().map(move |&(start, end)| start.max(low)..=end.min(high))
        });
        let sized = shared.filter(|range| !range.is_empty());
        let lottery = Lottery::new(sized.map(|range| (range.size_hint().0 as f64, range)));
        let range = lottery.draw(rng, |_| true)?.clone();
        Some(rng.char(range))
    })
}
