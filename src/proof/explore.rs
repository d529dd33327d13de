//! Running the model on wires, down each of its paths.
//!
//! At a branch that can go either way, the model takes one way. It is later run again from the
//! start, with a script that sends it the other way.

use std::cell::{RefCell, RefMut};

use super::logic::Logic;
use super::logic::graph::Wire;
use super::obstacle::Obstacle;
use super::outcome::{Ending, Expected};
use super::symbol::{Symbol, Wires};
use super::uses::{Domain, Operation, Uses, Yield};
use crate::Report;
use crate::native::arithmetic::Primitive;

/// The model, or a part of it, applied to two operands.
pub type Calculation<'m> =
    dyn for<'a> Fn([Symbol<'a>; 2]) -> Result<Symbol<'a>, Report> + Sync + 'm;

/// The same, with its operands already given.
type Work<'a, 'w> = dyn Fn() -> Result<Symbol<'a>, Report> + 'w;

/// Which way the model goes at each of its branches, in turn.
pub type Script = Vec<bool>;

/// What becomes of the primitives that the model uses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Primitives {
    /// Each is built out of gates.
    Defined,
    /// Each is one of the opaque [`Uses`].
    Opaque,
    /// Each is opaque, and is taken not to overflow.
    Succeeding,
    /// Each is opaque and may overflow, though those before this part of the model were taken not to.
    OpaqueWithinSucceeding,
}

/// The model's values refer to this, so that their arithmetic can add to its graph.
pub struct Explorer {
    pub uses: Uses,
    logic: RefCell<Logic>,
    walk: RefCell<Walk>,
}

/// The model's progress along one path.
struct Walk {
    primitives: Primitives,
    /// The script grows when the model goes past its end.
    script: Script,
    /// How many branches the model has passed.
    branches: usize,
    /// The wire that is 1 for the inputs that reach the start of this walk, if it is inside another.
    given: Wire,
    /// The wire that among those is 1 for the inputs that come this way.
    condition: Wire,
    /// The wire that is 1 where the wires have stood for the model's integers exactly so far.
    is_faithful: Wire,
    /// The scripts that lead to the ways not taken.
    untaken: Vec<Script>,
}

/// One way through the model.
pub struct Path {
    pub script: Script,
    /// The wire that is 1 for the inputs that take it.
    pub condition: Wire,
    is_faithful: Wire,
    outcome: Result<Wires, Report>,
}

impl Explorer {
    pub fn new(logic: Logic) -> Self {
        let walk = Walk::along(Script::new(), Primitives::Defined, Wire::ONE);
        Self { uses: Uses::default(), logic: logic.into(), walk: walk.into() }
    }

    pub fn logic(&self) -> RefMut<'_, Logic> {
        self.logic.borrow_mut()
    }

    /// Runs `model` down the path that starts as `script` does. With that path come the scripts of
    /// the others that branch from it after the end of `script`.
    pub fn follow(
        &self,
        model: &Calculation,
        operands: &[Wires; 2],
        script: Script,
        primitives: Primitives,
    ) -> (Path, Vec<Script>) {
        let start = Walk::along(script, primitives, Wire::ONE);
        self.walk_from(start, &|| model(self.symbols(operands)))
    }

    /// Every path that is not proved impossible.
    pub fn paths(
        &self,
        model: &Calculation,
        operands: &[Wires; 2],
        primitives: Primitives,
    ) -> Result<Vec<Path>, Obstacle> {
        let paths = self.paths_of(&|| model(self.symbols(operands)), primitives, Wire::ONE);
        paths.ok_or_else(|| Obstacle::unfinished(&self.logic().terms))
    }

    /// The outcome of `model` on all of its paths together.
    pub fn expected(
        &self,
        model: &Calculation,
        operands: &[Wires; 2],
        primitives: Primitives,
    ) -> Result<Expected, Obstacle> {
        Ok(self.together(self.paths(model, operands, primitives)?))
    }

    /// The outcome of some `work` in the middle of the model, on all of its own paths together. The
    /// model goes on from there on one path.
    pub fn joined<'a>(&'a self, work: &Work<'a, '_>) -> Result<Symbol<'a>, Report> {
        let (primitives, here) = (self.walk.borrow().primitives, self.here());
        // The result must be the very same wires whether or not overflow is being ignored.
        let inner = match primitives {
            Primitives::Succeeding => Primitives::OpaqueWithinSucceeding,
            other => other,
        };
        // If time runs out there are no paths, and then all that follows is forbidden.
        let found = self.together(self.paths_of(work, inner, here).unwrap_or_default());
        if primitives != Primitives::Succeeding
            && let Some(&(report, _)) = found.reports.iter().find(|&&(_, when)| self.branch(when))
        {
            return Err(report);
        }
        self.forbid(&[!found.is_number]);
        // Where there is no number the wires must not depend on which paths were found to be
        // impossible, or the paths of a function in different graphs might leave a gap between them.
        let number = found.number.map(|wire| self.logic().graph.and(wire, found.is_number));
        Ok(Symbol::unsigned(&number, self))
    }

    fn symbols(&self, operands: &[Wires; 2]) -> [Symbol<'_>; 2] {
        operands.each_ref().map(|wires| Symbol::unsigned(wires, self))
    }

    fn walk_from<'a>(&'a self, start: Walk, work: &Work<'a, '_>) -> (Path, Vec<Script>) {
        let outer = self.walk.replace(start);
        let outcome = work().map(|result| self.number(result));
        let Walk { script, condition, is_faithful, untaken, .. } = self.walk.replace(outer);
        (Path { script, condition, is_faithful, outcome }, untaken)
    }

    /// The paths of `work` for the inputs on which `given` is 1, unless time runs out.
    fn paths_of<'a>(
        &'a self,
        work: &Work<'a, '_>,
        primitives: Primitives,
        given: Wire,
    ) -> Option<Vec<Path>> {
        let (mut paths, mut scripts) = (Vec::new(), vec![Script::new()]);
        while let Some(script) = scripts.pop() {
            if self.logic().terms.is_over() {
                return None;
            }
            let (path, untaken) = self.walk_from(Walk::along(script, primitives, given), work);
            paths.push(path);
            scripts.extend(untaken);
        }
        (!self.logic().terms.is_over()).then_some(paths)
    }

    fn together(&self, paths: Vec<Path>) -> Expected {
        let graph = &mut self.logic().graph;
        let endings = paths.into_iter().map(|Path { condition, is_faithful, outcome, .. }| {
            Ending { when: graph.and(condition, is_faithful), outcome }
        });
        let endings = endings.collect();
        Expected::new(graph, endings)
    }

    /// The wire that is 1 for the inputs that have come as far as the model now is.
    fn here(&self) -> Wire {
        let Walk { given, condition, .. } = *self.walk.borrow();
        self.logic().graph.and(given, condition)
    }

    /// Gives the model no outcome wherever any of `wires` is 1, so that no ROM can match it there.
    pub fn forbid(&self, wires: &[Wire]) {
        let (walk, graph) = (&mut *self.walk.borrow_mut(), &mut self.logic().graph);
        let any = graph.any(wires.iter().copied());
        walk.is_faithful = graph.and(walk.is_faithful, !any);
    }

    /// The five bytes of `value`, which must have no other bits.
    pub fn number(&self, value: Symbol) -> Wires {
        self.forbid(&value.wires[40..]);
        std::array::from_fn(|place| value.wires[place])
    }

    /// The way that the model is to go at a branch on `wire`.
    pub fn branch(&self, wire: Wire) -> bool {
        let here = self.here();
        let (walk, mut logic) = (&mut *self.walk.borrow_mut(), self.logic());
        if walk.branches == walk.script.len() {
            let only_way = logic.decided(here, wire);
            walk.untaken.extend(only_way.is_none().then(|| [&walk.script[..], &[true]].concat()));
            walk.script.push(only_way.unwrap_or(false));
        }
        let way = walk.script[walk.branches];
        walk.branches += 1;
        walk.condition = logic.graph.and(walk.condition, wire.inverted_if(!way));
        way
    }

    pub fn apply<'a>(
        &'a self,
        primitive: Primitive,
        [a, b]: [Symbol<'a>; 2],
    ) -> Result<Symbol<'a>, Report> {
        let primitives = self.walk.borrow().primitives;
        if primitives == Primitives::Defined {
            return primitive.define(a, b);
        }
        let operands = [self.number(a), self.number(b)];
        let operation = Operation { primitive, operands, domain: Domain::WellFormed };
        // A walk that ignores overflow goes on past uses that the model may never come to.
        let when = match primitives {
            Primitives::Opaque => self.here(),
            _ => Wire::ZERO,
        };
        let Yield { result, fails, .. } = self.uses.make(self, operation, when);
        match primitives != Primitives::Succeeding && self.branch(fails) {
            true => Err(Report::NUMBER_TOO_BIG),
            false => Ok(Symbol::unsigned(&result, self)),
        }
    }
}

impl Walk {
    fn along(script: Script, primitives: Primitives, given: Wire) -> Self {
        Self {
            given,
            primitives,
            script,
            branches: 0,
            condition: Wire::ONE,
            is_faithful: Wire::ONE,
            untaken: Vec::new(),
        }
    }
}
