//! Parses what starts with `%`.

use flalr_runtime::Algebra;

use super::{
    ast::{
        External, ExternalArm, File, Import, Indentation, Level, Lexer, Lexicon, LimitField, State,
        Term, TermKind, TokenDeclaration, Word,
    },
    cursor::{Cursor, Parsed},
};
use crate::{
    Error, Method,
    check::did_you_mean,
    diagnostics::Diagnostic,
    ir::{Associativity, Place, Spelling, SpellingKind},
    read::Degrees,
};

const DIRECTIVES: &str = "algebra delete describe eager error expect extern ignore_case import \
    indentation insert keywords left lexer lexicon limit method model nonassoc precedence right skip \
    soft splice start state token words";

const ALGEBRAS: [(&str, Algebra); 3] =
    [("min", Algebra::Min), ("product", Algebra::Product), ("sum", Algebra::Sum)];

const LEXERS: [(&str, Lexer); 2] = [("longest", Lexer::Longest), ("dynamic", Lexer::Dynamic)];

const METHODS: [(&str, Method); 3] =
    [("lalr", Method::Lalr), ("slr", Method::Slr), ("lr1", Method::Lr1)];

const LIMITS: [(&str, LimitField); 4] = [
    ("expansion", |limits| &mut limits.expansion),
    ("states", |limits| &mut limits.states),
    ("lexer_states", |limits| &mut limits.lexer_states),
    ("rules", |limits| &mut limits.rules),
];

impl Cursor<'_> {
    pub(super) fn directive(&mut self, file: &mut File) -> Parsed<()> {
        let start = self.position;
        self.expect("%")?;
        let name = self.identifier("the name of a directive")?.text.as_str();
        let place = self.since(start);
        match name {
            "start" => file.starts.extend(self.list(Self::plain_term)?),
            "token" => self.tokens(&mut file.tokens)?,
            "skip" if self.is(";") => _ = file.skips.get_or_insert_default(),
            "skip" => file.skips.get_or_insert_default().extend(self.spellings()?),
            "soft" if self.eat("*") => file.is_all_soft = true,
            "soft" => file.soft.extend(self.list(|this| Ok(this.spelling("a literal")?.0))?),
            "lexicon" => file.lexicons.push(self.lexicon()?),
            "import" | "splice" => file.imports.push(self.import(name == "splice")?),
            "left" => file.levels.push(self.level(Associativity::Left, start)?),
            "right" => file.levels.push(self.level(Associativity::Right, start)?),
            "nonassoc" => file.levels.push(self.level(Associativity::Nonassoc, start)?),
            "precedence" => file.levels.push(self.level(Associativity::Unspecified, start)?),
            "describe" => file.descriptions.push(self.description()?),
            "insert" | "delete" => file.edit_degrees.extend(self.edit_degrees(name)?),
            "model" => {
                once(&mut file.model, self.string("a path in double quotes")?.0, name, place)?
            }
            "words" => file.words = Some(place),
            "eager" => file.eager = Some(place),
            "ignore_case" => file.ignore_case = Some(place),
            "limit" => file.limits.push((self.choice(&LIMITS)?, self.count()?)),
            "algebra" => once(&mut file.algebra, self.choice(&ALGEBRAS)?, name, place)?,
            "lexer" => once(&mut file.lexer, self.choice(&LEXERS)?, name, self.since(start))?,
            "keywords" => once(&mut file.keywords, self.keywords()?, name, place)?,
            "indentation" => once(&mut file.indentation, self.indentation()?, name, place)?,
            "method" => once(&mut file.method, self.choice(&METHODS)?, name, place)?,
            "expect" => once(&mut file.expect, self.count()?, name, self.since(start))?,
            "error" => once(&mut file.error, self.code_until(&["%"], "a type")?, name, place)?,
            "state" => once(&mut file.state, self.state()?, name, place)?,
            "extern" => {
                once(&mut file.external, self.external()?, name, place)?;
                self.eat(";");
                return Ok(());
            }
            _ => return Err(unknown(name, place)),
        }
        self.expect(";")
    }

    /// One or more items up to the `;`, with or without commas or bars between them.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") || self.eat("|") || self.is_name() || self.is_string() {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Parsed<T> {
        let chosen = choices.iter().find(|(name, _)| self.eat(name));
        chosen.map(|&(_, value)| value).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|(name, _)| format!("`{name}`")).collect();
            self.expected(&format!("one of {}", names.join(", ")))
        })
    }

    fn tokens(&mut self, tokens: &mut Vec<TokenDeclaration>) -> Parsed<()> {
        let mut declared = self.list(|this| {
            let is_literal = this.peek(0).is_some_and(|lexeme| lexeme.text.starts_with('"'));
            if this.is_string() && !is_literal {
                return Err(Diagnostic::new(
                    this.here(),
                    "expected a name and `=` before the pattern",
                )
                .help("write `%token Name = r\"…\";`"));
            }
            let wanted = "the name of a token";
            let name = if is_literal { this.spelling(wanted)?.0 } else { this.name(wanted)? };
            Ok(TokenDeclaration { name, is_literal, spellings: Vec::new() })
        })?;
        match declared.as_mut_slice() {
            [token @ TokenDeclaration { is_literal: false, .. }] if self.eat("=") => {
                token.spellings = self.spellings()?;
            }
            [TokenDeclaration { is_literal: false, .. }, next, ..] if next.is_literal => {
                return Err(Diagnostic::new(next.name.place, "expected `=` before the spelling")
                    .help("write `%token Name = \"text\";`"));
            }
            _ => {}
        }
        tokens.append(&mut declared);
        Ok(())
    }

    fn spellings(&mut self) -> Parsed<Vec<Spelling>> {
        let mut spellings = Vec::new();
        loop {
            let (word, kind) = if self.is("nested") {
                self.nested()?
            } else {
                let (word, is_raw) = self.spelling("a literal \"…\" or a pattern r\"…\"")?;
                (word, if is_raw { SpellingKind::Pattern } else { SpellingKind::Exact })
            };
            let (degree, message) = self.grading(Degrees::OfTokens)?;
            spellings.push(Spelling { text: word.text, kind, degree, message, place: word.place });
            if !self.eat("|") {
                return Ok(spellings);
            }
        }
    }

    /// `nested("/*", "*/")`
    fn nested(&mut self) -> Parsed<(Word, SpellingKind)> {
        let start = self.position;
        let help = |fault: Diagnostic| fault.help(r#"write two literals: `nested("/*", "*/")`"#);
        self.position += 1;
        let mut delimiter = |before, role| {
            self.expect(before)?;
            match self.spelling(&format!("the {role} in double quotes"))? {
                (word, true) => {
                    Err(Diagnostic::new(word.place, format!("the {role} is a pattern")))
                }
                (word, _) if word.text.is_empty() => {
                    Err(Diagnostic::new(word.place, format!("the {role} is empty")))
                }
                (word, _) => Ok(word.text),
            }
        };
        let opener = delimiter("(", "opener").map_err(help)?;
        let closer = delimiter(",", "closer").map_err(help)?;
        self.expect(")").map_err(help)?;
        let place = self.since(start);
        if opener == closer {
            return Err(Diagnostic::new(
                place,
                "the opener is also the closer, so nothing can nest",
            )
            .help(r#"write a pattern with a lazy repeat, such as `r"(?s)'.*?'"`"#));
        }
        let kind = SpellingKind::Nested { opener_len: opener.len() };
        Ok((Word { text: opener + &closer, place }, kind))
    }

    fn level(&mut self, associativity: Associativity, start: usize) -> Parsed<Level> {
        let members = self.list(Self::plain_term)?;
        Ok(Level { associativity, members, place: self.since(start) })
    }

    fn keywords(&mut self) -> Parsed<Term> {
        let help = "name the one token for identifiers, as in `%keywords Name;`: \
                    the keywords are the grammar's literals that look like it";
        let term = self.plain_term().map_err(|fault| fault.help(help))?;
        if matches!(term.kind, TermKind::Literal(_) | TermKind::Tight(_)) {
            return Err(Diagnostic::new(term.place, "expected the name of a token").help(help));
        }
        if self.is(";") { Ok(term) } else { Err(self.expected("`;`").help(help)) }
    }

    fn indentation(&mut self) -> Parsed<Indentation> {
        let help = |fault: Diagnostic| {
            fault.help(
                "name three tokens, and any brackets in pairs: \
                 `%indentation Newline Indent Dedent except \"(\" \")\";`",
            )
        };
        let mut name = |wanted| {
            self.eat(",");
            if self.is("except") { Err(self.expected(wanted)) } else { self.name(wanted) }
        };
        let names = [
            name("a name for the end of a line").map_err(help)?,
            name("a name for the start of a block").map_err(help)?,
            name("a name for the end of a block").map_err(help)?,
        ];
        let pair = |this: &mut Self| Ok([this.plain_term()?, this.plain_term()?]);
        let brackets = if self.eat("except") { self.list(pair).map_err(help)? } else { Vec::new() };
        if self.is(";") {
            Ok(Indentation { names, brackets })
        } else {
            Err(help(self.expected("`;`")))
        }
    }

    fn description(&mut self) -> Parsed<(Term, Word)> {
        let help = |fault: Diagnostic| fault.help("write `%describe Expr \"an expression\";`");
        let symbol = self.plain_term().map_err(help)?;
        match self.string("its description in double quotes").map_err(help)?.0 {
            words if words.text.is_empty() => {
                Err(help(Diagnostic::new(words.place, "the description is empty")))
            }
            words => Ok((symbol, words)),
        }
    }

    /// `%insert "," ";" [0.8]`
    fn edit_degrees(&mut self, name: &str) -> Parsed<Vec<(Term, bool, f64)>> {
        let help = |fault: Diagnostic| {
            fault.help(format!("write `%{name} \",\" [0.8];`, or `[0]` to forbid the edit"))
        };
        let tokens = self.list(Self::plain_term).map_err(help)?;
        if !self.is("[") {
            return Err(help(self.expected("a degree in square brackets")));
        }
        let start = self.position;
        match self.grading(Degrees::OfTokens)? {
            (degree, None) => {
                Ok(tokens.into_iter().map(|it| (it, name == "insert", degree)).collect())
            }
            _ => Err(help(Diagnostic::new(self.since(start), "an edit takes no message"))),
        }
    }

    fn lexicon(&mut self) -> Parsed<Lexicon> {
        let (path, _) = self.string("a path in double quotes")?;
        if !self.eat("encoding") {
            return Ok(Lexicon { path, encoding: None });
        }
        let (name, _) = self.string("the name of an encoding in double quotes")?;
        let unknown = |error: Error| Diagnostic::new(name.place, error.message());
        Ok(Lexicon { path, encoding: Some(name.text.parse().map_err(unknown)?) })
    }

    fn import(&mut self, is_spliced: bool) -> Parsed<Import> {
        let (path, _) = self.string("a path in double quotes")?;
        self.expect("as").map_err(|fault| fault.help("write `%import \"path\" as name;`"))?;
        Ok(Import { path, alias: self.name("a name for the import")?, is_spliced })
    }

    fn state(&mut self) -> Parsed<State> {
        let help = |fault: Diagnostic| fault.help("write `%state name: Type;`");
        let name = self.variable().map_err(help)?.clone();
        self.expect(":").map_err(help)?;
        Ok(State { name, ty: self.code_until(&["%"], "a type")? })
    }

    fn external(&mut self) -> Parsed<External> {
        let ty = self.code_until(&["{"], "the type of your lexer's tokens")?;
        self.expect("{")?;
        let mut arms = Vec::new();
        while !self.eat("}") {
            arms.push(self.external_arm()?);
        }
        Ok(External { ty, arms })
    }

    /// `Token = Pattern;` or `Token: Type = Pattern => { value };`
    fn external_arm(&mut self) -> Parsed<(Term, ExternalArm)> {
        let token = self.plain_term()?;
        let ty = self.eat(":").then(|| self.code_until(&["="], "a type")).transpose()?;
        self.expect("=")?;
        let pattern = self.code_until(&[], "a Rust pattern")?;
        let help = |fault: Diagnostic| {
            fault.help("a token with a value is written `Name: Type = Pattern => { value };`")
        };
        let value = match ty {
            Some(ty) => Some((ty, self.expect("=>").and_then(|()| self.block()).map_err(help)?)),
            None => None,
        };
        self.expect(";").map_err(help)?;
        Ok((token, ExternalArm { pattern, value }))
    }
}

fn once<T>(slot: &mut Option<(T, Place)>, value: T, name: &str, place: Place) -> Parsed<()> {
    match slot.replace((value, place)) {
        None => Ok(()),
        Some((_, first)) => Err(Diagnostic::new(place, format!("`%{name}` is given twice"))
            .label(first, "first given here")
            .help("keep one of them")),
    }
}

fn unknown(name: &str, place: Place) -> Diagnostic {
    // Lark's word for it is spelt more like `%import`.
    let meant = if name == "ignore" { "skip" } else { name };
    let help = did_you_mean(meant, DIRECTIVES.split(' '), "%");
    Diagnostic::new(place, format!("unknown directive `%{name}`")).help(
        help.unwrap_or_else(|| format!("the directives are %{}", DIRECTIVES.replace(' ', ", %"))),
    )
}
