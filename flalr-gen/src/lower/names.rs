//! What each name stands for.

use indexmap::IndexMap;

use super::{
    literal::Literal,
    modules::{Module, ROOT},
};
use crate::{
    check::did_you_mean,
    diagnostics::Diagnostic,
    ir::{Place, Spelling},
    syntax::ast::{Alternative, Definition, Term, TermKind, Word},
};

/// How many undefined names get a suggestion, which takes a pass over all names.
const SUGGESTIONS: usize = 20;

/// A named token or a rule: its module, and its position among the module's names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ItemId {
    pub module: usize,
    index: usize,
}

pub struct Item<'a> {
    pub name: &'a str,
    pub place: Place,
    pub spellings: Vec<&'a Spelling>,
    /// Empty for a token.
    pub definitions: Vec<&'a Definition>,
}

impl Item<'_> {
    pub fn is_token(&self) -> bool {
        self.definitions.is_empty()
    }

    pub fn parameters(&self) -> &[Word] {
        self.definitions.first().map_or(&[], |definition| &definition.parameters)
    }
}

pub struct Names<'a> {
    pub modules: &'a [Module],
    scopes: Vec<Scope<'a>>,
}

type Scope<'a> = IndexMap<&'a str, Item<'a>>;

impl<'a> Names<'a> {
    /// Gathers the names, and checks every use, whether or not it will be expanded.
    pub fn new(modules: &'a [Module]) -> Result<Self, Vec<Diagnostic>> {
        let scopes = modules.iter().map(scope).collect::<Result<_, _>>()?;
        let names = Self { modules, scopes };
        let mut faults = Vec::new();
        for (module, Module { file, .. }) in modules.iter().enumerate() {
            let mut uses = Uses { names: &names, module, parameters: &[], faults: &mut faults };
            file.starts.iter().for_each(|start| uses.term(start));
            file.keywords.iter().for_each(|(name, _)| uses.term(name));
            let brackets = file.indentation.iter().flat_map(|(it, _)| it.brackets.as_flattened());
            brackets.for_each(|bracket| uses.term(bracket));
            for definition in &file.definitions {
                uses.parameters = &definition.parameters;
                uses.alternatives(&definition.alternatives);
            }
        }
        if faults.is_empty() { Ok(names) } else { Err(faults) }
    }

    /// The literal `text`. The user's own lexer tells cases apart as it likes.
    pub fn literal(&self, text: &'a str) -> Literal<'a> {
        let root = &self.modules[ROOT].file;
        Literal { text, ignores_case: root.ignore_case.is_some() && root.external.is_none() }
    }

    pub fn item(&self, id: ItemId) -> &Item<'a> {
        &self.scopes[id.module][id.index]
    }

    /// The items of a module: its tokens, then its rules.
    pub fn items(&self, module: usize) -> impl Iterator<Item = ItemId> + use<> {
        (0..self.scopes[module].len()).map(move |index| ItemId { module, index })
    }

    /// What `path::name` means in `module`.
    pub fn find(&self, module: usize, path: &[Word], name: &Word) -> Option<ItemId> {
        let module = self.follow(module, path).ok()?;
        Some(ItemId { module, index: self.scopes[module].get_index_of(name.text.as_str())? })
    }

    /// The module that `path` leads to, or the step that fails and the module that lacks it.
    fn follow<'w>(&self, module: usize, path: &'w [Word]) -> Result<usize, (&'w Word, usize)> {
        path.iter().try_fold(module, |module, alias| {
            self.modules[module].imports.get(&alias.text).copied().ok_or((alias, module))
        })
    }
}

fn scope(module: &Module) -> Result<Scope<'_>, Diagnostic> {
    fn declare<'s, 'a>(scope: &'s mut Scope<'a>, name: &'a str, place: Place) -> &'s mut Item<'a> {
        let (spellings, definitions) = Default::default();
        scope.entry(name).or_insert(Item { name, place, spellings, definitions })
    }
    let (mut scope, file) = (Scope::new(), &module.file);
    for token in file.tokens.iter().filter(|token| !token.is_literal) {
        declare(&mut scope, &token.name.text, token.name.place).spellings.extend(&token.spellings);
    }
    for name in file.indentation.iter().flat_map(|(indentation, _)| &indentation.names) {
        declare(&mut scope, &name.text, name.place);
    }
    for entry in &module.lexicon {
        declare(&mut scope, &entry.category, entry.spelling.place).spellings.push(&entry.spelling);
    }
    for (term, _) in file.external.iter().flat_map(|(external, _)| &external.arms) {
        if let TermKind::Name { modules, name, .. } = &term.kind
            && modules.is_empty()
        {
            declare(&mut scope, &name.text, name.place);
        }
    }
    let tokens = scope.len();
    for definition in &file.definitions {
        let Word { text: name, place } = &definition.name;
        if let Some((index, _, token)) = scope.get_full(name.as_str())
            && index < tokens
        {
            return Err(Diagnostic::new(*place, format!("`{name}` is both a token and a rule"))
                .label(token.place, "it is made a token here")
                .help("rename one of them"));
        }
        let item = declare(&mut scope, name, *place);
        check_agreement(&item.definitions, definition)?;
        item.definitions.push(definition);
    }
    Ok(scope)
}

/// A rule may be continued further down, under a head that does not contradict its first.
fn check_agreement(earlier: &[&Definition], later: &Definition) -> Result<(), Diagnostic> {
    let Some(first) = earlier.first() else { return Ok(()) };
    let parameters =
        |of: &Definition| of.parameters.iter().map(|p| p.text.clone()).collect::<Vec<_>>();
    let ty = |of: &Definition| of.ty.iter().flatten().map(|l| l.text.clone()).collect::<Vec<_>>();
    let part = if parameters(first) != parameters(later) {
        "parameters"
    } else if later.ty.is_some() && ty(first) != ty(later) {
        "type"
    } else if later.label.is_some() && first.label != later.label {
        "label"
    } else {
        return Ok(());
    };
    let message = format!("the definitions of `{}` differ in their {part}", later.name.text);
    Err(Diagnostic::new(later.name.place, message)
        .label(first.name.place, "first defined here")
        .help("repeat the head of the first definition, or rename one of them"))
}

/// Checks the names in one module.
struct Uses<'a> {
    names: &'a Names<'a>,
    module: usize,
    parameters: &'a [Word],
    faults: &'a mut Vec<Diagnostic>,
}

impl Uses<'_> {
    fn alternatives(&mut self, alternatives: &[Alternative]) {
        for term in alternatives.iter().flat_map(Alternative::terms_and_context) {
            self.term(term);
        }
    }

    fn term(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Literal(_) | TermKind::Pattern(_) | TermKind::Error => {}
            TermKind::Group(alternatives) => self.alternatives(alternatives),
            TermKind::AnyOrder(parts) => parts.iter().for_each(|part| self.term(part)),
            TermKind::Repeat(inner, _) | TermKind::Tight(inner) => self.term(inner),
            TermKind::Name { modules, name, arguments } => {
                self.name(modules, name, arguments.len(), term.place);
                arguments.iter().for_each(|argument| self.term(argument));
            }
        }
    }

    fn name(&mut self, path: &[Word], name: &Word, given: usize, place: Place) {
        let text = &name.text;
        let taken = if path.is_empty() && self.parameters.iter().any(|p| p.text == *text) {
            0
        } else if let Some(item) = self.names.find(self.module, path, name) {
            self.names.item(item).parameters().len()
        } else {
            let fault = self.undefined(path, name);
            return self.faults.push(fault);
        };
        if given != taken {
            let plural = if taken == 1 { "" } else { "s" };
            let message = format!("`{text}` takes {taken} argument{plural}, but has {given}");
            let help = match taken {
                0 => "remove the angle brackets".into(),
                _ => format!("write `{text}<{}>`", vec!["…"; taken].join(", ")),
            };
            self.faults.push(Diagnostic::new(place, message).help(help));
        }
    }

    fn undefined(&self, path: &[Word], Word { text: name, place }: &Word) -> Diagnostic {
        let module = match self.names.follow(self.module, path) {
            Ok(module) => module,
            Err((Word { text: alias, place }, module)) => {
                let mut aliases: Vec<_> = self.names.modules[module].imports.keys().collect();
                aliases.sort();
                let help = did_you_mean(alias, aliases.into_iter().map(String::as_str), "");
                return Diagnostic::new(*place, format!("no import is called `{alias}`"))
                    .help(help.unwrap_or_else(|| format!("add `%import \"…\" as {alias};`")));
            }
        };
        let mut fault = Diagnostic::new(*place, format!("`{name}` is not defined"));
        if self.faults.len() < SUGGESTIONS {
            let parameters = self.parameters.iter().map(|parameter| parameter.text.as_str());
            let defined = self.names.scopes[module].keys().copied().chain(parameters);
            fault.help.extend(did_you_mean(name, defined, ""));
        }
        fault.help(format!("give it a rule or a `%token`, or write {name:?} for the literal text"))
    }
}
