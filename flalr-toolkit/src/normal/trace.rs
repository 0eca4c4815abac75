//! The user's rules that a rule of a normal form stands for.
//!
//! A tree in postorder is a string: `A -> X Y` writes what `X` and `Y` write, and then itself. So
//! a rule made from several needs only to know what to write before its children and after them.

use flalr_gen::ir::{Cfg, RuleId};

/// A string of the user's rules. The default is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Trace(u32);

/// What a rule writes around its children.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Frame {
    pub before: Trace,
    pub after: Trace,
}

/// What a [`Trace`] is made of.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Piece {
    Empty,
    Rule(RuleId),
    Pair(Trace, Trace),
}

/// All traces, with their parts shared: an empty phrase can have exponentially many nodes.
pub(crate) struct Traces {
    pieces: Vec<Piece>,
    lens: Vec<usize>,
}

impl Traces {
    pub fn new() -> Self {
        Self { pieces: vec![Piece::Empty], lens: vec![0] }
    }

    pub fn piece(&self, trace: Trace) -> Piece {
        self.pieces[trace.0 as usize]
    }

    /// How many rules `trace` has.
    pub fn len(&self, trace: Trace) -> usize {
        self.lens[trace.0 as usize]
    }

    pub fn rule(&mut self, rule: RuleId) -> Trace {
        self.add(Piece::Rule(rule), 1)
    }

    pub fn join(&mut self, first: Trace, second: Trace) -> Trace {
        match (first, second) {
            (Trace(0), only) | (only, Trace(0)) => only,
            _ => self
                .add(Piece::Pair(first, second), self.len(first).saturating_add(self.len(second))),
        }
    }

    /// The frame that writes `outer` around `inner`.
    pub fn nest(&mut self, outer: Frame, inner: Frame) -> Frame {
        let before = self.join(outer.before, inner.before);
        Frame { before, after: self.join(inner.after, outer.after) }
    }

    /// Looks up the weakest rule with a message in any trace.
    pub fn messengers<'a>(&self, cfg: &'a Cfg) -> impl Fn(&[Trace]) -> Option<RuleId> + use<'a> {
        let weakest = |known: &[Option<RuleId>], traces: &[Trace]| {
            let rules = traces.iter().filter_map(|trace| known[trace.0 as usize]);
            rules.min_by(|&a, &b| cfg.rules[a].degree.total_cmp(&cfg.rules[b].degree))
        };
        let mut known = Vec::with_capacity(self.pieces.len());
        for piece in &self.pieces {
            known.push(match *piece {
                Piece::Empty => None,
                Piece::Rule(rule) => cfg.rules[rule].message.as_ref().map(|_| rule),
                Piece::Pair(first, second) => weakest(&known, &[first, second]),
            });
        }
        move |traces| weakest(&known, traces)
    }

    fn add(&mut self, piece: Piece, len: usize) -> Trace {
        self.lens.push(len);
        self.pieces.push(piece);
        Trace(self.pieces.len() as u32 - 1)
    }
}
