//! From templates to a grammar.

use std::collections::{HashMap, HashSet};

use flalr_gen::{Draft, Term};
use indexmap::IndexSet;
use serde_json::Value;

use crate::{
    intents::{Block, Intents, List, Listed, Object, Range},
    numbers,
    template::{self, Names, Part},
    weights::{self, Weights},
};

/// What `commands.flalr` skips, and so what a template cannot ask for.
const PUNCTUATION: &str = ".,!?¿¡;:…—–\"“”";

/// What a rule of the grammar stands for.
pub enum Meaning {
    Command {
        intent: String,
        slots: Object,
        requires_context: Object,
    },
    Slot {
        name: String,
        range: Option<Range>,
    },
    /// Without `out`, the value is the text that was said.
    Value {
        out: Option<Value>,
        context: Object,
    },
}

pub struct Translation {
    pub draft: Draft,
    /// By the names of the rules.
    pub meanings: HashMap<String, Meaning>,
    pub weights: Weights,
}

pub fn translate(file: &Intents) -> Result<Translation, String> {
    let mut result = Translation {
        draft: Draft::new(include_str!("commands.flalr")),
        meanings: HashMap::new(),
        weights: Weights::new(file.intents.len()),
    };
    let blocks = file.intents.values().flat_map(|intent| &intent.data);
    let openings = blocks.flat_map(|block| &block.sentences).flat_map(|it| it.split(' ').next());
    let optional_openings = &openings.filter(|opening| opening.starts_with("[<")).collect();
    let mut made = HashSet::new();
    for (number, (intent, blocks)) in file.intents.iter().enumerate() {
        for (index, block) in blocks.data.iter().enumerate() {
            let name = format!("Command {number}.{index}");
            let (result, made) = (&mut result, &mut made);
            let mut scope =
                Scope { file, optional_openings, block, name, intent: Some(number), result, made };
            scope.command(intent).map_err(|fault| format!("{intent}, data[{index}].{fault}"))?;
        }
    }
    let Translation { draft, weights, .. } = &mut result;
    numbers::words().for_each(|word| weights.note(word, None));
    let skip_words = file.skip_words.iter().filter(|words| !words.trim().is_empty());
    draft.skip(Term::choice(skip_words.map(|words| Term::literal(words.trim()))));
    draft.skip(weights.skips());
    Ok(result)
}

/// Translates one block of templates.
struct Scope<'a> {
    file: &'a Intents,
    /// Such as `[<turn>]`, wherever a template starts with it.
    optional_openings: &'a HashSet<&'a str>,
    block: &'a Block,
    /// The name of the block's rule.
    name: String,
    /// The number of the intent, except within a listed value.
    intent: Option<usize>,
    result: &'a mut Translation,
    /// The rules for slots, lists and values so far. Blocks share them.
    made: &'a mut HashSet<String>,
}

impl Names for Scope<'_> {
    fn rule(&self, name: &str) -> Option<&str> {
        let (own, shared) = (&self.block.expansion_rules, &self.file.expansion_rules);
        own.get(name).or(shared.get(name)).map(String::as_str)
    }

    fn has_list(&self, name: &str) -> bool {
        self.intent.is_some() && self.list(name).is_some()
    }
}

impl<'a> Scope<'a> {
    fn command(&mut self, intent: &str) -> Result<(), String> {
        let Block { sentences, slots, requires_context, .. } = self.block;
        let mut terms = Vec::new();
        for (index, sentence) in sentences.iter().enumerate() {
            let term = self.sentence(sentence);
            terms.push(term.map_err(|fault| format!("sentences[{index}], {fault}"))?);
        }
        let (slots, requires_context) = (slots.clone(), requires_context.clone());
        let meaning = Meaning::Command { intent: intent.into(), slots, requires_context };
        self.result.meanings.insert(self.name.clone(), meaning);
        self.result.draft.rule(&self.name, Term::choice(terms));
        self.result.draft.rule("Command", Term::name(&self.name));
        Ok(())
    }

    /// If other templates do without the rule that this one starts with, so may a speaker. It is
    /// usually the verb, and with a skip this also lets another verb stand in its place.
    fn sentence(&mut self, template: &str) -> Result<Term, String> {
        let whole = template::parse(template, self)?;
        let opening = template.split_once(' ').filter(|(first, _)| first.starts_with('<'));
        let is_optional = |first: &str| self.optional_openings.contains(&*format!("[{first}]"));
        let is_sequence =
            matches!(&whole, Part::Choice(all) if matches!(all[..], [Part::Sequence(_)]));
        let opening = opening.filter(|(first, _)| is_sequence && is_optional(first));
        let Some((first, rest)) = opening else { return self.term(&whole) };
        let [first, rest] = [first, rest].map(|part| template::parse(part, self));
        let left_out = Term::sequence([]).degree(weights::degree(weights::SLIP));
        Ok(Term::sequence([Term::choice([self.term(&first?)?, left_out]), self.term(&rest?)?]))
    }

    /// The list of this name, and a key that tells it from other blocks' lists.
    fn list(&self, name: &str) -> Option<(&'a List, String)> {
        let own =
            self.block.lists.get(name).map(|list| (list, format!("{name:?} of {}", self.name)));
        own.or_else(|| Some((self.file.lists.get(name)?, format!("{name:?}"))))
    }

    fn term(&mut self, part: &Part) -> Result<Term, String> {
        let mut terms = |parts: &[Part]| -> Result<Vec<_>, _> {
            parts.iter().map(|part| self.term(part)).collect()
        };
        Ok(match part {
            Part::Choice(parts) => Term::choice(terms(parts)?),
            Part::AnyOrder(parts) => Term::any_order(terms(parts)?),
            Part::Sequence(parts) => {
                let words = parts.split(|part| matches!(part, Part::Blank));
                let terms = words.filter(|word| !word.is_empty()).map(|word| match word {
                    [only] => self.term(only),
                    pieces => self.each_form(pieces, false),
                });
                Term::sequence(terms.collect::<Result<Vec<_>, _>>()?)
            }
            _ => self.form(std::slice::from_ref(part), false)?,
        })
    }

    fn each_form(&mut self, pieces: &[Part], is_joined: bool) -> Result<Term, String> {
        let forms = template::forms(pieces)?;
        let terms = forms.iter().map(|form| self.form(form, is_joined));
        Ok(Term::choice(terms.collect::<Result<IndexSet<_>, _>>()?))
    }

    /// Parts without a choice. One that `is_joined` to the last may go on in the same word, as in
    /// `{area}light`.
    fn form(&mut self, parts: &[Part], mut is_joined: bool) -> Result<Term, String> {
        let mut terms = Vec::new();
        for part in parts {
            match part {
                Part::Blank => {}
                Part::Text(text) => {
                    for word in words(text) {
                        self.result.weights.note(&word, self.intent);
                        let word_term = Term::literal(&word);
                        let may_be_tight = std::mem::take(&mut is_joined) && !is_sign(&word);
                        let tight = may_be_tight.then(|| word_term.clone().tight());
                        terms.push(Term::choice([word_term].into_iter().chain(tight)));
                    }
                }
                Part::Slot { list, slot } => terms.push(self.slot(list, slot, is_joined)?),
                _ => terms.push(self.term(part)?),
            }
            is_joined = !matches!(part, Part::Blank);
        }
        Ok(Term::sequence(terms))
    }

    fn slot(&mut self, list_name: &str, slot: &str, is_joined: bool) -> Result<Term, String> {
        let (list, mut key) = self.list(list_name).expect("the template's names are checked");
        let body = match list {
            List { values: Some(values), .. } => {
                let named = |fault| format!("the list `{list_name}`, {fault}");
                key = self.values(values, key, is_joined).map_err(named)?;
                Term::name(&key)
            }
            List { range: Some(_), .. } => Term::name("Number"),
            List { wildcard: true, .. } => Term::name("Wildcard"),
            _ => return Err(format!("the list `{list_name}` has no values, range or wildcard")),
        };
        let name = rule_name(format!("Slot {slot:?} from {key}"));
        if self.made.insert(name.clone()) {
            let meaning = Meaning::Slot { name: slot.into(), range: list.range };
            self.result.meanings.insert(name.clone(), meaning);
            self.result.draft.rule(&name, body);
        }
        Ok(Term::name(&name))
    }

    /// The name of a rule for those of `values` that the block's contexts allow.
    fn values(
        &mut self,
        values: &[Listed],
        key: String,
        is_joined: bool,
    ) -> Result<String, String> {
        let key = if is_joined { key + ", joined" } else { key };
        let Block { requires_context, excludes_context, .. } = self.block;
        let has_context =
            |it: &Listed| matches!(it, Listed::Mapped { context, .. } if !context.is_empty());
        let list = match values.iter().any(has_context) {
            true => format!("{key} {requires_context:?} {excludes_context:?}"),
            false => key.clone(),
        };
        let list = rule_name(format!("List {list}"));
        if self.made.insert(list.clone()) {
            let mut allowed = Vec::new();
            for (index, value) in values.iter().enumerate() {
                if !matches!(value, Listed::Mapped { context, .. } if !self.block.allows(context)) {
                    let name = rule_name(format!("Value {index} of {key}"));
                    self.value(value, &name, is_joined)
                        .map_err(|fault| format!("values[{index}], {fault}"))?;
                    allowed.push(Term::name(&name));
                }
            }
            self.result.draft.rule(&list, Term::choice(allowed));
        }
        Ok(list)
    }

    fn value(&mut self, value: &Listed, name: &str, is_joined: bool) -> Result<(), String> {
        if !self.made.insert(name.into()) {
            return Ok(());
        }
        let (template, out, context) = match value {
            Listed::Plain(text) => {
                let is_template = text.contains(['(', '[', '<', '|']);
                (text, (!is_template).then(|| text.as_str().into()), Object::new())
            }
            Listed::Mapped { template, out, context } => (template, out.clone(), context.clone()),
        };
        let intent = self.intent.take();
        for form in template::forms(&[template::parse(template, self)?])? {
            // One long name beats the same words as two short ones, or as the template's own.
            let length = form.iter().filter(|part| matches!(part, Part::Text(_))).count().min(9);
            let term = self.form(&form, is_joined)?.prefer(length.pow(2) as i32);
            self.result.draft.rule(name, term);
        }
        self.intent = intent;
        self.result.meanings.insert(name.into(), Meaning::Value { out, context });
        Ok(())
    }
}

/// Trees give names with their accents composed. In ASCII a name comes back as it was given.
fn rule_name(text: String) -> String {
    text.escape_default().to_string()
}

/// The literals of `text`, in the form that [`Weights`] knows: `Mr.Wi-Fi` is `mr`, `wi`, `-`, `fi`.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for character in text.to_lowercase().replace('’', "'").chars() {
        match character {
            _ if PUNCTUATION.contains(character) => spaced.push(' '),
            '\'' | '_' => spaced.push(character),
            _ if character.is_ascii_punctuation() => spaced.extend([' ', character, ' ']),
            _ => spaced.push(character),
        }
    }
    spaced.split_whitespace().map(String::from).collect()
}

fn is_sign(word: &str) -> bool {
    !word.contains(char::is_alphanumeric)
}
