//! Makes ordinary rules of the root's definitions and of whatever they use.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{
    Annotations, Origin, RuleCode,
    helpers::Helpers,
    modules::ROOT,
    names::{ItemId, Names},
    precedence::{Holder, Precedences},
};
use crate::{
    Limits,
    decode::composed,
    diagnostics::Diagnostic,
    ir::*,
    syntax::ast::{Alternative, Definition, Label, Term, TermKind},
    write,
};

/// The most characters in a name that is made up from other names.
const LONGEST_NAME: usize = 120;

pub type Expanded<T> = Result<T, Diagnostic>;

/// Where a term is written, and what the parameters there stand for.
pub struct Scope {
    module: usize,
    arguments: BTreeMap<String, Symbol>,
}

pub struct Expander<'a> {
    pub names: &'a Names<'a>,
    precedences: &'a Precedences<'a>,
    limits: Limits,
    pub cfg: Cfg,
    pub annotations: Annotations,
    pub helpers: Helpers,
    pub tokens: HashMap<Holder<'a>, TokenId>,
    /// `~X` by `X`.
    pub tight_tokens: HashMap<TokenId, TokenId>,
    pub instances: HashMap<(ItemId, Vec<Symbol>), NonterminalId>,
    /// The instances that have no rules yet. Taking the latest first finds a runaway soonest.
    pending: Vec<(NonterminalId, ItemId, Scope)>,
    /// How deep the arguments of each nonterminal nest.
    depths: IdVec<NonterminalId, usize>,
    /// How often each name has been wanted.
    taken_names: HashMap<String, usize>,
    /// The size of the instances so far.
    expansion: usize,
}

impl<'a> Expander<'a> {
    pub fn new(names: &'a Names<'a>, precedences: &'a Precedences<'a>, limits: Limits) -> Self {
        Self {
            names,
            precedences,
            limits,
            cfg: Cfg { precedence_levels: precedences.levels.clone(), ..Cfg::empty() },
            annotations: Annotations::default(),
            helpers: Helpers::default(),
            tokens: HashMap::new(),
            tight_tokens: HashMap::new(),
            instances: HashMap::new(),
            pending: Vec::new(),
            depths: IdVec::default(),
            taken_names: HashMap::new(),
            expansion: 0,
        }
    }

    pub fn expand(&mut self) -> Expanded<()> {
        let (names, root) = (self.names, Scope::of(ROOT));
        let file = &names.modules[ROOT].file;
        for item in names.items(ROOT).filter(|&item| names.item(item).parameters().is_empty()) {
            self.item(item, Vec::new(), Place::default())?;
        }
        for literal in file.tokens.iter().filter(|token| token.is_literal) {
            self.token(Holder::Literal(names.literal(&literal.name.text)), literal.name.place);
        }
        self.cfg.dynamic = self.dynamic(&root)?;
        // The root's own rules keep the order in which they are written, which settles ties.
        self.pending.clear();
        for definition in &file.definitions {
            let item = names.find(ROOT, &[], &definition.name);
            if let Some(&lhs) = item.and_then(|item| self.instances.get(&(item, Vec::new()))) {
                self.definition(lhs, definition, &root)?;
            }
        }
        self.starts(&root)?;
        self.external_arms()?;
        while let Some((lhs, item, scope)) = self.pending.pop() {
            for definition in &names.item(item).definitions {
                self.definition(lhs, definition, &scope)?;
            }
        }
        Ok(())
    }

    pub fn finish(mut self, warnings: &mut Vec<Diagnostic>) -> Expanded<(Cfg, Annotations)> {
        for rule in self.helpers.rules.drain(..) {
            self.cfg.rules.push(rule);
            self.annotations.rules.push(RuleCode::default());
        }
        self.check_repeats()?;
        let used: HashSet<_> = self.instances.keys().map(|&(item, _)| item).collect();
        let unused = self.names.items(ROOT).filter(|item| !used.contains(item));
        let unused = unused.map(|item| self.names.item(item)).filter(|item| !item.is_token());
        warnings.extend(unused.map(|item| crate::check::unused(item.name, item.place)));
        Ok((self.cfg, self.annotations))
    }

    fn starts(&mut self, root: &Scope) -> Expanded<()> {
        let written = &self.names.modules[ROOT].file.starts;
        for term in written {
            let Symbol::Nonterminal(start) = self.term(term, root)? else {
                return Err(Diagnostic::new(term.place, "a token cannot be the start symbol")
                    .help("start with a rule that has the token as its only symbol"));
            };
            if !self.cfg.starts.contains(&start) {
                self.cfg.starts.push(start);
            }
        }
        if written.is_empty() {
            self.cfg.starts.extend(self.cfg.rules.first().map(|rule| rule.lhs));
        }
        Ok(())
    }

    fn external_arms(&mut self) -> Expanded<()> {
        let Some((external, _)) = &self.names.modules[ROOT].file.external else { return Ok(()) };
        for (term, arm) in &external.arms {
            let holder = Holder::of(term, ROOT, self.names).map_err(|_| {
                Diagnostic::new(term.place, "this is not a token").help("name a token or a literal")
            })?;
            let token = self.token(holder, term.place);
            if self.annotations.external_arms.iter().any(|&(earlier, _)| earlier == token) {
                return Err(Diagnostic::new(term.place, "this token is listed twice")
                    .help("join its patterns with `|`"));
            }
            self.annotations.external_arms.push((token, arm.clone()));
        }
        self.annotations.external = Some(external.ty.clone());
        Ok(())
    }

    fn definition(
        &mut self,
        lhs: NonterminalId,
        of: &'a Definition,
        scope: &Scope,
    ) -> Expanded<()> {
        for alternative in &of.alternatives {
            let rule = self.rule(lhs, alternative, scope)?;
            self.cfg.rules.push(rule);
            let (bindings, action) = (alternative.bindings.clone(), alternative.action.clone());
            self.annotations.rules.push(RuleCode { bindings, action });
        }
        Ok(())
    }

    pub fn rule(
        &mut self,
        lhs: NonterminalId,
        of: &'a Alternative,
        scope: &Scope,
    ) -> Expanded<Rule> {
        self.count_expansion(of, scope)?;
        let rhs = self.terms(&of.terms, scope)?;
        let mut rule = self.plain_rule(lhs, rhs, of.place);
        (rule.degree, rule.message) = (of.degree, of.message.clone());
        rule.preference = of.preference;
        if let Some(prec) = &of.prec {
            rule.precedence = prec.as_ref().map(|term| self.prec(term, scope)).transpose()?;
        }
        let [left, right] = &of.context;
        if !(left.is_empty() && right.is_empty()) {
            let (left, right) = (self.terms(left, scope)?, self.terms(right, scope)?);
            rule.context = Some(Context { left, right });
        }
        Ok(rule)
    }

    /// A rule of degree 1 with the precedence of its last token.
    pub fn plain_rule(&self, lhs: NonterminalId, rhs: Vec<Symbol>, place: Place) -> Rule {
        let precedence = self.cfg.last_token(&rhs).and_then(|token| token.precedence);
        Rule { precedence, ..Rule::new(lhs, rhs, place) }
    }

    fn count_expansion(&mut self, alternative: &Alternative, scope: &Scope) -> Expanded<()> {
        if scope.arguments.is_empty() {
            return Ok(());
        }
        let code = alternative.action.as_ref().map_or(0, |action| action.block.len());
        self.charge_expansion(1 + alternative.terms.len() + code, alternative.place)
    }

    pub fn charge_expansion(&mut self, symbols: usize, place: Place) -> Expanded<()> {
        self.expansion += symbols;
        let limit = self.limits.expansion;
        if self.expansion <= limit {
            return Ok(());
        }
        let message = format!("parameterised rules expand past the limit of {limit} symbols");
        Err(Diagnostic::new(place, message)
            .help("use fewer different arguments, or raise the limit with `--max-expansion` or `%limit expansion N;`"))
    }

    fn prec(&self, term: &'a Term, scope: &Scope) -> Expanded<Precedence> {
        let precedence = match scope.argument(term) {
            Some(Symbol::Token(token)) => self.cfg.tokens[token].precedence,
            _ => self.precedences.get(Holder::of(term, scope.module, self.names)?),
        };
        precedence.ok_or_else(|| {
            Diagnostic::new(term.place, "`%prec` names something that has no precedence")
                .help("list it in a `%left`, `%right`, `%nonassoc` or `%precedence`")
        })
    }

    pub fn terms(&mut self, terms: &'a [Term], scope: &Scope) -> Expanded<Vec<Symbol>> {
        let mut symbols = Vec::with_capacity(terms.len());
        for term in terms {
            symbols.push(self.term(term, scope)?);
        }
        Ok(symbols)
    }

    pub fn term(&mut self, term: &'a Term, scope: &Scope) -> Expanded<Symbol> {
        if let Some(argument) = scope.argument(term) {
            return Ok(argument);
        }
        let place = term.place;
        Ok(match &term.kind {
            TermKind::Literal(text) => {
                Symbol::Token(self.token(Holder::Literal(self.names.literal(text)), place))
            }
            TermKind::Pattern(text) => Symbol::Token(self.token(Holder::Pattern(text), place)),
            TermKind::Error => Symbol::Token(self.token(Holder::Error, place)),
            TermKind::Tight(inner) => Symbol::Token(self.tight(inner, place, scope)?),
            TermKind::Group(alternatives) => self.group(alternatives, place, scope)?,
            TermKind::AnyOrder(parts) => self.any_order(parts, place, scope)?,
            TermKind::Repeat(inner, repeat) => self.repeat(inner, *repeat, place, scope)?,
            TermKind::Name { modules, name, arguments } => {
                let item = self.names.find(scope.module, modules, name).expect("names are checked");
                let arguments = self.terms(arguments, scope)?;
                self.item(item, arguments, place)?
            }
        })
    }

    pub fn token(&mut self, holder: Holder<'a>, place: Place) -> TokenId {
        *self.tokens.entry(holder).or_insert_with(|| {
            let named =
                |name, spellings, place| Token { name, spellings, place, ..Token::default() };
            let token = match holder {
                Holder::Literal(literal) => Token::literal(literal.text, place),
                Holder::Pattern(text) => {
                    let spelling = Spelling::new(text, SpellingKind::Pattern, place);
                    named(composed(&write::pattern(text)).into(), vec![spelling], place)
                }
                Holder::Token(id) => {
                    let item = self.names.item(id);
                    let name = format!("{}{}", self.names.modules[id.module].prefix, item.name);
                    named(name, item.spellings.iter().copied().cloned().collect(), item.place)
                }
                Holder::Error => Token { is_error: true, ..named("!".into(), Vec::new(), place) },
                Holder::Marker(_, name) => named(name.into(), Vec::new(), place),
            };
            self.cfg.tokens.push(Token { precedence: self.precedences.get(holder), ..token })
        })
    }

    fn item(&mut self, id: ItemId, arguments: Vec<Symbol>, used_at: Place) -> Expanded<Symbol> {
        if self.names.item(id).is_token() {
            return Ok(Symbol::Token(self.token(Holder::Token(id), used_at)));
        }
        let key = (id, arguments);
        if let Some(&known) = self.instances.get(&key) {
            return Ok(Symbol::Nonterminal(known));
        }
        let instance = self.instance(id, &key.1, used_at)?;
        self.instances.insert(key, instance);
        Ok(Symbol::Nonterminal(instance))
    }

    fn instance(
        &mut self,
        id: ItemId,
        given: &[Symbol],
        used_at: Place,
    ) -> Expanded<NonterminalId> {
        let (item, module) = (self.names.item(id), &self.names.modules[id.module]);
        let head = item.definitions[0];
        let mut name = format!("{}{}", module.prefix, item.name);
        if !given.is_empty() {
            name = shorten(format!("{name}<{}>", self.describe(given, ", ")));
        }
        let nonterminal = Nonterminal {
            name,
            label: match &head.label {
                Some(Label::Shown(label)) => Some(label.clone()),
                _ => None,
            },
            is_hidden: module.is_spliced || head.label == Some(Label::Hidden),
            place: item.place,
        };
        let parameters = head.parameters.iter().map(|parameter| parameter.text.clone());
        let arguments: BTreeMap<_, _> = parameters.zip(given.iter().copied()).collect();
        let is_imported = id.module != ROOT;
        let origin =
            Origin::Named { ty: head.ty.clone(), arguments: arguments.clone(), is_imported };
        let instance = self.add_nonterminal(nonterminal, origin, given);
        let limit = self.limits.nesting;
        if self.depths[instance] > limit {
            let message = format!(
                "`{}` expands for ever: its arguments nest past the limit of {limit} levels",
                item.name
            );
            return Err(Diagnostic::new(used_at, message).help(
                "a rule that uses itself must not wrap its parameters in more each time; \
                 if the expansion does end, raise the limit with `--max-nesting` or `Limits::nesting`",
            ));
        }
        self.pending.push((instance, id, Scope { module: id.module, arguments }));
        Ok(instance)
    }

    /// Adds a nonterminal that is made of `parts`, under a name that no other has.
    pub fn add_nonterminal(
        &mut self,
        mut nonterminal: Nonterminal,
        origin: Origin,
        parts: &[Symbol],
    ) -> NonterminalId {
        while let Some(count) = self.taken_names.get_mut(&nonterminal.name) {
            *count += 1;
            nonterminal.label.get_or_insert_with(|| nonterminal.name.clone());
            nonterminal.name = format!("{}#{count}", nonterminal.name);
        }
        self.taken_names.insert(nonterminal.name.clone(), 1);
        let depth = |part: &Symbol| match *part {
            Symbol::Token(_) => 1,
            Symbol::Nonterminal(part) => self.depths[part] + 1,
        };
        self.depths.push(parts.iter().map(depth).max().unwrap_or(0));
        self.annotations.origins.push(origin);
        self.cfg.nonterminals.push(nonterminal)
    }

    pub fn describe(&self, symbols: &[Symbol], separator: &str) -> String {
        let names: Vec<_> = symbols.iter().map(|&symbol| self.cfg.describe(symbol)).collect();
        names.join(separator)
    }
}

impl Scope {
    /// That outside any rule with parameters.
    pub fn of(module: usize) -> Self {
        Self { module, arguments: BTreeMap::new() }
    }

    /// What `term` stands for, if it is a parameter.
    fn argument(&self, term: &Term) -> Option<Symbol> {
        let TermKind::Name { modules, name, .. } = &term.kind else { return None };
        self.arguments.get(&name.text).copied().filter(|_| modules.is_empty())
    }
}

/// Keeps names that are made of names from growing with every level.
pub fn shorten(mut name: String) -> String {
    if let Some((end, _)) = name.char_indices().nth(LONGEST_NAME) {
        name.replace_range(end.., "…");
    }
    name
}
