//! The driver and the search take turns, so that sound text is read once, at the driver's speed.
//!
//! Where the driver stops, its [`Stem`] is cut back to a place before the error. The search goes on
//! from that stack until it is well past the error, and the driver takes the edited tokens and runs on.

use alloc::{vec, vec::Vec};

use super::{
    partial_tree::{Extent, PartialTree},
    problem::Problem,
    search::{
        FAR_TOKENS, Search, indentation,
        stretch::{Ending, Handover, Stretch},
    },
};
use crate::{
    base::Limit,
    driver::stem::{Growth, Stem},
    tables::Role,
    tokens::{InOrder, ListScanner, Place, TokenStream, dynamic::Splits},
    tree::{FlatNode, Tree},
};

/// A place from which the driver has run on by itself.
#[derive(Clone, Copy, Default)]
struct Resumption {
    at: Handover,
    tree: Extent,
    /// How many nodes lie before the stretch that was searched up to here.
    before_stretch: usize,
}

struct Turns<'a, 'input> {
    problem: &'a Problem<'input>,
    tree: PartialTree<'a, 'input>,
    /// Never empty: the first is the start of the input.
    resumptions: Vec<Resumption>,
    /// The text, unless it is split.
    text: Option<Splits<'a>>,
    /// The byte at which its last line starts. Indentation says nothing of what opens there.
    last_line: usize,
}

/// The tree of the input that `stem` is the start of. It is `None` if that takes an edit of what lay
/// long before an error, or if the first fix is one that only the table accepts.
pub fn resume<'input>(
    problem: &Problem<'input>,
    stem: Stem,
) -> Result<Option<Tree<'input>>, Limit> {
    let source = &problem.source;
    let mut turns = Turns {
        problem,
        tree: PartialTree::new(problem, stem),
        resumptions: vec![Resumption::default()],
        text: (!problem.is_split).then(|| Splits::new(source, source.setup.actions())),
        last_line: source.text.trim_end().rfind('\n').unwrap_or(0),
    };
    let mut search = Search::new(problem, problem.growing_budget());
    let mut stretch = turns.stretch_around_error();
    loop {
        let (before, start, mut last) = (turns.tree.extent(), stretch.start, None);
        let is_inside_block = stretch.is_inside_block;
        search.start_at(&turns.tree, stretch);
        let ending = search.run(&mut |fix| {
            last = Some(fix);
            Ok(true)
        })?;
        stretch = match (ending, last) {
            (Ending::Calm(fix, at), _) if turns.tree.grow(&fix)? => {
                let tree = turns.tree.extent();
                turns.resumptions.push(Resumption { at, tree, before_stretch: before.nodes });
                if turns.run_on(at)?.is_accepted {
                    return turns.tree.accept();
                }
                turns.stretch_around_error()
            }
            // The tables leave a choice here, and the plain loop cannot be resumed after one.
            (Ending::Calm(..), _) => {
                turns.tree.cut(before);
                Stretch { start, until: None, is_inside_block }
            }
            (Ending::Unclosed, _) => turns.stretch_of_open_blocks(),
            (_, Some(fix)) => return turns.tree.finish(&fix),
            (_, None) => return Ok(None),
        };
    }
}

impl Turns<'_, '_> {
    /// Lets the driver read the input from `at` on.
    fn run_on(&mut self, at: Handover) -> Result<Growth, Limit> {
        let (source, stem) = (&self.tree.input, &mut self.tree.stem);
        if let Some(text) = &mut self.text {
            text.seek(Place::at(at.offset));
            return stem.grow(source, text);
        }
        let rest = ListScanner::new(&self.problem.lexemes[at.offset as usize..], source.end());
        stem.grow(source, &mut InOrder::new(rest, source, source.settings().min_degree))
    }

    fn last(&self) -> Resumption {
        self.resumptions[self.resumptions.len() - 1]
    }

    /// The tokens of the stem from its node `first` on, each with the number of nodes up to it.
    fn tokens_from(&self, first: usize) -> impl DoubleEndedIterator<Item = (usize, FlatNode)> {
        let nodes = self.tree.stem.nodes.iter().enumerate().skip(first);
        nodes.filter(|(_, node)| node.rule().is_none()).map(|(index, &node)| (index + 1, node))
    }

    /// The end of the stem, in the search's terms.
    fn end_of_stem(&self) -> Handover {
        let Resumption { at, tree, .. } = self.last();
        let count = self.tokens_from(tree.nodes).count();
        let is_counted = self.text.is_none() || count == 0;
        let offset = if is_counted { at.offset + count as u32 } else { self.tree.stem.end() };
        Handover { offset, tokens: at.tokens + count, ..at }
    }

    /// Goes back as far as an opener can be missing, and to the start of the indented block that the
    /// error is in, where a closer can be; but not into the last stretch.
    fn stretch_around_error(&mut self) -> Stretch {
        let (source, first) = (&self.tree.input, self.last().tree.nodes);
        let rest = source.text.get(self.tree.stem.end() as usize..).unwrap_or_default();
        let mut depth =
            indentation(source.text, (source.text.len() - rest.trim_start().len()) as u32);
        let mut has_block_start = false;
        let far_enough = self.tokens_from(first).rev().enumerate().find(|&(passed, (_, token))| {
            let is_enough = passed >= FAR_TOKENS && (has_block_start || depth.is_none());
            let span = token.token_span();
            if let Some(indent) = indentation(source.text, span.start as u32)
                && !span.is_empty()
            {
                has_block_start |= depth.is_some_and(|depth| indent <= depth)
                    && self.problem.role(token.symbol(source)) != Role::Closer;
                depth.get_or_insert(indent);
            }
            is_enough
        });
        let len = far_enough.map_or(first, |(_, (len, _))| len);
        let until = Some(self.end_of_stem().offset);
        let start = self.cut(len);
        let is_inside_block = self.outermost_opener().is_some_and(|at| at < self.last_line);
        Stretch { start, until, is_inside_block }
    }

    /// Goes back to the line that opens the outermost block, and undoes any edits since.
    fn stretch_of_open_blocks(&mut self) -> Stretch {
        let before = self.tree.input.text.get(..self.outermost_opener().unwrap_or(0));
        let line = before.and_then(|text| text.rfind('\n')).unwrap_or(0);
        let before = self.tokens_from(0).rfind(|(_, token)| token.end() as usize <= line);
        let mut len = before.map_or(0, |(len, _)| len);
        while let Some(undone) = self.resumptions.pop_if(|last| last.tree.nodes > len) {
            len = len.min(undone.before_stretch);
        }
        Stretch { start: self.cut(len), until: None, is_inside_block: false }
    }

    /// The byte of the first token that still waits for the rest of its phrase.
    fn outermost_opener(&self) -> Option<usize> {
        let (source, stem) = (&self.tree.input, &self.tree.stem);
        let mut roots = stem.roots().into_iter().map(|root| stem.nodes[root]);
        let open = roots.find(|node| {
            node.rule().is_none() && self.problem.role(node.symbol(source)) != Role::Separator
        })?;
        Some(open.token_span().start)
    }

    /// Cuts the stem after the last token among its first `len` nodes where the search can take over.
    fn cut(&mut self, mut len: usize) -> Handover {
        let (source, last) = (&self.tree.input, self.last().tree);
        let lexer = &source.tables().lexer.dynamic;
        if self.text.is_some() && !lexer.layout_tokens.is_empty() {
            let (mut brackets, mut blocks) = (0u32, 0);
            let tokens = self.tokens_from(last.nodes).take_while(|&(up_to, _)| up_to <= len);
            let outside = tokens.filter(|(_, node)| {
                let (token, layout) =
                    (node.symbol(source), self.problem.layout(node.symbol(source)));
                brackets = brackets.saturating_add_signed(lexer.bracket_change(token));
                blocks += layout.map_or(0, |layout| [0, 1, -1][layout]);
                layout.is_none() && brackets == 0 && blocks == 0
            });
            len = outside.last().map_or(last.nodes, |(up_to, _)| up_to);
        }
        self.tree.cut(Extent { nodes: len, ..last });
        self.end_of_stem()
    }
}
