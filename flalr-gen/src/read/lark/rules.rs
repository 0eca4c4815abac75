//! From Lark's rules to plain ones. Options and groups are multiplied out and repeats recur on the
//! left, as in Lark, so a grammar that is LALR there has no conflict here.

use std::mem::{Discriminant, discriminant};

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    ast::{Definition, Expr, Kind},
    imports::Definitions,
    terminals::Terminals,
    undefined,
};
use crate::{
    Options,
    diagnostics::Diagnostic,
    ir::{Cfg, LarkShape, LarkSlot, Nonterminal, NonterminalId, Place, Rule, Symbol, TokenId},
};

/// From this many turns, Lark does not write out the body of `~`.
const MANY_TURNS: usize = 50;

type Expanded<T> = Result<T, Diagnostic>;

/// The ways to read an expression.
type Ways = Vec<Vec<Item>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Kept(Symbol),
    Filtered(Symbol),
    /// The `None` of a `[…]` that is absent.
    Placeholder,
}

/// A step in the outline of an expression.
#[derive(PartialEq, Eq, Hash)]
enum Mark {
    Symbol(Symbol),
    /// The kind of a node, and the number of its parts.
    Node(Discriminant<Kind>, usize),
    Turns(usize, Option<usize>),
}

/// What a name stands for.
#[derive(Clone, Copy)]
enum Value<'a> {
    Item(Item),
    Template(&'a Definition),
}

/// A rule, or a template with its arguments.
#[derive(Clone)]
struct Scope<'a> {
    id: NonterminalId,
    definition: &'a Definition,
    arguments: Vec<Value<'a>>,
}

pub struct Expander<'a> {
    definitions: &'a Definitions,
    options: &'a Options,
    pub terminals: Terminals<'a>,
    /// It has no tokens yet.
    pub cfg: Cfg,
    /// The terminals that rules use, by Lark's names. The first has the id 1.
    pub tokens: IndexSet<String>,
    pub shapes: Vec<LarkShape>,
    scopes: Vec<Scope<'a>>,
    instances: FxHashMap<String, NonterminalId>,
    /// By the [outline](Self::outline) of their bodies.
    repeats: FxHashMap<Vec<Mark>, Item>,
    /// The symbols made so far, towards the limit.
    size: usize,
}

impl<'a> Expander<'a> {
    pub fn run(
        definitions: &'a Definitions,
        ignored: &[Expr],
        options: &'a Options,
    ) -> Expanded<Self> {
        let mut this = Self {
            definitions,
            options,
            terminals: Terminals::new(definitions, ignored, options.limits)?,
            cfg: Cfg::empty(),
            tokens: IndexSet::new(),
            shapes: Vec::new(),
            scopes: Vec::new(),
            instances: FxHashMap::default(),
            repeats: FxHashMap::default(),
            size: 0,
        };
        let rules = definitions.values().filter(|it| !it.is_terminal && it.parameters.is_empty());
        for rule in rules {
            this.instance(rule, Vec::new())?;
        }
        let start = this.instances.get("start").or(this.scopes.first().map(|first| &first.id));
        this.cfg.starts.extend(start);
        let mut done = 0;
        while let Some(scope) = this.scopes.get(done).cloned() {
            this.define(&scope)?;
            done += 1;
        }
        Ok(this)
    }

    fn define(&mut self, scope: &Scope<'a>) -> Expanded<()> {
        let Definition { name, alternatives, priority, collapses, .. } = scope.definition;
        self.terminals.name_anonymous(alternatives);
        let is_inlined = name.starts_with('_');
        let (collapses, priority) = (*collapses, *priority);
        let own = LarkShape {
            name: name.clone(),
            is_inlined,
            collapses,
            priority,
            ..LarkShape::default()
        };
        let mut seen = FxHashSet::default();
        for alternative in alternatives {
            let place = alternative.place;
            let (body, alias) = match &alternative.kind {
                Kind::Alias(alias) => (&alternative.parts[0], Some(alias)),
                _ => (alternative, None),
            };
            let mut ways = self.ways(body, scope)?;
            ways.retain(|way| seen.insert(symbols(way)));
            let Some(alias) = alias.filter(|_| !ways.is_empty()) else {
                self.add(scope.id, ways, &own, priority, place);
                continue;
            };
            // An alias is a phrase of its own, so that flalr's trees show it too.
            let id = self.helper(scope, Some(alias), place);
            self.add(
                id,
                ways,
                &LarkShape {
                    name: alias.clone(),
                    is_alias: true,
                    priority,
                    ..LarkShape::default()
                },
                0,
                place,
            );
            let passage = LarkShape { collapses: true, ..own.clone() };
            self.add(scope.id, vec![vec![phrase(id)]], &passage, priority, place);
        }
        Ok(())
    }

    fn ways(&mut self, expr: &Expr, scope: &Scope<'a>) -> Expanded<Ways> {
        let mut parts = Vec::new();
        if !matches!(expr.kind, Kind::Name(_)) {
            for part in &expr.parts {
                parts.push(self.ways(part, scope)?);
            }
        }
        Ok(match expr.kind {
            Kind::Name(_) | Kind::Pattern(_) => match self.value(expr, scope)? {
                Value::Item(Item::Filtered(token)) if self.keeps_tokens(scope) => {
                    vec![vec![Item::Kept(token)]]
                }
                Value::Item(item) => vec![vec![item]],
                Value::Template(_) => {
                    return Err(Diagnostic::new(expr.place, "this template needs arguments"));
                }
            },
            Kind::Alias(_) => {
                return Err(Diagnostic::new(expr.place, "an alias cannot stand inside brackets"));
            }
            Kind::Choice => parts.concat(),
            Kind::Sequence => {
                let join = |ways, part: &Ways| self.product(&ways, part, expr.place);
                parts.iter().try_fold(vec![Vec::new()], join)?
            }
            Kind::Maybe => {
                let most = parts[0].iter().map(|way| self.count_shown(way)).max().unwrap_or(0);
                let most = if self.options.lark.drops_placeholders { 0 } else { most };
                [parts.concat(), vec![vec![Item::Placeholder; most]]].concat()
            }
            Kind::Repeat(0, Some(1)) => [parts.concat(), vec![Vec::new()]].concat(),
            Kind::Repeat(least, None) => {
                let some = vec![self.one_or_more(&expr.parts[0], parts.concat(), scope)?];
                if least == 0 { vec![some, Vec::new()] } else { vec![some] }
            }
            // Several ways would multiply with each turn, so they get a rule of their own.
            Kind::Repeat(least, Some(most)) if most < MANY_TURNS && parts[0].len() == 1 => {
                let once = &parts[0][0];
                self.grow((once.len() * most + 1) * (most - least + 1), expr.place)?;
                (least..=most).map(|turns| once.repeat(turns)).collect()
            }
            Kind::Repeat(least, Some(most)) => {
                let id = self.helper(scope, None, expr.place);
                self.add(id, parts.concat(), &inlined(), 0, expr.place);
                let turns = |turns: usize| {
                    self.grow(turns.saturating_add(1), expr.place).map(|()| vec![phrase(id); turns])
                };
                (least..=most).map(turns).collect::<Expanded<_>>()?
            }
        })
    }

    fn product(&mut self, firsts: &Ways, seconds: &Ways, place: Place) -> Expanded<Ways> {
        let mut ways = Vec::new();
        for (first, second) in firsts.iter().flat_map(|it| seconds.iter().map(move |and| (it, and)))
        {
            self.grow(first.len() + second.len() + 1, place)?;
            ways.push([&first[..], second].concat());
        }
        Ok(ways)
    }

    fn keeps_tokens(&self, scope: &Scope) -> bool {
        scope.definition.keeps_tokens || self.options.lark.keeps_all_tokens
    }

    /// Repeats with the same outline share a rule, and with it the first one's choice of tokens
    /// to keep, as they do in Lark.
    fn outline(&mut self, expr: &Expr, scope: &Scope<'a>, marks: &mut Vec<Mark>) -> Expanded<()> {
        match expr.kind {
            Kind::Name(_) | Kind::Pattern(_) => {
                if let Value::Item(item) = self.value(expr, scope)? {
                    marks.extend(symbols(&[item]).into_iter().map(Mark::Symbol));
                }
                return Ok(());
            }
            Kind::Repeat(least, most) => marks.push(Mark::Turns(least, most)),
            _ => marks.push(Mark::Node(discriminant(&expr.kind), expr.parts.len())),
        }
        expr.parts.iter().try_for_each(|part| self.outline(part, scope, marks))
    }

    fn one_or_more(&mut self, body: &Expr, once: Ways, scope: &Scope<'a>) -> Expanded<Item> {
        let (mut outline, place) = (Vec::new(), body.place);
        self.outline(body, scope, &mut outline)?;
        if let Some(&known) = self.repeats.get(&outline) {
            return Ok(known);
        }
        let id = self.helper(scope, None, place);
        let again = once.iter().map(|way| [&[phrase(id)], &way[..]].concat());
        let mut ways = Vec::from_iter(once.iter().cloned().chain(again));
        let mut seen = FxHashSet::from_iter([vec![Symbol::Nonterminal(id)]]);
        ways.retain(|way| seen.insert(symbols(way)));
        self.add(id, ways, &inlined(), 0, place);
        self.repeats.insert(outline, phrase(id));
        Ok(phrase(id))
    }

    /// How many placeholders stand for `way`.
    fn count_shown(&self, way: &[Item]) -> usize {
        let is_shown = |item: &&Item| match item {
            Item::Kept(Symbol::Nonterminal(id)) => !self.cfg.nonterminals[*id].is_hidden,
            Item::Kept(Symbol::Token(_)) => true,
            Item::Filtered(_) | Item::Placeholder => false,
        };
        way.iter().filter(is_shown).count()
    }

    fn value(&mut self, expr: &Expr, scope: &Scope<'a>) -> Expanded<Value<'a>> {
        let fault = |message: &str| Diagnostic::new(expr.place, message);
        let name = match &expr.kind {
            Kind::Name(name) => name,
            Kind::Pattern(pattern) => {
                let name = self.terminals.by_pattern[pattern].clone();
                return Ok(self.token(name, pattern.is_string && !self.keeps_tokens(scope)));
            }
            _ => return Err(fault("an argument must be a name, a string or a pattern")),
        };
        let all = self.definitions;
        let parameter = scope.definition.parameters.iter().position(|it| it == name);
        let value = match (parameter, all.get(name)) {
            (Some(index), _) => scope.arguments[index],
            (_, None) => return Err(undefined(name, expr.place, all)),
            (_, Some(it)) if it.is_terminal => self.token(name.clone(), name.starts_with('_')),
            (_, Some(it)) if it.parameters.is_empty() => self.instance(it, Vec::new())?,
            (_, Some(it)) => Value::Template(it),
        };
        match value {
            _ if expr.parts.is_empty() => Ok(value),
            Value::Template(template) if template.parameters.len() == expr.parts.len() => {
                let arguments = expr.parts.iter().map(|argument| self.value(argument, scope));
                let arguments = arguments.collect::<Expanded<_>>()?;
                self.instance(template, arguments)
            }
            _ => Err(fault(&format!("`{name}` does not take {} arguments", expr.parts.len()))),
        }
    }

    fn token(&mut self, name: String, is_filtered: bool) -> Value<'a> {
        let token = Symbol::Token(TokenId(self.tokens.insert_full(name).0 as u32 + 1));
        Value::Item(if is_filtered { Item::Filtered(token) } else { Item::Kept(token) })
    }

    fn instance(&mut self, of: &'a Definition, arguments: Vec<Value<'a>>) -> Expanded<Value<'a>> {
        let names = arguments.iter().map(|argument| match *argument {
            Value::Template(template) => &*template.name,
            Value::Item(item) => match symbols(&[item])[..] {
                [Symbol::Nonterminal(id)] => &*self.cfg.nonterminals[id].name,
                [Symbol::Token(id)] => &*self.tokens[id.0 as usize - 1],
                _ => "",
            },
        });
        let name = match Vec::from_iter(names).join(",") {
            list if list.is_empty() => of.name.clone(),
            list => format!("{}{{{list}}}", of.name),
        };
        if let Some(&known) = self.instances.get(&name) {
            return Ok(Value::Item(phrase(known)));
        }
        self.grow(name.len(), of.place)?;
        let id = self.cfg.nonterminals.push(Nonterminal {
            name: name.clone(),
            label: (name != of.name).then(|| of.name.clone()),
            is_hidden: name.starts_with('_'),
            place: of.place,
        });
        self.instances.insert(name, id);
        self.scopes.push(Scope { id, definition: of, arguments });
        Ok(Value::Item(phrase(id)))
    }

    /// A new nonterminal, which is hidden unless it has a label.
    fn helper(&mut self, scope: &Scope, label: Option<&String>, place: Place) -> NonterminalId {
        let name = format!("__{}_{}", scope.definition.name, self.cfg.nonterminals.len());
        let (label, is_hidden) = (label.cloned(), label.is_none());
        self.cfg.nonterminals.push(Nonterminal { name, label, is_hidden, place })
    }

    fn add(&mut self, lhs: NonterminalId, ways: Ways, shape: &LarkShape, priority: i32, at: Place) {
        for way in ways {
            self.cfg.rules.push(Rule { preference: priority, ..Rule::new(lhs, symbols(&way), at) });
            let slots = way.iter().map(|item| match item {
                Item::Kept(_) => LarkSlot::Kept,
                Item::Filtered(_) => LarkSlot::Filtered,
                Item::Placeholder => LarkSlot::Placeholder,
            });
            self.shapes.push(LarkShape { slots: slots.collect(), ..shape.clone() });
        }
    }

    fn grow(&mut self, by: usize, place: Place) -> Expanded<()> {
        self.size = self.size.saturating_add(by);
        let limit = self.options.limits.expansion;
        if self.size <= limit {
            return Ok(());
        }
        Err(Diagnostic::new(place, format!("the rules expand past the limit of {limit} symbols"))
            .help("move some options into rules of their own, or raise `--max-expansion`"))
    }
}

fn phrase(id: NonterminalId) -> Item {
    Item::Kept(Symbol::Nonterminal(id))
}

fn inlined() -> LarkShape {
    LarkShape { is_inlined: true, ..LarkShape::default() }
}

fn symbols(way: &[Item]) -> Vec<Symbol> {
    let symbol = |item: &Item| match *item {
        Item::Kept(symbol) | Item::Filtered(symbol) => Some(symbol),
        Item::Placeholder => None,
    };
    way.iter().filter_map(symbol).collect()
}
