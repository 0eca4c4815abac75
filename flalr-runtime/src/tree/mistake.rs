//! Why a tree's degree is below 1.

use alloc::{
    collections::BinaryHeap,
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};
use core::{fmt, ops::Range};

use super::{Label, Node, Rule, Tree, flat};
use crate::{
    base::{Diagnostic, EditKind, quoted::Quoted},
    source::Setup,
    tables::{Reading, Run},
};

/// One use of a rule or token whose degree is below 1, or one edit of a recovered tree. It does not
/// borrow from its tree.
///
/// `Display` writes its message, or names the rule or token if the grammar gives none.
///
/// ```
/// let rules = r#"E -> E "+" E | "n" | "(" E ")" | "(" E [0.4, "unclosed"];"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// let mistake = &parser.parse_best("n + (n")?.mistakes()[0];
/// assert_eq!((mistake.span(), mistake.degree()), (4..6, 0.4));
/// assert_eq!(mistake.to_string(), "unclosed");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Mistake {
    setup: Setup,
    span: Range<usize>,
    degree: f64,
    message: Run,
    /// What is said of a typo or an edit, which the grammar has no words for.
    own_message: Option<String>,
    edit_kind: Option<EditKind>,
    /// The name of the token, or of the nearest phrase that the tree shows.
    symbol: Option<u32>,
    rule: Option<u32>,
}

impl Mistake {
    /// The bytes of the phrase or token.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The degree of the rule or token.
    pub fn degree(&self) -> f64 {
        self.degree
    }

    /// The message that the grammar gives beside that degree; for a typo, one that names the word
    /// that was meant; for an edit, one that says what was expected or found.
    pub fn message(&self) -> Option<&str> {
        self.own_message.as_deref().or(self.setup.tables().grammar.message(self.message))
    }

    /// The name of the token or phrase. For a rule in a group it is that of the phrase around the
    /// group, and for skipped text it is `%skip`.
    pub fn symbol(&self) -> &str {
        self.symbol.map_or("%skip", |symbol| self.setup.tables().grammar.name(symbol))
    }

    /// What recovery did here, unless the grammar foresaw the mistake. A `!` that covers text is
    /// one replacement, whose degree is that of all its edits.
    pub fn edit_kind(&self) -> Option<EditKind> {
        self.edit_kind
    }

    /// Its message with the line that it is about. `text` is the tree's input.
    pub fn diagnostic<'a>(&self, text: &'a str) -> Diagnostic<'a> {
        Diagnostic::new(self.to_string(), text, Some(self.span()))
    }

    /// The rule, unless the mistake is in a token or in skipped text.
    pub fn rule(&self) -> Option<Rule<'_>> {
        self.rule.map(|rule| Rule::new(&self.setup.tables().grammar, rule))
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.message(), self.rule()) {
            (Some(message), _) => f.write_str(message),
            (None, Some(rule)) => write!(f, "{rule}"),
            (None, None) if self.symbol.is_none() => f.write_str("skipped"),
            (None, None) => write!(f, "read as {}", self.symbol()),
        }
    }
}

impl fmt::Debug for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} [{}] {self}", self.span, self.degree)
    }
}

impl PartialEq for Mistake {
    fn eq(&self, other: &Self) -> bool {
        (&self.span, self.degree, self.rule, self.symbol(), self.message())
            == (&other.span, other.degree, other.rule, other.symbol(), other.message())
    }
}

pub(super) fn collect(tree: &Tree<'_>) -> Vec<Mistake> {
    let source = tree.source();
    let mut mistakes = Vec::new();
    let mut note = |span, degree, message: Run, reading: Option<u32>, symbol, rule| {
        let mend = reading.and_then(|reading| source.mend(reading));
        if degree < 1.0 || mend.is_some() {
            let is_typo = reading.is_some_and(|reading| source.reading(reading).is_typo);
            let meant = source.grammar().message(message).filter(|_| is_typo);
            let own_message = (mend.map(|mend| mend.message.clone()))
                .or_else(|| meant.map(|word| format!("a typo for {}", Quoted(word))));
            let (setup, edit_kind) = (source.setup.clone(), mend.map(|mend| mend.kind));
            mistakes.push(Mistake {
                setup,
                span,
                degree,
                message,
                own_message,
                edit_kind,
                symbol,
                rule,
            });
        }
    };
    // Long input has few mistakes, so only the paths to them are walked.
    let graded = Vec::from_iter(flat::graded(tree.nodes(), source).map(|(index, _)| index));
    let mut edits = source.own_readings.iter().rev().take(source.mends.len());
    let has_free_edit = edits.any(|reading| reading.degree == 1.0);
    let has_mistake = |node: &Node<'_, '_>| {
        let subtree = node.subtree();
        let next = graded.partition_point(|&index| index < subtree.start);
        has_free_edit || graded.get(next).is_some_and(|index| subtree.contains(index))
    };
    let mut waiting = vec![(tree.root(), None)];
    while let Some((node, shown)) = waiting.pop() {
        match node.flat().label() {
            Label::Token(number) => {
                let Reading { token, degree, message, .. } = source.reading(number);
                note(node.span(), degree, message, Some(number), Some(token), None);
            }
            Label::Rule(index) => {
                let rule = source.grammar().rules.get(index);
                let symbol = shown.filter(|_| node.is_hidden()).or(Some(rule.lhs));
                note(node.span(), rule.degree, rule.message, None, symbol, Some(index));
                let children = node.all_children_backwards().filter(has_mistake);
                waiting.extend(children.map(|child| (child, symbol)));
            }
            Label::Vertex(_) => {}
        }
    }
    for skip in &source.skipped {
        let (reading, span) =
            (source.reading(skip.reading), skip.start as usize..skip.end as usize);
        note(span, reading.degree, reading.message, Some(skip.reading), None, None);
    }
    in_order_of_spans(mistakes)
}

/// A stable sort. Every parser with actions contains it, and the standard one is several times as
/// much code as a heap.
fn in_order_of_spans(mistakes: Vec<Mistake>) -> Vec<Mistake> {
    let key = |mistake: &Mistake| (mistake.span.start, mistake.span.end);
    if mistakes.is_sorted_by_key(key) {
        return mistakes;
    }
    let order: BinaryHeap<_> = mistakes.iter().map(key).zip(0..mistakes.len()).collect();
    order.into_sorted_vec().into_iter().map(|(_, index)| mistakes[index].clone()).collect()
}
