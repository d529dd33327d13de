//! The ways into the ROM, on either core.

use super::subject::{Input, Reply, Subject};
use crate::Number;
use crate::rom::{Calculator, Core, Lockstep, Routine};

/// How the ROM is called.
#[derive(Clone)]
pub enum Entry {
    Calculator(Routine),
    Parser,
    Printer,
    /// Another entry, with each number that it gives then printed.
    Printed(Box<Entry>),
}

impl From<&Subject> for Entry {
    fn from(subject: &Subject) -> Self {
        match subject {
            Subject::Function(function) => Self::Calculator(Routine::function(*function)),
            Subject::Operator(operator) => Self::Calculator(Routine::operator(*operator)),
            Subject::Expression(expression) => {
                Self::Calculator(Routine::expression(expression.text()))
            }
            Subject::Typed => Self::Parser,
            Subject::Print => Self::Printer,
        }
    }
}

impl Entry {
    pub fn on_iz80(&self, calculator: &mut Calculator, input: &Input) -> Reply {
        match self {
            Self::Calculator(routine) => {
                Reply::Answer(calculator.call_with(routine, input.numbers()))
            }
            Self::Parser => Reply::Answer(calculator.typed(text(input))),
            Self::Printer => calculator.print(operands::<1>(input)[0]).into(),
            Self::Printed(entry) => {
                let reply = entry.on_iz80(calculator, input);
                reply.number().map_or(reply, |x| calculator.print(x).into())
            }
        }
    }

    pub(super) fn in_lockstep(&self, core: &mut Lockstep, inputs: &[Input]) -> Vec<Reply> {
        let singles = || Vec::from_iter(inputs.iter().flat_map(operands::<1>));
        let answers = match (self, inputs) {
            (Self::Printer, _) => {
                return core.print_each(&singles()).into_iter().map(Reply::from).collect();
            }
            (Self::Printed(entry), _) => {
                let mut replies = entry.in_lockstep(core, inputs);
                let texts =
                    core.print_each(&Vec::from_iter(replies.iter().filter_map(Reply::number)));
                let numbers = replies.iter_mut().filter(|reply| reply.number().is_some());
                numbers.zip(texts).for_each(|(reply, text)| *reply = text.into());
                return replies;
            }
            (Self::Parser, _) => core.type_each(&Vec::from_iter(inputs.iter().map(text))),
            (Self::Calculator(routine), [Input::Pair(_), ..]) => {
                core.operate_each(routine, &Vec::from_iter(inputs.iter().map(operands)))
            }
            (Self::Calculator(routine), _) => core.call_each(routine, &singles()),
        };
        answers.into_iter().map(Reply::Answer).collect()
    }
}

fn operands<const N: usize>(input: &Input) -> [Number; N] {
    std::array::from_fn(|place| input.numbers().get(place).copied().unwrap_or_default())
}

fn text(input: &Input) -> &str {
    if let Input::Text(text) = input { text } else { "" }
}
