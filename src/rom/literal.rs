//! The calculator's instructions.

use std::fmt;

use crate::{Function, Operator};

/// One byte of the code that follows `RST 28h`. It is displayed by its customary name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal(pub u8);

/// The names of literals $00 to $3D.
const NAMES: &str = "jump-true exchange delete subtract multiply division to-power or no-&-no \
    no-l-eql no-gr-eql nos-neql no-grtr no-less nos-eql addition str-&-no str-l-eql str-gr-eql \
    strs-neql str-grtr str-less strs-eql strs-add val$ usr-$ read-in negate code val len sin cos \
    tan asn acs atn ln exp int sqr sgn abs peek in usr-no str$ chr$ not duplicate n-mod-m jump \
    stk-data dec-jr-nz less-0 greater-0 end-calc get-argt truncate fp-calc-2 e-to-fp re-stack";

const CONSTANTS: [&str; 5] = ["stk-zero", "stk-one", "stk-half", "stk-pi/2", "stk-ten"];

impl Literal {
    pub(crate) const END_CALC: Self = Self(0x38);

    /// The series generator, for 1 to 31 constants.
    pub(crate) fn series(count: usize) -> Option<Self> {
        (1..=31).contains(&count).then_some(Self(0x80 | count as u8))
    }

    pub(crate) const VAL: Self = Self(0x1D);
    pub(crate) const TRUNCATE: Self = Self(0x3A);
    pub(crate) const STK_DATA: Self = Self(0x34);
    pub(crate) const FP_CALC_2: Self = Self(0x3B);
    pub(crate) const JUMP_TRUE: Self = Self(0x00);
    pub(crate) const JUMP: Self = Self(0x33);

    /// Whether the calculator has a routine for it. `fp-calc-2` is left out, since it runs another.
    pub(crate) fn is_known(self) -> bool {
        self != Self::FP_CALC_2 && matches!(self.0, 0..=0x3D | 0x81..=0xA4 | 0xC0..)
    }

    /// Whether it is `jump-true`, `jump` or `dec-jr-nz`, each of which has a distance after it.
    pub(crate) fn is_jump(self) -> bool {
        matches!(self.0, 0x00 | 0x33 | 0x35)
    }

    /// How many constants it has, if it is the series generator.
    pub(crate) fn constants(self) -> Option<usize> {
        matches!(self.0, 0x81..0xA0).then_some(usize::from(self.0 & 0x1F))
    }

    /// How many values on the stack it works on.
    pub(crate) fn operands(self) -> usize {
        match self.0 {
            0x01 | 0x03..=0x17 | 0x32 => 2,
            0x33..=0x35 | 0x38 | 0xA0..0xC0 | 0xE0.. => 0,
            _ => 1,
        }
    }

    /// Which memory it stores to or gets from, if it does.
    pub(crate) fn memory(self) -> Option<u16> {
        (self.0 >= 0xC0).then_some(u16::from(self.0 & 0x1F))
    }

    pub(crate) fn operator(self) -> Option<Operator> {
        Operator::ALL
            .iter()
            .chain(Operator::LOGIC)
            .copied()
            .find(|&operator| self == operator.into())
    }

    pub(crate) fn function(self) -> Option<Function> {
        Function::ALL
            .iter()
            .chain(Function::LOGIC)
            .copied()
            .find(|&function| self == function.into())
    }
}

impl From<Function> for Literal {
    fn from(function: Function) -> Self {
        Self(match function {
            Function::Sin => 0x1F,
            Function::Cos => 0x20,
            Function::Tan => 0x21,
            Function::Asn => 0x22,
            Function::Acs => 0x23,
            Function::Atn => 0x24,
            Function::Ln => 0x25,
            Function::Exp => 0x26,
            Function::Int => 0x27,
            Function::Sqr => 0x28,
            Function::Sgn => 0x29,
            Function::Abs => 0x2A,
            Function::Neg => 0x1B,
            Function::Not => 0x30,
        })
    }
}

impl From<Operator> for Literal {
    fn from(operator: Operator) -> Self {
        Self(match operator {
            Operator::Sub => 0x03,
            Operator::Mul => 0x04,
            Operator::Div => 0x05,
            Operator::Pow => 0x06,
            Operator::Or => 0x07,
            Operator::And => 0x08,
            Operator::Le => 0x09,
            Operator::Ge => 0x0A,
            Operator::Ne => 0x0B,
            Operator::Gt => 0x0C,
            Operator::Lt => 0x0D,
            Operator::Eq => 0x0E,
            Operator::Add => 0x0F,
        })
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parameter = usize::from(self.0 & 0x1F);
        match self.0 {
            ..0x80 => f.write_str(NAMES.split(' ').nth(self.0.into()).unwrap_or("unknown")),
            0x80..0xA0 => write!(f, "series-{parameter:02}"),
            0xA0..0xC0 => f.write_str(CONSTANTS.get(parameter).unwrap_or(&"unknown")),
            0xC0..0xE0 => write!(f, "st-mem-{parameter}"),
            0xE0.. => write!(f, "get-mem-{parameter}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_names_line_up_with_the_numbers() {
        for &function in Function::ALL {
            assert_eq!(Literal::from(function).to_string(), function.name());
        }
        let names =
            [0x0F, 0x38, 0x3D, 0x3E, 0x8C, 0xA3, 0xC2].map(|byte| Literal(byte).to_string());
        assert_eq!(
            names,
            ["addition", "end-calc", "re-stack", "unknown", "series-12", "stk-pi/2", "st-mem-2"]
        );
    }
}
