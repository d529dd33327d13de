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
    /// The wire that is 1 for the inputs that come this way.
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
        let walk = Walk::along(Script::new(), Primitives::Defined);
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
        self.walk.replace(Walk::along(script, primitives));
        let outcome = model(operands.each_ref().map(|wires| Symbol::unsigned(wires, self)))
            .map(|result| self.number(result));
        let Walk { script, condition, is_faithful, untaken, .. } =
            self.walk.replace(Walk::along(Script::new(), primitives));
        (Path { script, condition, is_faithful, outcome }, untaken)
    }

    /// Every path that is not proved impossible.
    pub fn paths(
        &self,
        model: &Calculation,
        operands: &[Wires; 2],
        primitives: Primitives,
    ) -> Result<Vec<Path>, Obstacle> {
        let (mut paths, mut scripts) = (Vec::new(), vec![Script::new()]);
        while let Some(script) = scripts.pop() {
            if self.logic().terms.is_over() {
                return Err(Obstacle::unfinished(&self.logic().terms));
            }
            let (path, untaken) = self.follow(model, operands, script, primitives);
            paths.push(path);
            scripts.extend(untaken);
        }
        Ok(paths)
    }

    /// The outcome of `model` on all of its paths together.
    pub fn expected(
        &self,
        model: &Calculation,
        operands: &[Wires; 2],
        primitives: Primitives,
    ) -> Result<Expected, Obstacle> {
        let paths = self.paths(model, operands, primitives)?;
        let graph = &mut self.logic().graph;
        let endings = paths.into_iter().map(|Path { condition, is_faithful, outcome, .. }| {
            Ending { when: graph.and(condition, is_faithful), outcome }
        });
        let endings = endings.collect();
        Ok(Expected::new(graph, endings))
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
        let (walk, mut logic) = (&mut *self.walk.borrow_mut(), self.logic());
        if walk.branches == walk.script.len() {
            let only_way = logic.decided(walk.condition, wire);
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
            Primitives::Opaque => self.walk.borrow().condition,
            _ => Wire::ZERO,
        };
        let Yield { result, fails, .. } = self.uses.make(self, operation, when);
        match primitives == Primitives::Opaque && self.branch(fails) {
            true => Err(Report::NUMBER_TOO_BIG),
            false => Ok(Symbol::unsigned(&result, self)),
        }
    }
}

impl Walk {
    fn along(script: Script, primitives: Primitives) -> Self {
        Self {
            primitives,
            script,
            branches: 0,
            condition: Wire::ONE,
            is_faithful: Wire::ONE,
            untaken: Vec::new(),
        }
    }
}
