//! The least solution of `x = f(x)`, where `f` is polynomial with no negative coefficient.
//!
//! The total weight of all derivations is such a solution, in a cyclic forest and in a grammar
//! alike. The system is cut into strongly connected components, and each is solved after those
//! that it depends on (Etessami and Yannakakis, "Recursive Markov chains").

mod linear;
mod newton;

use alloc::{vec, vec::Vec};

use super::{
    order::Order,
    sppf::{Packing, Sppf, VertexId},
};
use crate::{
    base::real::Real,
    tables::{NONE, Run},
};

/// A system of equations, one for each variable, whose right sides are sums of terms.
#[derive(Clone, Debug)]
pub struct Equations {
    /// The caller's variables. Those after them stand for products, so no term has three factors.
    declared: usize,
    variables: usize,
    terms: Vec<Term>,
}

#[derive(Clone, Copy, Debug)]
struct Term {
    variable: u32,
    coefficient: Real,
    /// Variables, then [`NONE`] for each that is missing.
    factors: [u32; 2],
}

impl Term {
    fn factors(&self) -> impl Iterator<Item = usize> + use<> {
        self.factors.into_iter().filter(|&factor| factor != NONE).map(|factor| factor as usize)
    }

    fn value(&self, values: &[Real]) -> Real {
        self.factors().fold(self.coefficient, |product, factor| product * values[factor])
    }
}

impl Equations {
    /// The system in which each of `variables` equals zero.
    pub fn new(variables: usize) -> Self {
        Self { declared: variables, variables, terms: Vec::new() }
    }

    /// Adds `coefficient` times the product of `factors` to the right side of `variable`.
    pub fn add_term(&mut self, mut variable: u32, mut coefficient: Real, mut factors: &[u32]) {
        if coefficient == Real::ZERO {
            return;
        }
        while factors.len() > 2 {
            let rest = self.variables as u32;
            self.variables += 1;
            self.terms.push(Term { variable, coefficient, factors: [factors[0], rest] });
            (variable, coefficient, factors) = (rest, Real::ONE, &factors[1..]);
        }
        let factors = [0, 1].map(|index| factors.get(index).copied().unwrap_or(NONE));
        self.terms.push(Term { variable, coefficient, factors });
    }

    /// The least value of each variable: [`Real::INFINITE`] where the sum diverges.
    pub fn solve(mut self) -> Vec<Real> {
        // What is zero is dropped, so that in each component everything depends on everything.
        let mut values = self.first_derivations();
        self.terms.retain(|term| term.value(&values) != Real::ZERO);
        self.terms.sort_by_key(|term| term.variable);

        let graph = self.dependencies();
        let order = Order::new(&graph, VertexId(self.variables as u32));
        let terms_of = |variable: u32| {
            let Run { start, len } = graph.vertices[VertexId(variable)].packings;
            &self.terms[start as usize..][..len as usize]
        };
        let mut cycles = order.cycles.iter().peekable();
        let mut position = 0;
        // The last vertex is the root.
        while position + 1 < order.vertices.len() {
            if let Some(cycle) = cycles.next_if(|cycle| cycle.start == position) {
                let members = order.vertices[cycle.clone()].iter().map(|vertex| vertex.0);
                solve_component(members.collect(), terms_of, &mut values);
                position = cycle.end;
            } else {
                let VertexId(variable) = order.vertices[position];
                values[variable as usize] = sum(terms_of(variable), &|term| term.value(&values));
                position += 1;
            }
        }
        values.truncate(self.declared);
        values
    }

    /// The weight of one derivation of each variable, or zero if it has none.
    fn first_derivations(&self) -> Vec<Real> {
        let mut uses: Vec<(usize, &Term)> = Vec::new();
        for term in &self.terms {
            uses.extend(term.factors().map(|factor| (factor, term)));
        }
        uses.sort_by_key(|&(factor, _)| factor);
        let mut values = vec![Real::ZERO; self.variables];
        let mut offers: Vec<&Term> = self.terms.iter().filter(|t| t.factors[0] == NONE).collect();
        let mut next = 0;
        while let Some(term) = offers.get(next) {
            next += 1;
            let (variable, value) = (term.variable as usize, term.value(&values));
            if values[variable] == Real::ZERO && value != Real::ZERO {
                values[variable] = value;
                let uses = &uses[uses.partition_point(|&(factor, _)| factor < variable)..];
                offers.extend(uses.iter().take_while(|pair| pair.0 == variable).map(|pair| pair.1));
            }
        }
        values
    }

    /// The system as a forest: a vertex for each variable, a packing for each term, and last a
    /// root above every variable that has a term.
    fn dependencies(&self) -> Sppf {
        let packing = |[first, rest]: [u32; 2]| Packing::tail(VertexId(first), VertexId(rest));
        let mut graph = Sppf::default();
        graph.packings.extend(self.terms.iter().map(|term| packing(term.factors)));
        let mut start = 0;
        for variable in 0..self.variables as u32 {
            let len = self.terms[start..].iter().take_while(|t| t.variable == variable).count();
            graph.add_vertex(Run { start: start as u32, len: len as u32 }, 0);
            graph.packings.push(packing([if len == 0 { NONE } else { variable }, NONE]));
            start += len;
        }
        graph.packings.push(packing([NONE; 2]));
        graph.add_vertex(Run { start: start as u32, len: self.variables as u32 + 1 }, 0);
        graph
    }
}

/// Replaces the values of `members`, which are lower bounds, by their solution.
fn solve_component<'a>(
    mut members: Vec<u32>,
    terms_of: impl Fn(u32) -> &'a [Term],
    values: &mut [Real],
) {
    members.sort_unstable();
    let localize = |term: &Term| {
        let mut local = Term { factors: [NONE; 2], ..*term };
        for factor in term.factors() {
            match members.binary_search(&(factor as u32)) {
                Ok(index) => local.factors = [index as u32, local.factors[0]],
                Err(_) => local.coefficient = local.coefficient * values[factor],
            }
        }
        local
    };
    let sides: Vec<Vec<Term>> =
        members.iter().map(|&member| terms_of(member).iter().map(localize).collect()).collect();
    let bounds = members.iter().map(|&member| values[member as usize]).collect();
    let solution = newton::solve(&sides, bounds);
    for (index, member) in members.into_iter().enumerate() {
        values[member as usize] = solution.as_ref().map_or(Real::INFINITE, |all| all[index]);
    }
}

/// Adds by halves, so that rounding grows with the logarithm of the number of parts.
fn sum<T>(parts: &[T], value: &impl Fn(&T) -> Real) -> Real {
    if parts.len() <= 8 {
        return parts.iter().fold(Real::ZERO, |total, part| total + value(part));
    }
    let (left, right) = parts.split_at(parts.len() / 2);
    sum(left, value) + sum(right, value)
}
