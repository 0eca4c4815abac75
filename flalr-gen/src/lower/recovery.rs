//! `%describe`, `%insert` and `%delete`.

use super::{
    expand::{Expanded, Expander, Scope},
    modules::ROOT,
    precedence::Holder,
};
use crate::{
    diagnostics::Diagnostic,
    ir::Symbol,
    syntax::ast::{Term, TermKind},
};

impl<'a> Expander<'a> {
    /// Notes what every module says of the symbols that the grammar has. The root has the last word.
    pub fn recovery_directives(&mut self) -> Expanded<()> {
        let names = self.names;
        for (module, file) in names.modules.iter().map(|module| &module.file).enumerate().rev() {
            let mut described = Vec::new();
            for (term, words) in &file.descriptions {
                for symbol in self.symbols_named(term, module)? {
                    if described.contains(&symbol) {
                        return Err(Diagnostic::new(term.place, "this symbol is described twice")
                            .help("keep one of the descriptions"));
                    }
                    described.push(symbol);
                    self.cfg.descriptions.insert(symbol, words.text.clone());
                }
            }
            for (term, is_insertion, degree) in &file.edit_degrees {
                for symbol in self.symbols_named(term, module)? {
                    let Symbol::Token(token) = symbol else {
                        return Err(Diagnostic::new(term.place, "only a token can be inserted or deleted")
                            .help("name a token or a literal; for a missing phrase, write `!` in its rule"));
                    };
                    self.cfg.tokens[token].edit_degrees[usize::from(!is_insertion)] = Some(*degree);
                }
            }
        }
        Ok(())
    }

    /// What `term` names in `module`, of what the rules have: for a rule with parameters and no
    /// arguments, each of its instances.
    fn symbols_named(&mut self, term: &'a Term, module: usize) -> Expanded<Vec<Symbol>> {
        let rule = match &term.kind {
            TermKind::Name { modules, name, arguments } => (self.names.find(module, modules, name))
                .filter(|&item| !self.names.item(item).is_token())
                .map(|item| (item, arguments)),
            _ => None,
        };
        let symbols = match (rule, &term.kind) {
            (Some((item, arguments)), _) => {
                let given = self.terms(arguments, &Scope::of(module))?;
                let instances = self.instances.iter().filter(|((of, _), _)| *of == item);
                let wanted = instances.filter(|((_, own), _)| given.is_empty() || *own == given);
                wanted.map(|(_, &id)| Symbol::Nonterminal(id)).collect()
            }
            (_, TermKind::Tight(inner)) => return self.symbols_named(inner, module),
            _ => {
                let token = self.tokens.get(&Holder::of(term, module, self.names)?);
                Vec::from_iter(token.copied().map(Symbol::Token))
            }
        };
        if symbols.is_empty() && module == ROOT {
            return Err(Diagnostic::new(term.place, "the grammar has no such symbol")
                .help("name a rule, a token or a literal that a rule uses"));
        }
        Ok(symbols)
    }
}
