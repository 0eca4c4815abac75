//! A written tree as the forest of the derivations that display as it, with contexts ignored.

use flalr_runtime::{
    Limit,
    forest::sppf::{Sppf, VertexId},
    source::Source,
    tables::{END, NONE},
    tokens::{Input, matchers::Extent},
    tree::FlatNode,
};

use super::{
    TreeChecker,
    chart::{Chart, Reading},
    read::Part,
};

/// How many children a message lists.
const MAX_LISTED: usize = 12;

/// The derivations of a tree. In place of an end, each vertex has the index of its part.
pub struct Derivations {
    pub graph: Sppf,
    pub root: VertexId,
    /// The first part in reading order that no rule gives, and why. Such a part is taken at its
    /// word, so that the contexts around it can still be judged.
    pub misfit: Option<(usize, String)>,
}

struct Deriver<'a, 's> {
    checker: &'a TreeChecker,
    source: &'a mut Source<'s>,
    parts: &'a [Part<'a>],
    graph: Sppf,
    misfit: Option<(usize, String)>,
    /// The bytes of the last word in the sentence.
    word_span: (u32, u32),
}

/// The derivations of `parts`. The text of `source` is their words, with a blank between them.
pub fn derive(
    checker: &TreeChecker,
    source: &mut Source<'_>,
    parts: &[Part<'_>],
) -> Result<Derivations, Limit> {
    let (graph, misfit, word_span) = Default::default();
    let mut deriver = Deriver { checker, source, parts, graph, misfit, word_span };
    // The parts that have no parent yet, and their readings.
    let (mut orphans, mut readings, mut next_word) = (Vec::new(), Vec::new(), 0);
    for (index, part) in parts.iter().enumerate() {
        let first = orphans.len() - part.children.unwrap_or(0);
        let own = if part.children.is_some() {
            deriver.phrase(index, &orphans[first..], &readings[first..])?
        } else {
            deriver.word_span = (next_word, next_word + part.text.len() as u32);
            next_word = deriver.word_span.1 + 1;
            deriver.word(index)?
        };
        orphans.splice(first.., [index]);
        readings.splice(first.., [own]);
    }
    Ok(Derivations { graph: deriver.graph, root: readings[0][0].vertex, misfit: deriver.misfit })
}

impl Deriver<'_, '_> {
    /// The literals that a bare word may be. If there are none, it has a reading that nothing uses.
    fn word(&mut self, index: usize) -> Result<Vec<Reading>, Limit> {
        let word = &self.parts[index].text;
        let mut readings = self.lex(word)?;
        let grammar = self.source.grammar();
        readings.extend(
            self.checker.literals.get(&**word).filter(|&&it| self.find(&readings, it).is_none()),
        );
        readings
            .retain(|&reading| grammar.symbols.get(self.source.reading(reading).token).is_literal);
        readings.extend(readings.is_empty().then_some(END));
        Ok(readings.into_iter().map(|reading| self.token(reading, self.word_span, index)).collect())
    }

    /// The named tokens and the nonterminals that a pair of brackets may be: at least one.
    fn phrase(
        &mut self,
        index: usize,
        children: &[usize],
        below: &[Vec<Reading>],
    ) -> Result<Vec<Reading>, Limit> {
        let (grammar, label) = (self.source.grammar(), &*self.parts[index].text);
        let is_root = index + 1 == self.parts.len();
        let symbols = match is_root {
            true => grammar.starts.iter().filter(|&start| grammar.name(start) == label).collect(),
            false => self.checker.labels.get(label).cloned().unwrap_or_default(),
        };
        let (tokens, goals) =
            symbols.split_at(symbols.partition_point(|&it| it < grammar.token_count));
        let chart = Chart::new(self.source, &self.checker.rules, &mut self.graph, index as u32);
        let mut readings = chart.parse(goals, below)?;
        for &token in tokens {
            readings.extend(self.named_token(token, index, children)?);
        }
        if !readings.is_empty() {
            return Ok(readings);
        }

        let start = |index: usize| self.parts[index].span.start;
        if self.misfit.as_ref().is_none_or(|&(other, _)| start(index) < start(other)) {
            self.misfit = Some((index, self.explain(index, &symbols, children)));
        }
        readings.extend(tokens.iter().map(|&token| self.token(token, self.word_span, index)));
        for &symbol in goals.iter().chain(symbols.is_empty().then_some(&END)) {
            let rule = self.checker.rules.get(symbol).first().copied().unwrap_or(NONE);
            let children = below.iter().map(|readings| readings[0].vertex);
            readings.push(Reading {
                symbol,
                vertex: self.graph.add_phrase(rule, children, index as u32),
            });
        }
        Ok(readings)
    }

    /// `(token word)`, if the word is one. A token from the user's lexer may be any word or none.
    fn named_token(
        &mut self,
        token: u32,
        index: usize,
        children: &[usize],
    ) -> Result<Option<Reading>, Limit> {
        let is_own = self.checker.is_unspelt[token as usize];
        let (reading, span) = match children {
            [] => (is_own.then_some(token), (self.word_span.1, self.word_span.1)),
            &[child] if self.parts[child].children.is_none() => {
                let readings = self.lex(&self.parts[child].text)?;
                let spelt = self.find(&readings, token);
                (spelt.or(is_own.then_some(token)), self.word_span)
            }
            _ => return Ok(None),
        };
        Ok(reading.map(|reading| self.token(reading, span, index)))
    }

    /// The numbers of the lexer's readings of `word`, if it makes one token of it. A tree does not
    /// show the text around a word, so whatever a pattern looks for there may be there.
    fn lex(&mut self, word: &str) -> Result<Vec<u32>, Limit> {
        let mut input = Input::from_text(&self.source.setup, word)?;
        let mut numbers = input.readings_as_one_token(Extent::Excerpt)?;
        let listed = input.tables().lexer.readings.len();
        for number in numbers.iter_mut().filter(|number| **number >= listed) {
            let reading = input.reading(*number);
            *number = self.source.reading_count();
            self.source.own_readings.push(reading);
        }
        Ok(numbers)
    }

    fn find(&self, readings: &[u32], token: u32) -> Option<u32> {
        readings.iter().copied().find(|&reading| self.source.reading(reading).token == token)
    }

    /// A vertex for the lexer's reading numbered `number`. A token at degree 1 has its own number.
    fn token(&mut self, number: u32, (start, end): (u32, u32), index: usize) -> Reading {
        self.graph.flat.push(FlatNode::token(number, start, end));
        let vertex = self.graph.wrap(self.graph.flat.len() as u32 - 1, index as u32);
        Reading { symbol: self.source.reading(number).token, vertex }
    }

    /// Why the part at `index` is none of the `symbols` that have its label.
    fn explain(&self, index: usize, symbols: &[u32], children: &[usize]) -> String {
        let (grammar, label) = (self.source.grammar(), &self.parts[index].text);
        let children = children.iter().map(|&child| &self.parts[child]);
        let written = |part: &Part| match part.children {
            Some(_) => format!(" {}", part.text),
            None => format!(" {:?}", part.text),
        };
        let more = (children.len() > MAX_LISTED).then(|| " …".into());
        let rhs: String = children.clone().take(MAX_LISTED).map(written).chain(more).collect();
        let is_unknown = |part: &&Part| {
            part.children.is_some() && !self.checker.labels.contains_key(&*part.text)
        };
        match (symbols.last(), children.clone().find(is_unknown)) {
            (None, _) if index + 1 == self.parts.len() => {
                let start = grammar.name(grammar.starts.get(0));
                format!("the root is `{label}`, but the start symbol is `{start}`")
            }
            (Some(&symbol), _) if symbol < grammar.token_count && !rhs.is_empty() => {
                format!("the token `{label}` does not match{rhs}")
            }
            (_, Some(unknown)) => {
                format!("no rule gives `{label} ->{rhs}`: the grammar has no `{}`", unknown.text)
            }
            (_, None) => format!("no rule gives `{label} ->{rhs}`"),
        }
    }
}
