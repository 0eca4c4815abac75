//! Writes a grammar in the grammar language, so that it loads back the same.
//!
//! Only the numbering of symbols can differ, and a nonterminal with no rules gets one of degree 0.

use std::collections::{BTreeSet, HashSet};

use flalr_runtime::Algebra;

use crate::{ir::*, syntax::is_identifier};

/// Alternatives go on lines of their own when together they are longer than this.
const WIDTH: usize = 80;

/// The text of a `.flalr` file for `cfg`.
pub fn flalr(cfg: &Cfg) -> String {
    let writer = Writer::new(cfg);
    let sections =
        [writer.settings(), writer.tokens(), writer.levels(), writer.hints(), writer.rules()];
    let sections = sections.iter().filter(|lines| !lines.is_empty());
    let sections: Vec<_> = sections.map(|lines| lines.join(";\n") + ";\n").collect();
    sections.join("\n")
}

/// A pattern as it is written: a raw string with as many hashes as it needs.
pub(crate) fn pattern(text: &str) -> String {
    let after_quotes = text.split('"').skip(1);
    let needed = after_quotes.map(|rest| 1 + rest.len() - rest.trim_start_matches('#').len());
    let hashes = "#".repeat(needed.max().unwrap_or(0));
    // Reading a file turns a bare carriage return into a line feed.
    format!("r{hashes}\"{}\"{hashes}", text.replace('\r', r"\r"))
}

pub(crate) fn name(text: &str) -> String {
    if is_identifier(text) && text != "_" { text.into() } else { format!("@{text:?}") }
}

fn grading(degree: f64, message: Option<&String>) -> Option<String> {
    match message {
        Some(message) => Some(format!("[{degree:?}, {message:?}]")),
        None => (degree != 1.0).then(|| format!("[{degree:?}]")),
    }
}

fn spellings(spellings: &[Spelling]) -> Vec<String> {
    let spelling = |spelling: &Spelling| {
        let text = match spelling.kind {
            SpellingKind::Pattern => pattern(&spelling.text),
            SpellingKind::Nested { opener_len } => {
                format!("nested{:?}", spelling.text.split_at(opener_len))
            }
            SpellingKind::Exact | SpellingKind::Soft => format!("{:?}", spelling.text),
        };
        match grading(spelling.degree, spelling.message.as_ref()) {
            Some(grading) => format!("{text} {grading}"),
            None => text,
        }
    };
    spellings.iter().map(spelling).collect()
}

/// `head`, then `sign` and the alternatives.
fn choice(head: &str, sign: &str, alternatives: &[String]) -> String {
    if alternatives.len() == 1 || alternatives.iter().map(|a| a.len() + 3).sum::<usize>() <= WIDTH {
        return format!("{head} {sign} {}", alternatives.join(" | "));
    }
    format!("{head}\n   {sign:>2} {}", alternatives.join("\n    | "))
}

struct Writer<'a> {
    cfg: &'a Cfg,
    /// Tokens, nonterminals and precedence markers share one set of names in the language.
    tokens: IdVec<TokenId, String>,
    nonterminals: IdVec<NonterminalId, String>,
    marker_prefix: String,
}

impl<'a> Writer<'a> {
    fn new(cfg: &'a Cfg) -> Self {
        let mut taken = HashSet::new();
        let mut unique = |wanted: &str| {
            let mut wanted = wanted.to_owned();
            while wanted.is_empty() || !taken.insert(wanted.clone()) {
                wanted.push('_');
            }
            name(&wanted)
        };
        let tokens = cfg.tokens.iter().map(|token| match token.is_literal {
            true if !token.name.is_empty() => format!("{:?}", token.name),
            _ if token.is_error => "!".into(),
            _ => unique(&token.name),
        });
        let mut tokens: IdVec<TokenId, String> = tokens.collect();
        for (id, token) in cfg.tokens.enumerate() {
            if let Some(loose) = token.loose {
                tokens[id] = format!("~{}", tokens[loose]);
            }
        }
        let nonterminals = cfg.nonterminals.iter().map(|each| unique(&each.name)).collect();
        let mut marker_prefix = String::from("LEVEL_");
        while taken.iter().any(|name| name.starts_with(&marker_prefix)) {
            marker_prefix.insert(0, '_');
        }
        Self { cfg, tokens, nonterminals, marker_prefix }
    }

    fn settings(&self) -> Vec<String> {
        let cfg = self.cfg;
        let starts: Vec<_> = cfg.starts.iter().map(|&start| &*self.nonterminals[start]).collect();
        let algebra = if cfg.algebra == Algebra::Sum { "sum" } else { "product" };
        let mut skips = spellings(&cfg.skips);
        let dynamic = cfg.dynamic.as_ref();
        let indentation = dynamic.and_then(|dynamic| dynamic.indentation.as_ref());
        if indentation.is_some() && cfg.skips.last() == Some(&Spelling::line_break()) {
            skips.pop();
        }
        let default_skips = if cfg.is_words { &[][..] } else { &[Spelling::white_space()] };
        // yacc counts conflicts that this language does not have.
        let has_twins = cfg.rules.iter().any(|rule| rule.twin.is_some());
        let count_differs = cfg.end_alias.is_some()
            || cfg.tolerated_conflicts.is_some()
            || cfg.counts_duplicates && has_twins;
        let expected_conflicts = cfg.expected_conflicts.filter(|_| !count_differs);
        let lines = [
            cfg.is_words.then(|| "%words".into()),
            dynamic.map(|_| "%lexer dynamic".into()),
            dynamic
                .and_then(|it| it.keywords)
                .map(|name| format!("%keywords {}", self.tokens[name])),
            indentation.map(|indentation| self.indentation(indentation)),
            cfg.ignores_case.then(|| "%ignore_case".into()),
            (cfg.algebra != Algebra::Min).then(|| format!("%algebra {algebra}")),
            cfg.method.map(|method| format!("%method {method}")),
            expected_conflicts.map(|(count, _)| format!("%expect {count}")),
            (!starts.is_empty()).then(|| format!("%start {}", starts.join(", "))),
            (skips != spellings(default_skips))
                .then(|| format!("%skip {}", skips.join(" | ")).trim_end().into()),
        ];
        lines.into_iter().flatten().collect()
    }

    fn hints(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (id, token) in self.cfg.tokens.enumerate().filter(|(_, it)| it.loose.is_none()) {
            for (name, degree) in ["insert", "delete"].into_iter().zip(token.edit_degrees) {
                lines.extend(degree.map(|it| format!("%{name} {} [{it:?}]", self.tokens[id])));
            }
        }
        lines.extend(self.cfg.descriptions.iter().map(|(&symbol, words)| match symbol {
            Symbol::Token(id) => format!("%describe {} {words:?}", self.tokens[id]),
            Symbol::Nonterminal(id) => format!("%describe {} {words:?}", self.nonterminals[id]),
        }));
        lines
    }

    fn indentation(&self, of: &Indentation) -> String {
        let names = |tokens: &[TokenId]| {
            Vec::from_iter(tokens.iter().map(|&it| &*self.tokens[it])).join(" ")
        };
        let head = format!("%indentation {}", names(&[of.newline, of.indent, of.dedent]));
        match of.brackets.as_flattened() {
            [] => head,
            brackets => format!("{head} except {}", names(brackets)),
        }
    }

    fn tokens(&self) -> Vec<String> {
        let used: HashSet<_> = self.cfg.rules.iter().flat_map(|rule| &rule.rhs).collect();
        let (mut lines, mut literals) = (Vec::new(), Vec::new());
        for (id, token) in
            self.cfg.tokens.enumerate().skip(1).filter(|(_, it)| it.loose.is_none() && !it.is_error)
        {
            // Under the dynamic lexer a declaration reserves a literal, so none may be added or lost.
            let is_declared = match &self.cfg.dynamic {
                Some(dynamic) => dynamic.declared.contains(&id),
                None => !used.contains(&Symbol::Token(id)),
            };
            let head = format!("%token {}", self.tokens[id]);
            let is_literal = self.tokens[id].starts_with('"');
            match token.spellings.as_slice() {
                _ if is_literal && !is_declared => {}
                _ if is_literal => literals.push(head),
                [] => lines.push(head),
                listed => lines.push(choice(&head, "=", &spellings(listed))),
            }
        }
        lines.append(&mut literals);
        let all = self.cfg.tokens.iter().flat_map(|token| &token.spellings);
        let soft = all.filter(|spelling| spelling.kind == SpellingKind::Soft);
        let soft: BTreeSet<_> = soft.map(|spelling| format!("%soft {:?}", spelling.text)).collect();
        lines.extend(soft);
        lines
    }

    /// The precedence of `rule`, if it is not that of its last token.
    fn prec(&self, rule: &Rule) -> Option<Option<Precedence>> {
        let implied = self.cfg.last_token(&rule.rhs).and_then(|token| token.precedence);
        (implied != rule.precedence).then_some(rule.precedence)
    }

    fn marker(&self, precedence: Precedence) -> String {
        let holder = self.cfg.tokens.enumerate().find(|(_, t)| t.precedence == Some(precedence));
        let made_up = || format!("{}{}", self.marker_prefix, precedence.level + 1);
        holder.map_or_else(made_up, |(id, _)| self.tokens[id].clone())
    }

    fn levels(&self) -> Vec<String> {
        let mut levels = std::collections::BTreeMap::<u32, (Associativity, Vec<String>)>::new();
        for (id, token) in self.cfg.tokens.enumerate() {
            if let Some(Precedence { level, associativity }) =
                token.precedence.filter(|_| token.loose.is_none())
            {
                let (_, members) = levels.entry(level).or_insert((associativity, Vec::new()));
                members.push(self.tokens[id].clone());
            }
        }
        for precedence in self.cfg.rules.iter().filter_map(|rule| self.prec(rule)?) {
            let markers = || (precedence.associativity, vec![self.marker(precedence)]);
            levels.entry(precedence.level).or_insert_with(markers);
        }
        let line = |(associativity, members): (Associativity, Vec<String>)| {
            let directive = match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Nonassoc => "nonassoc",
                Associativity::Unspecified => "precedence",
            };
            format!("%{directive} {}", members.join(" "))
        };
        levels.into_values().map(line).collect()
    }

    fn rules(&self) -> Vec<String> {
        let runs = self.cfg.rules.chunk_by(|a, b| a.lhs == b.lhs).map(|run| {
            let alternatives: Vec<_> = run.iter().map(|rule| self.alternative(rule)).collect();
            choice(&self.head(run[0].lhs), "->", &alternatives)
        });
        let defined: HashSet<_> = self.cfg.rules.iter().map(|rule| rule.lhs).collect();
        let undefined = self.cfg.nonterminals.ids().filter(|id| !defined.contains(id));
        runs.chain(undefined.map(|id| format!("{} -> [0]", self.head(id)))).collect()
    }

    fn head(&self, id: NonterminalId) -> String {
        let (nonterminal, written) = (&self.cfg.nonterminals[id], &self.nonterminals[id]);
        let label = name(nonterminal.label.as_ref().unwrap_or(&nonterminal.name));
        if nonterminal.is_hidden {
            format!("{written} as _")
        } else if label != *written {
            format!("{written} as {label}")
        } else {
            label
        }
    }

    fn alternative(&self, rule: &Rule) -> String {
        let mut parts = self.symbols(&rule.rhs);
        if let Some(Context { left, right }) = &rule.context {
            parts.push("/".into());
            parts.extend([self.symbols(left), vec!["_".into()], self.symbols(right)].concat());
        }
        let marker = |prec: Option<_>| prec.map_or("_".into(), |prec| self.marker(prec));
        parts.extend(self.prec(rule).map(|prec| format!("%prec {}", marker(prec))));
        parts.extend((rule.preference != 0).then(|| format!("%prefer {}", rule.preference)));
        parts.extend(grading(rule.degree, rule.message.as_ref()));
        parts.join(" ")
    }

    fn symbols(&self, symbols: &[Symbol]) -> Vec<String> {
        let name = |symbol: &Symbol| match *symbol {
            Symbol::Token(token) => self.tokens[token].clone(),
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].clone(),
        };
        symbols.iter().map(name).collect()
    }
}
