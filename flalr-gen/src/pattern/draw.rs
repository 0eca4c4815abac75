//! Text that a pattern is likely to match.

use rustc_hash::FxHashMap;

use super::{Node, Pattern};

/// The most turns of a repeat beyond those that it must take.
const EXTRA_TURNS: u32 = 4;

/// Past this length repeats take no extra turns, since nested ones multiply.
const LONG: usize = 32;

/// Past this many steps a draw is given up. Counted repeats within each other can ask for any number.
const MAX_STEPS: usize = 1 << 20;

/// Makes the choices of a draw.
pub trait Dice {
    /// A number below `count`. Small ones make short text.
    fn below(&mut self, count: u32) -> u32;

    /// A character in one of `ranges`.
    fn member(&mut self, ranges: &[(char, char)]) -> Option<char>;
}

/// Text for a pattern, with what its look-arounds want beside it.
#[derive(Clone, Debug, Default)]
pub struct Example {
    /// What should come before.
    pub before: String,
    /// The match.
    pub text: String,
    /// What should follow.
    pub after: String,
}

impl Pattern {
    /// Draws an example. It heeds neither the order of choices nor what look-arounds rule out, so
    /// the caller must try it.
    pub fn draw(&self, dice: &mut impl Dice) -> Option<Example> {
        let (example, groups) = Default::default();
        let mut draw = Draw { dice, example, groups, ahead: String::new(), steps: 0 };
        draw.node(&self.root)?;
        Some(Example { after: draw.ahead.chars().rev().collect(), ..draw.example })
    }
}

struct Draw<'a, D> {
    dice: &'a mut D,
    example: Example,
    groups: FxHashMap<u32, String>,
    /// What a look-ahead wants next, last character first.
    ahead: String,
    steps: usize,
}

impl<D: Dice> Draw<'_, D> {
    fn node(&mut self, node: &Node) -> Option<()> {
        self.steps = Some(self.steps + 1).filter(|&steps| steps < MAX_STEPS)?;
        let start = self.example.text.len();
        match node {
            Node::Class(class) => {
                let ranges: Vec<_> = class.iter().map(|it| (it.start(), it.end())).collect();
                let is_member = |it: &char| ranges.iter().any(|&(a, b)| (a..=b).contains(it));
                let character = match (self.ahead.pop().filter(is_member), &ranges[..]) {
                    (Some(wanted), _) => wanted,
                    (_, &[(only, last)]) if only == last => only,
                    _ => self.dice.member(&ranges)?,
                };
                self.example.text.push(character);
            }
            Node::Sequence(parts) => parts.iter().try_for_each(|part| self.node(part))?,
            Node::Choice(branches) => {
                let branch = self.dice.below(branches.len() as u32);
                self.node(&branches[branch as usize])?;
            }
            Node::Repeat(repeat, body) => {
                let extra = if start.max(self.steps / 8) < LONG { EXTRA_TURNS } else { 0 };
                let extra = extra.min(repeat.max.unwrap_or(u32::MAX) - repeat.min);
                (0..repeat.min + self.dice.below(extra + 1)).try_for_each(|_| self.node(body))?;
            }
            Node::Group(number, body) => {
                self.node(body)?;
                self.groups.insert(*number, self.example.text[start..].into());
            }
            Node::Backreference(reference) => {
                let text = self.groups.get(&reference.group)?;
                text.chars().for_each(|_| _ = self.ahead.pop());
                self.example.text.push_str(text);
                self.steps += text.len();
            }
            Node::Look(look, _) if look.is_negated => {}
            Node::Look(look, body) => {
                let ahead = std::mem::take(&mut self.ahead);
                self.node(body)?;
                let seen = self.example.text.split_off(start);
                self.ahead = if look.is_behind { ahead } else { seen.chars().rev().collect() };
                if look.is_behind && start == 0 {
                    self.example.before = seen;
                }
            }
            Node::Atomic(body) => self.node(body)?,
            Node::Nested(delimiters) => {
                self.node(&delimiters[0])?;
                for _ in 0..self.dice.below(EXTRA_TURNS + 1) {
                    self.example.text.push(self.dice.member(&[('a', 'z')])?);
                }
                self.node(&delimiters[1])?;
            }
        }
        Some(())
    }
}
