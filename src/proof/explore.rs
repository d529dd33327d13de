//! Running the model down each of its paths. At a branch that can go either way it takes one, and
//! is later run again from the start to take the other.

use std::cell::{RefCell, RefMut};

use super::logic::Logic;
use super::logic::graph::Wire;
use super::numbers::{self, usual};
use super::obstacle::Obstacle;
use super::symbol::{Symbol, Wires};
use crate::native::arithmetic::Primitive;
use crate::{Number, Report};

/// The model, or a part of it, on some operands.
pub type Model<'m> = dyn for<'a> Fn([Symbol<'a>; 2]) -> Result<Symbol<'a>, Report> + Sync + 'm;

/// Which way each branch goes, in turn.
pub type Script = Vec<bool>;

/// What becomes of the primitives that the model uses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Primitives {
    /// Each is built out of gates.
    Defined,
    /// Each gives fresh wires, of which nothing is known but that they are well formed, or fails.
    Opaque,
    /// The same, but taking each not to fail.
    Succeeding,
}

/// One use of an opaque primitive. The same operands always give the same wires.
#[derive(Clone, Copy)]
pub struct Use {
    pub primitive: Primitive,
    pub operands: [Wires; 2],
    pub result: Wires,
    /// With report 6.
    pub fails: Wire,
}

pub struct Explorer {
    /// Whether a × b and b × a are to be the same gates, which would then not be the ROM's.
    pub sorts_factors: bool,
    logic: RefCell<Logic>,
    walk: RefCell<Walk>,
    uses: RefCell<Vec<Use>>,
}

struct Walk {
    primitives: Primitives,
    /// It grows as the walk goes past its end.
    script: Script,
    branches: usize,
    condition: Wire,
    /// Whether the wires have stood for the model's integers so far.
    is_faithful: Wire,
    /// The scripts that lead to the ways not taken.
    untaken: Vec<Script>,
}

pub struct Path {
    pub script: Script,
    pub condition: Wire,
    is_faithful: Wire,
    outcome: Result<Wires, Report>,
}

/// The model's outcome on all its paths together.
pub struct Expected {
    pub is_number: Wire,
    pub number: Wires,
    pub reports: Vec<(Report, Wire)>,
}

impl Explorer {
    pub fn new(logic: Logic) -> Self {
        let walk = Walk::along(Script::new(), Primitives::Defined);
        Self {
            sorts_factors: false,
            logic: logic.into(),
            walk: walk.into(),
            uses: RefCell::default(),
        }
    }

    pub fn logic(&self) -> RefMut<'_, Logic> {
        self.logic.borrow_mut()
    }

    pub fn uses(&self) -> Vec<Use> {
        self.uses.borrow().clone()
    }

    /// The path that starts as `script` does, and the scripts of those that branch from it later.
    pub fn follow(
        &self,
        model: &Model,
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
        model: &Model,
        operands: &[Wires; 2],
        primitives: Primitives,
    ) -> Result<Vec<Path>, Obstacle> {
        let (mut paths, mut scripts) = (Vec::new(), vec![Script::new()]);
        while let Some(script) = scripts.pop() {
            if self.logic().terms.is_late() {
                return Err(Obstacle::out_of_time());
            }
            let (path, untaken) = self.follow(model, operands, script, primitives);
            paths.push(path);
            scripts.extend(untaken);
        }
        Ok(paths)
    }

    pub fn expected(
        &self,
        model: &Model,
        operands: &[Wires; 2],
        primitives: Primitives,
    ) -> Result<Expected, Obstacle> {
        let paths = self.paths(model, operands, primitives)?;
        let graph = &mut self.logic().graph;
        let (mut is_number, mut number, mut reports) =
            (Wire::ZERO, None, Vec::<(Report, Wire)>::new());
        for Path { condition, is_faithful, outcome, .. } in paths {
            let condition = graph.and(condition, is_faithful);
            match outcome {
                Ok(wires) => {
                    is_number = graph.or(is_number, condition);
                    let chosen = |other: Wires| {
                        std::array::from_fn(|i| graph.mux(condition, wires[i], other[i]))
                    };
                    number = Some(number.map_or(wires, chosen));
                }
                Err(report) => match reports.iter_mut().find(|(other, _)| *other == report) {
                    Some((_, when)) => *when = graph.or(*when, condition),
                    None => reports.push((report, condition)),
                },
            }
        }
        Ok(Expected { is_number, number: number.unwrap_or([Wire::ZERO; 40]), reports })
    }

    /// Where any of `wires` is 1, the model is taken to have no outcome, so nothing can match it.
    pub fn forbid(&self, wires: &[Wire]) {
        let (walk, graph) = (&mut *self.walk.borrow_mut(), &mut self.logic().graph);
        let any = graph.any(wires.iter().copied());
        walk.is_faithful = graph.and(walk.is_faithful, !any);
    }

    pub fn number(&self, value: Symbol) -> Wires {
        self.forbid(&value.wires[40..]);
        std::array::from_fn(|place| value.wires[place])
    }

    /// The way that the model is to go.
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
        let Use { result, fails, .. } = self.opaque(primitive, [self.number(a), self.number(b)]);
        match primitives == Primitives::Opaque && self.branch(fails) {
            true => Err(Report::NUMBER_TOO_BIG),
            false => Ok(Symbol::unsigned(&result, self)),
        }
    }

    pub fn opaque(&self, primitive: Primitive, operands: [Wires; 2]) -> Use {
        let (uses, logic) = (&mut *self.uses.borrow_mut(), &mut *self.logic());
        let is_same = |other: &&Use| other.primitive == primitive && other.operands == operands;
        if let Some(&same) = uses.iter().find(is_same) {
            return same;
        }
        let (result, fails) = match operands.each_ref().map(numbers::known) {
            [Some(a), Some(b)] => {
                let outcome = primitive.define(a, b);
                (numbers::wires(outcome.unwrap_or(Number::ZERO)), outcome.is_err().into())
            }
            _ => {
                let seed = uses.len() as u64;
                let result = numbers::fresh(logic, |pattern| usual(seed, pattern));
                let fails = logic.inputs(1, |pattern| u64::from(pattern as u64 == seed))[0];
                (result, if primitive == Primitive::Truncate { Wire::ZERO } else { fails })
            }
        };
        let new = Use { primitive, operands, result, fails };
        uses.push(new);
        new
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

impl Expected {
    /// Whether the model stops with this report.
    pub fn is_report(&self, report: Report) -> Wire {
        self.reports
            .iter()
            .find(|(other, _)| *other == report)
            .map_or(Wire::ZERO, |&(_, when)| when)
    }
}
