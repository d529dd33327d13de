//! Deciding what is possible in a [`graph`] of logic gates. Nothing here knows of Z80s or sines.
//!
//! Every question asks whether some wires can all be 1 at once. It goes first to the [`patterns`],
//! which are sample values of the graph's inputs. If no pattern shows it to be possible, the nodes
//! that it depends on are simplified by a [`sweep`], and what is left goes to the [`solver`].

pub mod graph;
mod patterns;
mod shapes;
mod solver;
mod sweep;
mod window;
mod words;

use std::sync::Arc;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use graph::{Graph, Wire};
use patterns::Patterns;
pub use patterns::{Pattern, SHEET};
pub use shapes::Shapes;
use solver::{Answer, Solver, dimacs};
use sweep::Swept;
pub use words::constant;

/// The solver's effort is counted in conflicts. It may spend this many on whether a branch can go
/// both ways, and on a suggested fact or a window.
const FOR_A_BRANCH: u64 = 10_000;
const FOR_A_FACT: u64 = 50_000;
/// The solver slows as it fills, so it starts afresh after this many questions. It is kept for
/// longer in a graph that is swept, because the questions there have much in common.
const QUESTIONS: u32 = 20;
const QUESTIONS_WHILE_SWEEPING: u32 = 300;

/// The terms on which all the reasoning in a run is done.
pub struct Terms {
    pub deadline: Instant,
    /// Says whether the user has asked the run to stop.
    pub is_interrupted: Box<dyn Fn() -> bool + Send + Sync>,
    /// Receives each problem that the solver finds unsatisfiable, in the DIMACS format.
    pub export: Option<Box<dyn Fn(String) + Send + Sync>>,
    pub shapes: Shapes,
}

impl Terms {
    /// Whether it is time to give up.
    pub fn is_over(&self) -> bool {
        Instant::now() > self.deadline || (self.is_interrupted)()
    }
}

/// The answer to a question.
#[derive(Clone, Copy)]
pub enum Possible {
    /// It is proved impossible.
    No,
    /// This pattern shows it. The pattern must be read before the next question is asked.
    Yes(Pattern),
    /// The solver gave up.
    Unknown,
}

pub struct Logic {
    pub graph: Graph,
    pub terms: Arc<Terms>,
    patterns: Patterns,
    /// Wires that are taken to be 1. Every answer is about the inputs for which they are.
    assumptions: Vec<Wire>,
    /// Wires that are proved to be 1, and that later proofs may need.
    facts: Vec<Wire>,
    suggested: FxHashSet<Wire>,
    /// The solver, and how many questions it has been asked.
    solver: Option<(Solver, u32)>,
    /// The questions that have been answered with a no.
    impossible: FxHashSet<Vec<Wire>>,
    /// What [`Self::decided`] has said. It says the same again, so like runs make like gates.
    decisions: FxHashMap<[Wire; 2], Option<bool>>,
    /// How many conflicts the solver may spend on each of those questions.
    pub effort_for_a_branch: u64,
    /// Sweeping pays only where two circuits are built differently and are deep.
    pub is_sweeping: bool,
    swept: Swept,
}

impl Logic {
    /// An empty graph, with so many sheets of patterns.
    pub fn new(terms: Arc<Terms>, sheets: usize) -> Self {
        Self {
            graph: Graph::default(),
            terms,
            patterns: Patterns::new(sheets),
            assumptions: Vec::new(),
            facts: Vec::new(),
            suggested: FxHashSet::default(),
            solver: None,
            impossible: FxHashSet::default(),
            decisions: FxHashMap::default(),
            effort_for_a_branch: FOR_A_BRANCH,
            is_sweeping: false,
            swept: Swept::default(),
        }
    }

    #[cfg(test)]
    pub fn set_terms(&mut self, terms: Arc<Terms>) {
        (self.terms, self.solver) = (terms, None);
        self.decisions.clear();
    }

    /// Makes `count` free wires. Their values in each pattern are the bits that `draw` gives for it.
    pub fn inputs(&mut self, count: usize, draw: impl FnMut(usize) -> u64) -> Vec<Wire> {
        self.patterns.inputs(&mut self.graph, count, draw)
    }

    /// Takes `wire` to be 1 in every later question. A sweep is slow to profit from this
    /// unless it comes first.
    pub fn assume(&mut self, wire: Wire) {
        self.patterns.catch_up(&self.graph);
        self.patterns.assume(wire);
        self.assumptions.push(wire);
        self.solver = None;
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

    /// The one value that `wire` has wherever `given` is 1, if that is proved with little effort.
    pub fn decided(&mut self, given: Wire, wire: Wire) -> Option<bool> {
        if let Some(answer) = wire.known().map(Some).or(self.decisions.get(&[given, wire]).copied())
        {
            return answer;
        }
        let effort = self.effort_for_a_branch;
        let mut is_never = |wire| matches!(self.ask(&[given, wire], effort), Possible::No);
        let answer = [false, true].into_iter().find(|&value| is_never(wire.inverted_if(value)));
        self.decisions.insert([given, wire], answer);
        answer
    }

    /// Whether all of `wires` can be 1 at once. It is unknown only when time has run out.
    pub fn possible(&mut self, wires: &[Wire]) -> Possible {
        self.ask(wires, u64::MAX)
    }

    /// A pattern in which all of `wires` are 1, if there already is one.
    pub fn seen(&mut self, wires: &[Wire]) -> Option<Pattern> {
        self.patterns.catch_up(&self.graph);
        self.patterns.find(wires)
    }

    /// Like [`Self::seen`], but it prefers a drawn pattern to one that the solver had to find.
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

    fn solve(&mut self, wires: &[Wire], conflicts: u64) -> Possible {
        if wires.contains(&Wire::ZERO) {
            return Possible::No;
        } else if self.terms.is_over() {
            return Possible::Unknown;
        }
        self.patterns.catch_up(&self.graph);
        if self.is_impossible_nearby(wires, conflicts.min(FOR_A_FACT)) {
            return Possible::No;
        }

        let givens = [&self.assumptions[..], &self.facts].concat();
        let most = if self.is_sweeping { QUESTIONS_WHILE_SWEEPING } else { QUESTIONS };
        self.solver.take_if(|(_, questions)| *questions >= most);
        let (solver, questions) = self.solver.get_or_insert_with(|| {
            let mut solver = Solver::new(self.terms.clone());
            solver.define(&self.graph, &self.graph.cone(&givens, |_| false));
            givens.iter().for_each(|&given| solver.require(&[given]));
            (solver, 0)
        });
        *questions += 1;
        solver.define(&self.graph, &self.graph.cone(wires, |node| solver.has(node)));
        match solver.solve(wires, conflicts) {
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
