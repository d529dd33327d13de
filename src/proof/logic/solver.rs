//! The SAT solver, and the clauses that describe the graph's gates to it.

use std::fmt::Write;
use std::sync::Arc;

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use super::Terms;
use super::graph::{Gate, Graph, Wire};

pub enum Answer {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

pub struct Solver {
    solver: batsat::Solver<Patience>,
    /// Each node's variable, and whether its gate has been added. Until then, the variable is free.
    variables: FxHashMap<usize, (Lit, bool)>,
    clause: Vec<Lit>,
}

/// When the solver is to give up.
struct Patience {
    conflicts: u64,
    terms: Arc<Terms>,
}

impl Callbacks for Patience {
    fn on_new_clause(&mut self, _: &[Lit], _: ClauseKind) {
        self.conflicts = self.conflicts.saturating_sub(1);
        if self.conflicts.is_multiple_of(256) && self.terms.is_over() {
            self.conflicts = 0;
        }
    }

    fn stop(&self) -> bool {
        self.conflicts == 0
    }
}

impl Solver {
    pub fn new(terms: Arc<Terms>) -> Self {
        let solver = batsat::Solver::new(SolverOpts::default(), Patience { conflicts: 0, terms });
        let mut solver = Self { solver, variables: FxHashMap::default(), clause: Vec::new() };
        solver.require(&[Wire::ONE]);
        solver
    }

    /// Whether the gate of `node` has been added.
    pub fn has(&self, node: usize) -> bool {
        self.variables.get(&node).is_some_and(|&(_, is_defined)| is_defined)
    }

    /// Adds the gates of these `nodes`.
    pub fn define(&mut self, graph: &Graph, nodes: &[usize]) {
        for &node in nodes {
            let literal = self.literal(Wire::of(node));
            self.variables.insert(node, (literal, true));
            clauses(graph, node, |clause| self.require(clause));
        }
    }

    /// Adds the clause that at least one of `wires` is 1.
    pub fn require(&mut self, wires: &[Wire]) {
        let mut clause = std::mem::take(&mut self.clause);
        clause.clear();
        clause.extend(wires.iter().map(|&wire| self.literal(wire)));
        self.solver.add_clause_reuse(&mut clause);
        self.clause = clause;
    }

    /// Whether all of `wires` can be 1, if that is found within so many `conflicts`.
    pub fn solve(&mut self, wires: &[Wire], conflicts: u64) -> Answer {
        let literals = Vec::from_iter(wires.iter().map(|&wire| self.literal(wire)));
        self.solver.cb_mut().conflicts = conflicts;
        match self.solver.solve_limited(&literals) {
            answer if answer == lbool::TRUE => Answer::Satisfiable,
            answer if answer == lbool::FALSE => Answer::Unsatisfiable,
            _ => Answer::Unknown,
        }
    }

    /// The values of the graph's inputs in the last solution.
    pub fn solution(&self, graph: &Graph) -> Vec<(usize, bool)> {
        let inputs = self
            .variables
            .iter()
            .filter(|&(&node, _)| node > 0 && graph.gates[node] == Gate::Input);
        inputs
            .map(|(&node, &(literal, _))| (node, self.solver.value_lit(literal) == lbool::TRUE))
            .collect()
    }

    fn literal(&mut self, wire: Wire) -> Lit {
        let new = || (Lit::new(self.solver.new_var_default(), true), false);
        let (literal, _) = *self.variables.entry(wire.node()).or_insert_with(new);
        if wire.is_inverted() { !literal } else { literal }
    }
}

/// The problem of making each of `wires` 1, given the gates of these `nodes`, in the DIMACS format.
pub fn dimacs(graph: &Graph, nodes: &[usize], wires: &[Wire]) -> String {
    let (mut text, mut count, mut variables) = (String::new(), 0, FxHashMap::default());
    let mut write = |clause: &[Wire]| {
        for wire in clause {
            let next = variables.len() + 1;
            let variable = *variables.entry(wire.node()).or_insert(next);
            let _ = write!(text, "{}{variable} ", if wire.is_inverted() { "-" } else { "" });
        }
        text += "0\n";
        count += 1;
    };
    nodes.iter().for_each(|&node| clauses(graph, node, &mut write));
    wires.iter().chain(&[Wire::ONE]).for_each(|&wire| write(&[wire]));
    format!("p cnf {} {count}\n{text}", variables.len())
}

/// Hands over the clauses that hold exactly when `node` has the value that its gate gives.
fn clauses(graph: &Graph, node: usize, mut clause: impl FnMut(&[Wire])) {
    let out = Wire::of(node);
    match graph.gates[node] {
        Gate::Input => {}
        Gate::And([a, b]) => {
            [&[!out, a][..], &[!out, b], &[out, !a, !b]].into_iter().for_each(clause)
        }
        Gate::Xor([a, b]) => {
            [[!out, a, b], [!out, !a, !b], [out, !a, b], [out, a, !b]]
                .iter()
                .for_each(|wires| clause(wires));
        }
        Gate::Mux([choice, yes, no]) => {
            for (out, yes, no) in [(out, yes, no), (!out, !yes, !no)] {
                [[!choice, !yes, out], [choice, !no, out], [!yes, !no, out]]
                    .iter()
                    .for_each(|wires| clause(wires));
            }
        }
        Gate::Majority([a, b, c]) => {
            for (a, b) in [(a, b), (b, c), (a, c)] {
                [[!a, !b, out], [a, b, !out]].iter().for_each(|wires| clause(wires));
            }
        }
    }
}
