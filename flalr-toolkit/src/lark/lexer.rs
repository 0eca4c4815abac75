//! Lark's contextual lexer.

use flalr_gen::{
    compile::FirstMatches,
    diagnostics::Diagnostic,
    ir::{Lark, LarkTerminal},
};
use flalr_runtime::{
    Limit,
    base::Settings,
    tables::NONE,
    tokens::{dynamic::Runs, matchers::Matching},
};

use super::table::Action;

pub struct Lexer {
    /// In the order tried.
    pub terminals: Vec<LarkTerminal>,
    matches: FirstMatches,
    /// For each regular expression, the strings of its priority that it matches. Where it takes the
    /// text of one, the token is that string's.
    keywords: Vec<Vec<usize>>,
    /// For each string, the regular expressions that find it, so that it is not tried beside them.
    finders: Vec<Vec<usize>>,
}

impl Lexer {
    pub fn new(lark: &Lark, max_states: usize, settings: &Settings) -> Result<Self, Diagnostic> {
        let terminals = lark.terminals.clone();
        let matches = FirstMatches::new(terminals.iter().map(|it| &it.spelling), max_states)?;
        let (keywords, finders) =
            (vec![Vec::new(); terminals.len()], vec![Vec::new(); terminals.len()]);
        let mut lexer = Self { terminals, matches, keywords, finders };
        for (index, string) in lark.terminals.iter().enumerate() {
            let Some(text) = &string.string else { continue };
            let mut scanner = Scanner::new(&lexer, settings, text);
            let mut rivals = lexer.matches.by_first_byte[usize::from(text.as_bytes()[0])].clone();
            rivals.retain(|&rival| {
                let LarkTerminal { string: None, priority, .. } = lark.terminals[rival] else {
                    return false;
                };
                priority == string.priority && scanner.end_of(rival, 0) == Ok(Some(text.len()))
            });
            for rival in rivals {
                lexer.keywords[rival].push(index);
                if !string.ignores_case || lark.terminals[rival].ignores_case {
                    lexer.finders[index].push(rival);
                }
            }
        }
        Ok(lexer)
    }
}

/// The lexer at work on one text.
pub struct Scanner<'a, 'input> {
    lexer: &'a Lexer,
    text: &'input str,
    runs: Runs,
    matching: Matching<'a>,
    /// Where the next terminal starts.
    pub position: usize,
}

impl<'a, 'input> Scanner<'a, 'input> {
    pub fn new(lexer: &'a Lexer, settings: &'a Settings, text: &'input str) -> Self {
        let matching = Matching::new(&lexer.matches.matchers, settings);
        Self { lexer, text, runs: Runs::default(), matching, position: 0 }
    }

    /// Passes the next terminal that is not ignored, in a state that has `actions`, and gives it with
    /// its start. There is none at the end of the text, and where nothing matches.
    #[inline]
    pub fn next(&mut self, actions: &[Action]) -> Result<Option<(&'a LarkTerminal, usize)>, Limit> {
        let Lexer { terminals, matches, keywords, finders } = self.lexer;
        let is_wanted = |index: usize| {
            let LarkTerminal { is_always_tried, token, .. } = terminals[index];
            is_always_tried || token.is_some_and(|it| actions[it.0 as usize] != Action::Refuse)
        };
        'terminal: while let Some(&byte) = self.text.as_bytes().get(self.position) {
            let (start, candidates) = (self.position, &matches.by_first_byte[usize::from(byte)]);
            for &index in candidates {
                if !is_wanted(index) || finders[index].iter().any(|&it| is_wanted(it)) {
                    continue;
                }
                let Some(end) = self.end_of(index, start)?.filter(|&end| end > start) else {
                    continue;
                };
                self.position = end;
                if terminals[index].is_ignored {
                    continue 'terminal;
                }
                let is_keyword = |&&other: &&usize| {
                    is_wanted(other)
                        && spells(&terminals[other], &self.text[start..end])
                        && keywords[index].contains(&other)
                };
                let candidates = if keywords[index].is_empty() { &[] } else { &candidates[..] };
                return Ok(Some((
                    &terminals[*candidates.iter().find(is_keyword).unwrap_or(&index)],
                    start,
                )));
            }
            break;
        }
        Ok(None)
    }

    #[inline]
    fn end_of(&mut self, terminal: usize, start: usize) -> Result<Option<usize>, Limit> {
        let FirstMatches { patterns, dfas, .. } = &self.lexer.matches;
        match patterns[terminal] {
            pattern if pattern.matcher == NONE => {
                Ok(self.runs.end_of(dfas, pattern, self.text.as_bytes(), start))
            }
            pattern => self.matching.end_of(pattern.matcher, self.text, start),
        }
    }
}

/// Whether `terminal` is a string, and `text` is that.
fn spells(terminal: &LarkTerminal, text: &str) -> bool {
    match &terminal.string {
        Some(string) if !terminal.ignores_case => string == text,
        Some(string) if string.is_ascii() => string.eq_ignore_ascii_case(text),
        Some(string) => string.to_lowercase() == text.to_lowercase(),
        None => false,
    }
}
