//! The regex crate's syntax tree to ours.

use regex_syntax::{
    ast::{
        self, Assertion, AssertionKind, Ast, ClassPerl, ClassPerlKind, Flag, GroupKind, Literal,
        LiteralKind, RepetitionKind, RepetitionRange, Span,
    },
    hir::{Class, ClassUnicode, HirKind, translate::TranslatorBuilder},
};
use rustc_hash::FxHashMap;
use unicode_normalization::is_nfd;

use super::{
    Backreference, Fault, Node, Pattern, Repeat, Width,
    accents::{MAX_ACCENTS, composes, continues, or_decomposed, unicode_forms},
    anchors,
    classes::{Members, raw},
    extensions::{self, Extension, Parsed},
};

/// What a pattern matches beyond the characters that it names.
#[derive(Clone, Copy)]
pub struct Style {
    pub ignores_case: bool,
    /// Whether an accented letter matches both composed and decomposed.
    pub adds_forms: bool,
}

pub fn read(text: &str, Style { ignores_case, adds_forms }: Style) -> Result<Pattern, Fault> {
    let parsed = extensions::parse(text)?;
    let read = |is_plain| {
        let mut reader = Reader {
            parsed: &parsed,
            scope: Scope { ignores_case, is_unicode: true, ..Scope::default() },
            members: Members { may_be_decomposed: is_nfd(&parsed.text), ..Members::default() },
            is_plain,
            adds_forms,
            widths: FxHashMap::default(),
            names: FxHashMap::default(),
        };
        let root = reader.node(&parsed.ast)?;
        let Members { names_carriage_return, doubtful_accent, .. } = reader.members;
        Ok(Pattern { root, is_plain: reader.is_plain, names_carriage_return, doubtful_accent })
    };
    // In a plain pattern `a*+` is `(a*)+`, and in any other it is Python's possessive repeat.
    let pattern = read(true)?;
    if pattern.is_plain { Ok(pattern) } else { read(false) }
}

/// What holds up to the end of a group.
#[derive(Clone, Copy, Default)]
struct Scope {
    ignores_case: bool,
    is_multi_line: bool,
    dot_takes_line_breaks: bool,
    swaps_greed: bool,
    is_unicode: bool,
    is_crlf: bool,
    is_behind: bool,
    is_negated: bool,
}

impl Scope {
    fn set(&mut self, flags: &ast::Flags) {
        for (flag, field) in [
            (Flag::CaseInsensitive, &mut self.ignores_case),
            (Flag::MultiLine, &mut self.is_multi_line),
            (Flag::DotMatchesNewLine, &mut self.dot_takes_line_breaks),
            (Flag::SwapGreed, &mut self.swaps_greed),
            (Flag::Unicode, &mut self.is_unicode),
            (Flag::CRLF, &mut self.is_crlf),
        ] {
            *field = flags.flag_state(flag).unwrap_or(*field);
        }
    }
}

struct Reader<'a> {
    parsed: &'a Parsed,
    scope: Scope,
    members: Members,
    is_plain: bool,
    adds_forms: bool,
    /// The groups that are closed so far.
    widths: FxHashMap<u32, Width>,
    names: FxHashMap<&'a str, u32>,
}

impl<'a> Reader<'a> {
    fn node(&mut self, ast: &'a Ast) -> Result<Node, Fault> {
        match ast {
            Ast::Empty(_) => Ok(Node::Sequence(Vec::new())),
            Ast::Flags(set) => {
                self.scope.set(&set.flags);
                Ok(Node::Sequence(Vec::new()))
            }
            Ast::Literal(_) => self.sequence(std::slice::from_ref(ast)),
            Ast::Concat(concat) => self.sequence(&concat.asts),
            Ast::Alternation(choice) => {
                let branches = choice.asts.iter().map(|branch| self.node(branch));
                branches.collect::<Result<_, _>>().map(Node::Choice)
            }
            Ast::Repetition(repetition) => self.repetition(repetition),
            Ast::Group(group) => self.group(group),
            Ast::Assertion(assertion) => self.assertion(assertion),
            Ast::ClassBracketed(class) => {
                let mut class = (**class).clone();
                self.members.normalise(&mut class, self.scope.is_negated);
                self.class(&Ast::class_bracketed(class))
            }
            Ast::Dot(_) | Ast::ClassUnicode(_) | Ast::ClassPerl(_) => self.class(ast),
        }
    }

    fn sequence(&mut self, parts: &'a [Ast]) -> Result<Node, Fault> {
        let (mut nodes, mut parts) = (Vec::new(), parts.iter().peekable());
        while let Some(part) = parts.next() {
            let Ast::Literal(first) = part else {
                nodes.push(self.node(part)?);
                continue;
            };
            // Under `(?-u)`, this refuses a byte that is no character.
            self.characters(part)?;
            self.members.names_carriage_return |= first.c == '\r' && !self.scope.is_negated;
            let mut letter = String::from(first.c);
            while let Some(Ast::Literal(next)) = parts.peek()
                && continues(&letter, next.c)
            {
                letter.push(next.c);
                parts.next();
            }
            // `é+` repeats the whole letter, however it was saved.
            if let Some(Ast::Repetition(repetition)) = parts.peek()
                && let Ast::Literal(accent) = &*repetition.ast
                && raw(first).and(raw(accent)).is_some_and(|accent| composes(&letter, accent))
            {
                self.members.doubtful_accent.get_or_insert(accent.c);
                letter.push(accent.c);
                let body = self.letter(&letter, first.span)?;
                nodes.push(self.repeated(repetition, body));
                parts.next();
            } else {
                nodes.push(self.letter(&letter, first.span)?);
            }
        }
        Ok(Node::joined(nodes, Node::Sequence))
    }

    /// A letter with its accents, in each of its forms.
    fn letter(&self, letter: &str, span: Span) -> Result<Node, Fault> {
        let character = |c| {
            let literal = Literal { span, kind: LiteralKind::Verbatim, c };
            self.characters(&Ast::literal(literal)).map(Node::Class)
        };
        let form = |form: String| {
            let characters = form.chars().map(character).collect::<Result<_, _>>()?;
            Ok(Node::joined(characters, Node::Sequence))
        };
        if !self.adds_forms {
            return form(letter.into());
        }
        let forms = unicode_forms(letter).into_iter().map(form).collect::<Result<_, _>>()?;
        Ok(Node::joined(forms, Node::Choice))
    }

    fn class(&self, ast: &Ast) -> Result<Node, Fault> {
        let class = self.characters(ast)?;
        match class.ranges() {
            _ if !self.adds_forms => Ok(Node::Class(class)),
            [only] if only.len() == 1 && !only.start().is_ascii() => {
                self.letter(&only.start().to_string(), *ast.span())
            }
            _ => Ok(or_decomposed(class, self.scope.is_behind.then_some(MAX_ACCENTS))),
        }
    }

    /// What a literal or a class matches under the flags in scope.
    fn characters(&self, ast: &Ast) -> Result<ClassUnicode, Fault> {
        let hir = TranslatorBuilder::new()
            .case_insensitive(self.scope.ignores_case)
            .dot_matches_new_line(self.scope.dot_takes_line_breaks)
            .unicode(self.scope.is_unicode)
            .crlf(self.scope.is_crlf)
            .build()
            .translate("", ast);
        Ok(match hir.map_err(|error| Fault::of_syntax(error.kind()))?.into_kind() {
            HirKind::Class(Class::Unicode(class)) => class,
            HirKind::Class(Class::Bytes(class)) => {
                class.to_unicode_class().expect("the translator allows only ASCII bytes")
            }
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                let range = |it| regex_syntax::hir::ClassUnicodeRange::new(it, it);
                ClassUnicode::new(text.chars().map(range))
            }
            other => unreachable!("{other:?} is not one character"),
        })
    }

    fn repetition(&mut self, repetition: &'a ast::Repetition) -> Result<Node, Fault> {
        let body = self.node(&repetition.ast)?;
        let is_possessive = !self.is_plain
            && repetition.greedy
            && repetition.op.kind == RepetitionKind::OneOrMore
            && matches!(&*repetition.ast, Ast::Repetition(inner) if inner.greedy);
        Ok(if is_possessive { Node::Atomic(body.into()) } else { self.repeated(repetition, body) })
    }

    fn repeated(&mut self, repetition: &ast::Repetition, body: Node) -> Node {
        let (min, max) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let is_lazy = repetition.greedy == self.scope.swaps_greed;
        self.is_plain &= !is_lazy;
        Node::Repeat(Repeat { min, max, is_lazy }, body.into())
    }

    fn group(&mut self, group: &'a ast::Group) -> Result<Node, Fault> {
        let (outer, extension) = (self.scope, self.extension(group.span));
        if let Some(flags) = group.flags() {
            self.scope.set(flags);
        }
        if let Some(Extension::Look(look)) = extension {
            self.scope.is_behind = look.is_behind;
            self.scope.is_negated |= look.is_negated;
        }
        let body = self.node(&group.ast)?;
        self.scope = outer;
        if let GroupKind::CaptureName { name, .. } = &group.kind {
            self.names.insert(&name.name, name.index);
        }
        match (extension, group.capture_index()) {
            (Some(Extension::Look(look)), _) if look.is_behind && body.width().max.is_none() => {
                let help = "give its repeats a bound, as with `{0,20}` for `*`";
                Err(Fault::new("a look-behind can reach back without end", help))
            }
            (Some(Extension::Look(look)), _) => Ok(Node::Look(*look, body.into())),
            (Some(_), _) => Ok(Node::Atomic(body.into())),
            (None, Some(number)) => {
                self.widths.insert(number, body.width());
                Ok(Node::Group(number, body.into()))
            }
            (None, None) => Ok(body),
        }
    }

    fn assertion(&mut self, Assertion { span, kind }: &Assertion) -> Result<Node, Fault> {
        use AssertionKind::*;
        self.is_plain = false;
        match (self.extension(*span), kind) {
            (Some(Extension::Numbered(group)), _) => self.backreference(Some(*group), group),
            (Some(Extension::Named(name)), _) => {
                self.backreference(self.names.get(&**name).copied(), name)
            }
            (Some(_), _) | (_, EndText) => Ok(anchors::end_of_text()),
            (_, StartLine | EndLine) if self.scope.is_crlf => Err(Fault::new(
                "`^` and `$` do not take the flag `R`",
                r"write the line break out, as in `(?=\r?\n)`",
            )),
            (_, StartLine) if self.scope.is_multi_line => Ok(anchors::start_of_line()),
            (_, EndLine) if self.scope.is_multi_line => Ok(anchors::end_of_line()),
            (_, StartLine | StartText) => Ok(anchors::start_of_text()),
            (_, EndLine) => Ok(anchors::end_of_last_line()),
            (_, WordBoundary | NotWordBoundary) => {
                let word = ClassPerl { span: *span, kind: ClassPerlKind::Word, negated: false };
                let word = self.characters(&Ast::class_perl(word))?;
                Ok(anchors::boundary(&word, *kind == WordBoundary))
            }
            _ => Err(Fault::new(
                format!(
                    "`{}` is plain text to some engines, and the edge of a word to others",
                    &self.parsed.text[span.start.offset..span.end.offset]
                ),
                r"write `\b` for the edge of a word, and `<` or `>` with no backslash for the sign",
            )),
        }
    }

    fn backreference(&self, group: Option<u32>, name: impl ToString) -> Result<Node, Fault> {
        let Some((group, &width)) = group.and_then(|it| Some((it, self.widths.get(&it)?))) else {
            return Err(Fault::new(
                format!("no group `{}` ends before this backreference to it", name.to_string()),
                "groups are numbered from 1 by their `(`, and `(?:` does not count",
            ));
        };
        let ignores_case = self.scope.ignores_case;
        Ok(Node::Backreference(Backreference { group, width, ignores_case }))
    }

    fn extension(&mut self, span: Span) -> Option<&'a Extension> {
        let extension = self.parsed.extensions.get(&span.start.offset);
        self.is_plain &= extension.is_none();
        extension
    }
}
