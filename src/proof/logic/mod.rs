//! Deciding what is possible in a [`graph`] of gates. It knows nothing of Z80s or sines.
//!
//! A question goes first to the [`patterns`]. If none of them shows it possible, the nodes that
//! it depends on are *swept*: each is merged with any earlier one that the [`solver`] proves equal
//! to it. Two circuits that do the same sum thus fall together from their inputs up, by small
//! steps, and little is left of the question itself.

pub mod graph;
mod patterns;
mod solver;
mod window;
mod words;

use std::sync::Arc;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use graph::{Graph, Wire};
use patterns::Patterns;
pub use patterns::{Pattern, SHEET};
use solver::{Answer, Solver, dimacs};
pub use words::constant;

/// The most conflicts spent on two nodes that may be equal, on a branch, and on a fact or a window.
const FOR_A_PAIR: u64 = 1000;
const FOR_A_BRANCH: u64 = 10_000;
const FOR_A_FACT: u64 = 50_000;
/// The most nodes that a new one is compared with.
const MAX_ALIKE: usize = 1000;
/// The solver slows as it fills, so it starts afresh after this many questions. While sweeping it
/// is kept for longer, since those have much in common.
const QUESTIONS: u32 = 20;
const QUESTIONS_WHILE_SWEEPING: u32 = 300;

/// What all the reasoning in a run has in common.
pub struct Terms {
    pub deadline: Instant,
    /// Is given each problem that the solver finds unsatisfiable, in the DIMACS format.
    pub export: Option<Box<dyn Fn(String) + Send + Sync>>,
}

impl Terms {
    pub fn is_late(&self) -> bool {
        Instant::now() > self.deadline
    }
}

#[derive(Clone, Copy)]
pub enum Possible {
    No,
    /// Its values must be read before the next question.
    Yes(Pattern),
    Unknown,
}

pub struct Logic {
    pub graph: Graph,
    pub terms: Arc<Terms>,
    patterns: Patterns,
    /// Only patterns in which these are 1 count.
    assumptions: Vec<Wire>,
    /// Wires that are proved to be 1, and that later proofs may need.
    facts: Vec<Wire>,
    suggested: FxHashSet<Wire>,
    /// With how many questions it has been asked.
    solver: Option<(Solver, u32)>,
    most_questions: u32,
    impossible: FxHashSet<Vec<Wire>>,
    /// `None` where the questions are so shallow that sweeping would not pay.
    swept: Option<Swept>,
}

#[derive(Default)]
struct Swept {
    /// What each node that has been swept is equal to.
    equals: FxHashMap<usize, Wire>,
    /// Those that are equal to no earlier one, by their signatures.
    distinct: FxHashMap<u64, Vec<Wire>>,
}

impl Logic {
    /// With so many sheets of patterns.
    pub fn new(terms: Arc<Terms>, sheets: usize) -> Self {
        Self {
            graph: Graph::default(),
            terms,
            patterns: Patterns::new(sheets),
            assumptions: Vec::new(),
            facts: Vec::new(),
            suggested: FxHashSet::default(),
            solver: None,
            most_questions: QUESTIONS,
            impossible: FxHashSet::default(),
            swept: None,
        }
    }

    /// `count` free wires, which `draw` gives likely values for each pattern.
    pub fn inputs(&mut self, count: usize, draw: impl FnMut(usize) -> u64) -> Vec<Wire> {
        self.patterns.inputs(&mut self.graph, count, draw)
    }

    /// From here on, only what is possible with `wire` being 1 is possible. It comes before any
    /// sweeping.
    pub fn assume(&mut self, wire: Wire) {
        self.patterns.catch_up(&self.graph);
        self.patterns.assume(wire);
        self.assumptions.push(wire);
        self.solver = None;
    }

    pub fn start_sweeping(&mut self) {
        self.swept = Some(Swept::default());
        self.most_questions = QUESTIONS_WHILE_SWEEPING;
        self.simplest(Wire::ZERO);
    }

    /// Tries hard to prove that `wire` is 1, and if it is, keeps that for later proofs.
    pub fn suggest(&mut self, wire: Wire) {
        let node = wire.node();
        let inputs = self.graph.gates[node].inputs().to_vec();
        let simplest =
            FxHashMap::from_iter(inputs.into_iter().map(|input| (input, self.simplest(input))));
        let fact =
            self.graph.remade(node, |input| simplest[&input]).inverted_if(wire.is_inverted());
        if fact == Wire::ONE || !self.suggested.insert(fact) || self.seen(&[!fact]).is_some() {
            return;
        }
        if matches!(self.solve(&[!fact], FOR_A_FACT), Possible::No) {
            self.facts.push(fact);
            self.solver = None;
        }
    }

    /// The value that `wire` has wherever `given` is 1, if that is soon proved.
    pub fn decided(&mut self, given: Wire, wire: Wire) -> Option<bool> {
        let mut is_never = |wire| matches!(self.ask(&[given, wire], FOR_A_BRANCH), Possible::No);
        wire.known()
            .or_else(|| [false, true].into_iter().find(|&value| is_never(wire.inverted_if(value))))
    }

    /// Whether all of `wires` can be 1 at once. It is unknown only when time has run out.
    pub fn possible(&mut self, wires: &[Wire]) -> Possible {
        self.ask(wires, u64::MAX)
    }

    /// The same, as far as the patterns can tell.
    pub fn seen(&mut self, wires: &[Wire]) -> Option<Pattern> {
        self.patterns.catch_up(&self.graph);
        self.patterns.find(wires)
    }

    /// The same, preferring a pattern that was drawn to one that the solver had to find.
    pub fn usual(&mut self, wires: &[Wire]) -> Option<Pattern> {
        self.patterns.catch_up(&self.graph);
        self.patterns.matching(wires).next()
    }

    /// The integer that `wires` spell in a pattern.
    pub fn value(&mut self, wires: &[Wire], pattern: Pattern) -> u64 {
        self.patterns.catch_up(&self.graph);
        wires
            .iter()
            .rev()
            .fold(0, |value, &wire| value << 1 | u64::from(self.patterns.value(wire, pattern)))
    }

    fn ask(&mut self, wires: &[Wire], conflicts: u64) -> Possible {
        if wires.contains(&Wire::ZERO) || self.impossible.contains(wires) {
            return Possible::No;
        } else if let Some(pattern) = self.seen(wires) {
            return Possible::Yes(pattern);
        }
        let simplest = Vec::from_iter(wires.iter().map(|&wire| self.simplest(wire)));
        let answer = match self.seen(&simplest) {
            _ if simplest.contains(&Wire::ZERO) => Possible::No,
            Some(pattern) => Possible::Yes(pattern),
            None => self.solve(&simplest, conflicts),
        };
        self.impossible.extend(matches!(answer, Possible::No).then(|| wires.to_vec()));
        answer
    }

    /// The earliest wire that is known to be equal to `wire`, once all behind it has been swept.
    pub fn simplest(&mut self, wire: Wire) -> Wire {
        let Some(mut swept) = self.swept.take() else { return wire };
        let equal =
            |swept: &Swept, wire: Wire| swept.equals[&wire.node()].inverted_if(wire.is_inverted());
        for node in self.graph.cone(&[wire], |node| swept.equals.contains_key(&node)) {
            let remade = self.graph.remade(node, |input| equal(&swept, input));
            if !swept.equals.contains_key(&remade.node()) {
                let earlier = self.earlier_equal(remade.node(), &mut swept.distinct);
                swept.equals.insert(remade.node(), earlier);
            }
            swept.equals.insert(node, equal(&swept, remade));
        }
        let simplest = equal(&swept, wire);
        self.swept = Some(swept);
        simplest
    }

    fn earlier_equal(&mut self, node: usize, distinct: &mut FxHashMap<u64, Vec<Wire>>) -> Wire {
        self.patterns.catch_up(&self.graph);
        let (wire, signature) = self.patterns.signature(node);
        let alike = distinct.entry(signature).or_default();
        let count = if self.terms.is_late() { 0 } else { MAX_ALIKE };
        for &other in alike.iter().take(count) {
            let differences = [[wire, !other], [!wire, other]];
            if differences.iter().any(|wires| self.patterns.find(wires).is_some()) {
                continue;
            }
            let mut answers = differences.iter().map(|wires| self.solve(wires, FOR_A_PAIR));
            match answers.find(|answer| !matches!(answer, Possible::No)) {
                None => return other.inverted_if(wire.is_inverted()),
                Some(Possible::Unknown) => break,
                Some(_) => {}
            }
        }
        alike.push(wire);
        Wire::of(node)
    }

    fn solve(&mut self, wires: &[Wire], conflicts: u64) -> Possible {
        if wires.contains(&Wire::ZERO) {
            return Possible::No;
        } else if self.terms.is_late() {
            return Possible::Unknown;
        } else if self.is_impossible_nearby(wires, conflicts.min(FOR_A_FACT)) {
            return Possible::No;
        }

        let givens = [&self.assumptions[..], &self.facts].concat();
        self.solver.take_if(|(_, questions)| *questions >= self.most_questions);
        let (solver, questions) = self.solver.get_or_insert_with(|| {
            let mut solver = Solver::new();
            solver.define(&self.graph, &self.graph.cone(&givens, |_| false));
            givens.iter().for_each(|&given| solver.require(&[given]));
            (solver, 0)
        });
        *questions += 1;
        solver.define(&self.graph, &self.graph.cone(wires, |node| solver.has(node)));
        match solver.solve(wires, conflicts, self.terms.deadline) {
            Answer::Satisfiable => Possible::Yes(self.patterns.learn(
                &self.graph,
                &solver.solution(&self.graph),
                &self.assumptions,
            )),
            Answer::Unsatisfiable => {
                let all = [wires, &givens].concat();
                self.export(|| self.graph.cone(&all, |_| false), &all);
                Possible::No
            }
            Answer::Unknown => Possible::Unknown,
        }
    }

    fn export(&self, nodes: impl FnOnce() -> Vec<usize>, wires: &[Wire]) {
        if let Some(export) = &self.terms.export {
            export(dimacs(&self.graph, &nodes(), wires));
        }
    }
}
