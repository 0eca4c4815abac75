//! Random text for tokens.

use fastrand::Rng;
use flalr_gen::{
    ir::{Cfg, IdVec, Spelling, TokenId},
    pattern::{Dice, Example, Pattern},
};
use flalr_runtime::{
    Parser,
    tables::END,
    tokens::{Input, matchers::Extent},
};

use super::{Lottery, lex};

/// How often a token's text is drawn again because another token takes it, as a keyword does.
const TRIES: usize = 50;
/// The characters to take from a class: those of the first of these that it shares any with.
const PREFERRED: [&[(char, char)]; 3] =
    [&[('!', '~')], &[(' ', ' '), ('\u{A1}', '\u{2027}')], &[('\0', char::MAX)]];

pub(super) struct Speller<'g> {
    cfg: &'g Cfg,
    parser: Parser,
    spellings: IdVec<TokenId, Lottery<Text<'g>>>,
    /// What may stand between tokens, the plainest first.
    separators: Vec<String>,
}

enum Text<'g> {
    Exact(&'g str),
    Pattern(Pattern),
}

impl<'g> Speller<'g> {
    pub fn new(cfg: &'g Cfg, parser: Parser) -> Self {
        let texts = |spellings: &'g [Spelling]| {
            let on = spellings.iter().filter(|spelling| spelling.degree > 0.0);
            on.filter_map(|spelling| Some((spelling.degree, Text::new(spelling)?)))
        };
        let mut rng = Rng::with_seed(0);
        let skips = texts(&cfg.skips).filter_map(|(_, text)| Some(text.draw(&mut rng)?.text));
        let mut separators = vec![" ".to_owned()];
        if !cfg.is_words && cfg.dynamic.is_none() {
            separators.extend([String::new(), "\n".into()].into_iter().chain(skips));
            separators.retain(|text| lex(&parser, text).is_some_and(|lexemes| lexemes.is_empty()));
        }
        let spellings = cfg.tokens.iter().map(|token| Lottery::new(texts(&token.spellings)));
        Self { cfg, parser, spellings: spellings.collect(), separators }
    }

    /// Whether some text is read as `token`.
    pub fn can_spell(&self, token: TokenId) -> bool {
        let is_matched = self.parser.tables().lexer.best_degrees.get(token.0) > 0.0;
        is_matched && !self.spellings[token].0.is_empty() || self.layout().contains(&token)
    }

    /// A text that is read as `tokens`.
    pub fn spell(&self, tokens: &[TokenId], rng: &mut Rng) -> Option<String> {
        let word = |&token: &TokenId| {
            (0..TRIES).find_map(|_| {
                if self.layout().contains(&token) {
                    return Some(String::new());
                }
                let example = self.spellings[token].draw(rng, |_| true)?.draw(rng)?;
                self.is_token(&example, token).then_some(example.text)
            })
        };
        let words: Vec<String> = tokens.iter().map(word).collect::<Option<_>>()?;
        if self.cfg.dynamic.is_some() {
            return Some(self.lay_out(&words, tokens));
        }
        let mut texts = self.separators.iter().map(|separator| words.join(separator));
        let alike = texts.find(|text| self.is_read_as(text, tokens));
        let may_look_around = !self.parser.tables().lexer.matchers.list.is_empty();
        alike.or_else(|| may_look_around.then(|| self.join_unevenly(&words, tokens))?)
    }

    /// The tokens for a line's end, an indent and a dedent, or none.
    fn layout(&self) -> Vec<TokenId> {
        self.parser.tables().lexer.dynamic.layout_tokens.iter().map(TokenId).collect()
    }

    /// `words` with a blank before each that may have one, and the lines that `tokens` call for.
    fn lay_out(&self, words: &[String], tokens: &[TokenId]) -> String {
        let (layout, blank) = (self.layout(), self.parser.tables().sample(END));
        let (mut text, mut depth, mut is_line_start) = (String::new(), 0usize, true);
        for (word, token) in words.iter().zip(tokens) {
            match layout.iter().position(|it| it == token) {
                Some(0) => is_line_start = true,
                Some(1) => depth += 1,
                Some(_) => depth = depth.saturating_sub(1),
                None if std::mem::take(&mut is_line_start) => {
                    let line_break = if text.is_empty() { "" } else { "\n" };
                    text.extend([line_break, &"  ".repeat(depth), word]);
                }
                None => text.extend([
                    if self.cfg.tokens[*token].loose.is_some() { "" } else { blank },
                    word,
                ]),
            }
        }
        text
    }

    /// Whether the example's text is read as `token`, alone or with what it wants beside it.
    fn is_token(&self, Example { before, text, after }: &Example, token: TokenId) -> bool {
        if self.cfg.dynamic.is_some() {
            let mut input = Input::new(self.parser.setup(), text);
            let readings = input.readings_as_one_token(Extent::Excerpt).unwrap_or_default();
            return readings.into_iter().any(|reading| input.reading(reading).token == token.0);
        }
        let span = before.len()..before.len() + text.len();
        self.is_read_as(text, &[token])
            || before.len() + after.len() > 0
                && lex(&self.parser, &format!("{before}{text}{after}"))
                    .is_some_and(|lexemes| lexemes.iter().any(|it| it.is(token, &span)))
    }

    /// Changes the separators beside the first word that is misread, until none is.
    fn join_unevenly(&self, words: &[String], tokens: &[TokenId]) -> Option<String> {
        let mut gaps = vec![self.separators.first()?.as_str(); words.len() + 1];
        (gaps[0], gaps[words.len()]) = ("", "");
        let read = |gaps: &[&str]| {
            let (mut text, mut spans) = (gaps[0].to_owned(), Vec::new());
            for (word, gap) in words.iter().zip(&gaps[1..]) {
                spans.push(text.len()..text.len() + word.len());
                text.extend([word, *gap]);
            }
            let lexemes = lex(&self.parser, &text).unwrap_or_default();
            let pairs = lexemes.iter().zip(tokens.iter().zip(&spans));
            (pairs.take_while(|(lexeme, (token, span))| lexeme.is(**token, span)).count(), text)
        };
        let (mut right, mut text) = read(&gaps);
        while right < words.len() {
            let at = right;
            let mut pairs =
                self.separators.iter().flat_map(|a| self.separators.iter().map(move |b| (a, b)));
            (right, text) = pairs.find_map(|(before, after)| {
                (gaps[at], gaps[at + 1]) = (before, after);
                Some(read(&gaps)).filter(|(right, _)| *right > at)
            })?;
        }
        self.is_read_as(&text, tokens).then_some(text)
    }

    fn is_read_as(&self, text: &str, tokens: &[TokenId]) -> bool {
        lex(&self.parser, text).is_some_and(|lexemes| {
            lexemes.len() == tokens.len()
                && lexemes
                    .iter()
                    .zip(tokens)
                    .all(|(lexeme, token)| lexeme.tokens.contains(&token.0))
        })
    }
}

impl<'g> Text<'g> {
    fn new(spelling: &'g Spelling) -> Option<Self> {
        match spelling.kind.is_pattern() {
            true => Pattern::as_written(spelling).ok().map(Self::Pattern),
            false => Some(Self::Exact(&spelling.text)),
        }
    }

    fn draw(&self, rng: &mut Rng) -> Option<Example> {
        match self {
            Self::Exact(text) => Some(Example { text: (*text).into(), ..Example::default() }),
            Self::Pattern(pattern) => pattern.draw(&mut Random(rng)),
        }
    }
}

struct Random<'a>(&'a mut Rng);

impl Dice for Random<'_> {
    fn below(&mut self, count: u32) -> u32 {
        self.0.u32(..count)
    }

    fn member(&mut self, ranges: &[(char, char)]) -> Option<char> {
        draw_character(ranges, self.0)
    }
}

fn draw_character(ranges: &[(char, char)], rng: &mut Rng) -> Option<char> {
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
