//! Seeded random grammars whose tokens overlap, and texts for them.

use std::fmt::{self, Write};

use super::{Lexicon, Piece, Spelling, Written};
use crate::oracle::{
    ContextGrammar, Degree, Form, Grammar, Lattice, Parses, Phrase, Rule, Symbol, Token,
    preference,
    random::{self, Rng, Shape},
};

const LITERALS: [&str; 14] =
    ["a", "b", "aa", "ab", "ba", "aab", "abab", "1", "a1", "é", "-", "--", "-a", "a b"];
const CLASSES: [&str; 10] = ["a", "b", "ab", "ab", "ab1", "abé", "1", "-", "a ", "ab- ;"];
const NOISE: [&str; 8] = ["a", "b", "1", "é", "-", " ", ";", "?"];

/// A token as a rule has it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terminal {
    /// Its index in the lexicon.
    pub token: usize,
    /// Whether it has a `~`.
    pub is_tight: bool,
}

/// A grammar under `%lexer dynamic`, which it displays as. Its start symbol is named `S`.
#[derive(Clone, Debug)]
pub struct DynamicGrammar {
    /// The rules. Their tokens are indices of `terminals`, named `K0`, `K1` and so on.
    pub rules: ContextGrammar,
    /// The terminals.
    pub terminals: Vec<Terminal>,
    /// The tokens and skips.
    pub lexicon: Lexicon,
    /// Whether it says `%ignore_case`.
    pub ignores_case: bool,
    /// Whether a sentence is any number of statements that end in `;`.
    pub is_list: bool,
    /// The first tokens are literals, and the others have names.
    literal_count: usize,
    /// The precedence declarations, each with its tokens.
    levels: Vec<(&'static str, Vec<usize>)>,
    declared: Vec<&'static str>,
    /// `None` for `%soft *`.
    soft: Option<Vec<&'static str>>,
}

impl DynamicGrammar {
    /// A grammar with a few of the features, so that each also shows on its own.
    pub fn random(rng: &mut Rng) -> Self {
        let (lexicon, literal_count) = lexicon(rng);
        let tokens = 0..lexicon.tokens.len();
        let mut terminals: Vec<_> =
            tokens.clone().map(|token| Terminal { token, is_tight: false }).collect();
        for token in tokens.clone().skip(1).filter(|_| rng.usize(..5) == 0) {
            terminals.push(Terminal { token, is_tight: true });
        }
        let is_list = rng.bool();
        let mut levels = Vec::new();
        if rng.usize(..4) == 0 {
            let directives = ["left", "right", "nonassoc", "precedence"];
            levels.extend((0..2).map(|_| (directives[rng.usize(..4)], Vec::new())));
            tokens.skip(1).for_each(|token| levels[rng.usize(..2)].1.push(token));
            levels.retain(|(_, tokens)| !tokens.is_empty());
        }
        let literals: Vec<_> = lexicon.tokens[1..literal_count].iter().flatten().collect();
        let mut some = || {
            let chosen = literals.iter().filter(|_| rng.usize(..5) == 0);
            chosen.filter_map(|spelling| spelling.literal()).collect::<Vec<_>>()
        };
        let (declared, mut soft) = (some(), some());
        let rules = rules(rng, terminals.len(), is_list);
        let is_used = |literal: &&str| {
            let mut symbols = rules.plain.rules.iter().flat_map(|rule| &rule.rhs);
            symbols.any(|symbol| {
                matches!(*symbol, Symbol::Token(terminal)
                    if lexicon.tokens[terminals[terminal].token][0].literal() == Some(literal))
            })
        };
        soft.retain(is_used);
        let mut grammar = Self {
            rules,
            terminals,
            lexicon,
            ignores_case: rng.usize(..8) == 0,
            is_list,
            literal_count,
            levels,
            declared,
            soft: (rng.usize(..8) > 0).then_some(soft),
        };
        grammar.reserve();
        grammar
    }

    /// The same tokens, with any list of terminals as a sentence.
    pub fn with_any_order(mut self) -> Self {
        let longer =
            (0..self.terminals.len()).map(|it| vec![Symbol::Nonterminal(0), Symbol::Token(it)]);
        let mut plain = Grammar { tokens: self.rules.plain.tokens, ..Grammar::default() };
        let sides = longer.chain([Vec::new()]).map(|rhs| (rhs, Degree::ONE));
        plain.add(Form::Named("S".into()), sides.collect());
        (self.rules, self.is_list, self.levels) = (without_contexts(plain), false, Vec::new());
        self.reserve();
        self
    }

    /// Reserves the literals that are declared, or that a derivation of degree 1 uses.
    fn reserve(&mut self) {
        let (Some(soft), plain) = (&self.soft, &self.rules.plain) else { return };
        let anything = Lattice::default().then_anything(plain);
        let mut reserved = self.declared.clone();
        if let Some(parses) = Parses::new(plain, &anything, Degree::ONE) {
            for (index, &Terminal { token, .. }) in self.terminals.iter().enumerate() {
                let phrase = Phrase { symbol: Symbol::Token(index), from: 0, to: 0 };
                if Some(token) != self.lexicon.keywords && !parses.steps(phrase).is_empty() {
                    let spellings = self.lexicon.tokens[token].iter();
                    let plain = spellings.filter(|spelling| spelling.degree == Degree::ONE);
                    reserved.extend(plain.filter_map(Spelling::literal));
                }
            }
        }
        self.lexicon.reserved = reserved.into_iter().filter(|it| !soft.contains(it)).collect();
    }

    /// The same without its rules, spellings and skips of degree below 1.
    pub fn without_mistakes(&self) -> Self {
        let mut strict = self.clone();
        for spellings in strict.lexicon.tokens.iter_mut().chain([&mut strict.lexicon.skips]) {
            spellings.retain(|spelling| spelling.degree == Degree::ONE);
        }
        // No parse uses a rule of degree 0, and the others keep their numbers.
        for rule in strict.rules.plain.rules.iter_mut().filter(|rule| rule.degree < Degree::ONE) {
            rule.degree = Degree(0);
        }
        strict
    }

    /// What trees and rejections call `terminal`.
    pub fn name(&self, terminal: usize) -> String {
        self.written(self.terminals[terminal].token).trim_matches('"').into()
    }

    fn written(&self, token: usize) -> String {
        match token < self.literal_count {
            true => self.lexicon.tokens[token][0].to_string(),
            false => format!("T{token}"),
        }
    }

    /// The rules and precedences over tokens with no spellings, `K0`, `K1` and so on.
    pub fn over_kinds(&self) -> String {
        let kinds = |is_wanted: &dyn Fn(usize) -> bool| -> String {
            let terminals = self.terminals.iter().enumerate().filter(|(_, it)| is_wanted(it.token));
            terminals.map(|(index, _)| format!(" K{index}")).collect()
        };
        let mut text = format!("%token{};\n", kinds(&|_| true));
        for (directive, tokens) in &self.levels {
            writeln!(text, "%{directive}{};", kinds(&|token| tokens.contains(&token))).unwrap();
        }
        text + &self.rules.rules_text()
    }

    /// Text that is near a sentence, or in a list near a statement.
    pub fn text(&self, rng: &mut Rng) -> String {
        let plain = &self.rules.plain;
        let start =
            Symbol::Nonterminal(if self.is_list { plain.nonterminals.len() - 1 } else { 0 });
        let mut kinds =
            (0..6).find_map(|_| random::phrase(rng, plain, start, 5)).unwrap_or_default();
        kinds.extend(self.is_list.then_some("K0"));
        let (mut text, blanks) = (String::new(), rng.usize(..=3));
        let gap = |rng: &mut Rng| {
            let skip = rng.choice(&self.lexicon.skips).filter(|_| rng.usize(..4) < blanks);
            skip.map(|skip| skip.sample(rng)).unwrap_or_default()
        };
        for kind in kinds {
            let Terminal { token, is_tight } = self.terminals[kind[1..].parse::<usize>().unwrap()];
            if !is_tight || rng.usize(..8) == 0 {
                text += &gap(rng);
            }
            text += &rng.choice(&self.lexicon.tokens[token]).unwrap().sample(rng);
        }
        text += &gap(rng);
        if rng.usize(..5) == 0 { Self::edited(rng, &text) } else { text }
    }

    /// `text` with one character added, dropped or changed.
    pub fn edited(rng: &mut Rng, text: &str) -> String {
        let mut characters: Vec<_> = text.chars().collect();
        let start = rng.usize(..=characters.len());
        let end = characters.len().min(start + rng.usize(..2));
        let added = if start < end && rng.bool() { "" } else { NOISE[rng.usize(..NOISE.len())] };
        characters.splice(start..end, added.chars());
        characters.into_iter().collect()
    }
}

/// Token 0 is `";"`. It also gives the number of literal tokens.
fn lexicon(rng: &mut Rng) -> (Lexicon, usize) {
    let plain = |form| Spelling { form, degree: Degree::ONE };
    let is_graded = rng.bool();
    let graded = |rng: &mut Rng| {
        let degree = if is_graded { [10, 9, 5, 5, 4][rng.usize(..5)] } else { 10 };
        Spelling { form: written(rng), degree: Degree(degree) }
    };
    let mut literals = LITERALS.to_vec();
    rng.shuffle(&mut literals);
    literals.truncate(rng.usize(1..=3));
    literals.insert(0, ";");
    let tokens = literals.iter().map(|&literal| vec![plain(Written::Literal(literal))]).collect();
    let mut lexicon = Lexicon { tokens, ..Lexicon::default() };
    for index in 0..rng.usize(..=3) {
        let mut spellings = vec![plain(written(rng))];
        if index == 0 && rng.usize(..3) > 0 {
            lexicon.keywords = Some(lexicon.tokens.len());
            let word = vec![Piece::Class("ab", ""), Piece::Class(CLASSES[rng.usize(2..6)], "*")];
            if rng.usize(..4) > 0 {
                spellings[0] = plain(Written::Pattern(word));
            }
        }
        spellings.extend((0..rng.usize(..=2)).map(|_| graded(rng)));
        rng.shuffle(&mut spellings);
        lexicon.tokens.push(spellings);
    }
    if rng.usize(..5) > 0 {
        lexicon.skips.push(plain(Written::Pattern(vec![Piece::Class(" ", "+")])));
    }
    lexicon.skips.extend((0..[0, 0, 1, 2][rng.usize(..4)]).map(|_| graded(rng)));
    (lexicon, literals.len())
}

fn written(rng: &mut Rng) -> Written {
    if rng.usize(..3) == 0 {
        return Written::Literal(LITERALS[rng.usize(..LITERALS.len())]);
    }
    let class = |rng: &mut Rng| CLASSES[rng.usize(..CLASSES.len())];
    let mut pieces = vec![Piece::Class(class(rng), ["", "+"][rng.usize(..2)])];
    for _ in 0..[0, 0, 1, 2][rng.usize(..4)] {
        let piece = Piece::Class(class(rng), ["", "", "?", "?", "*", "+", "*?"][rng.usize(..7)]);
        pieces.insert(rng.usize(..=pieces.len()), piece);
    }
    match rng.usize(..16) {
        0 => pieces.push(Piece::Look("?=", class(rng))),
        1 | 2 => pieces.push(Piece::Look("?!", class(rng))),
        3 => pieces.insert(0, Piece::Look("?<!", class(rng))),
        _ => {}
    }
    Written::Pattern(pieces)
}

/// In a list, the last nonterminal is a statement without its `;`.
fn rules(rng: &mut Rng, terminal_count: usize, is_list: bool) -> ContextGrammar {
    let shape = Shape { nonterminals: 3, ..Shape::PLAIN };
    let mut drafts = std::iter::repeat_with(|| random::grammar(rng, shape));
    let mut plain = drafts.find(|draft| usable_rules(draft) >= 4).expect("there is no end");
    let kinds = (0..terminal_count).map(|index| Token::literal(format!("K{index}").leak()));
    plain.tokens = kinds.map(|token| Token { is_literal: false, ..token }).collect();
    let (statement, wordiness) = (plain.nonterminals.len(), rng.usize(..3));
    for rule in &mut plain.rules {
        // Tokens at the ends make conflicts rare, so the plain LR loop does more of the work.
        if wordiness > 0 && !matches!(rule.rhs.first(), Some(Symbol::Token(_))) {
            rule.rhs.insert(0, Symbol::Token(0));
        }
        if wordiness > 1 && !matches!(rule.rhs.last(), Some(Symbol::Token(_))) {
            rule.rhs.push(Symbol::Token(0));
        }
        for symbol in &mut rule.rhs {
            match *symbol {
                Symbol::Token(_) => *symbol = Symbol::Token(rng.usize(1..terminal_count)),
                Symbol::Nonterminal(0) if is_list => *symbol = Symbol::Nonterminal(statement),
                Symbol::Nonterminal(_) => {}
            }
        }
        if is_list && rule.lhs == 0 {
            rule.lhs = statement;
        }
    }
    if is_list {
        plain.nonterminals.push(Form::Named("Statement".into()));
        let mut longer = vec![Symbol::Nonterminal(statement), Symbol::Token(0)];
        longer.insert(if rng.bool() { 0 } else { 2 }, Symbol::Nonterminal(0));
        plain.rules.extend([longer, Vec::new()].map(|rhs| Rule::new(0, rhs, Degree::ONE)));
    }
    if rng.usize(..3) == 0 {
        preference::scatter(rng, &mut plain);
        preference::make_legal(&mut plain);
    }
    if rng.usize(..5) == 0 { ContextGrammar::random(rng, &plain) } else { without_contexts(plain) }
}

fn usable_rules(grammar: &Grammar) -> usize {
    let parses = Parses::new(grammar, &Lattice::default().then_anything(grammar), Degree::LEAST);
    let phrase = |lhs| Phrase { symbol: Symbol::Nonterminal(lhs), from: 0, to: 0 };
    let steps = |lhs| parses.as_ref().map_or(0, |parses| parses.steps(phrase(lhs)).len());
    (0..grammar.nonterminals.len()).map(steps).sum()
}

fn without_contexts(plain: Grammar) -> ContextGrammar {
    ContextGrammar { contexts: vec![Default::default(); plain.rules.len()], plain }
}

impl fmt::Display for DynamicGrammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let choice = |spellings: &[Spelling]| {
            spellings.iter().map(Spelling::to_string).collect::<Vec<_>>().join(" | ")
        };
        writeln!(f, "%lexer dynamic;\n%skip {};", choice(&self.lexicon.skips))?;
        if self.ignores_case {
            writeln!(f, "%ignore_case;")?;
        }
        for (token, spellings) in self.lexicon.tokens.iter().enumerate().skip(self.literal_count) {
            writeln!(f, "%token T{token} = {};", choice(spellings))?;
        }
        self.lexicon.keywords.iter().try_for_each(|token| writeln!(f, "%keywords T{token};"))?;
        self.declared.iter().try_for_each(|literal| writeln!(f, "%token {literal:?};"))?;
        match &self.soft {
            Some(soft) => soft.iter().try_for_each(|literal| writeln!(f, "%soft {literal:?};"))?,
            None => writeln!(f, "%soft *;")?,
        }
        for (directive, tokens) in &self.levels {
            let tokens: Vec<_> = tokens.iter().map(|&token| self.written(token)).collect();
            writeln!(f, "%{directive} {};", tokens.join(" "))?;
        }
        let mut rules = self.rules.rules_text();
        for (index, terminal) in self.terminals.iter().enumerate().rev() {
            let sign = if terminal.is_tight { "~" } else { "" };
            let written = format!("{sign}{}", self.written(terminal.token));
            rules = rules.replace(&format!("K{index}"), &written);
        }
        f.write_str(&rules)
    }
}
