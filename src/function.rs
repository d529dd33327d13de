//! The names of what the calculator does, shared by the ROM side and the native side.

use core::fmt;

/// A function of one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Function {
    /// The sine of an angle in radians.
    Sin,
    /// The cosine.
    Cos,
    /// The tangent.
    Tan,
    /// The arcsine.
    Asn,
    /// The arccosine.
    Acs,
    /// The arctangent.
    Atn,
    /// The natural logarithm.
    Ln,
    /// The exponential.
    Exp,
    /// The square root.
    Sqr,
    /// The largest whole number not above the operand.
    Int,
}

impl Function {
    /// Every function.
    pub const ALL: &[Self] = {
        use Function::*;
        &[Sin, Cos, Tan, Asn, Acs, Atn, Ln, Exp, Sqr, Int]
    };

    /// The BASIC keyword in lower case, such as `"sin"`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Asn => "asn",
            Self::Acs => "acs",
            Self::Atn => "atn",
            Self::Ln => "ln",
            Self::Exp => "exp",
            Self::Sqr => "sqr",
            Self::Int => "int",
        }
    }

    /// The function with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|function| function.name().eq_ignore_ascii_case(name))
    }
}

/// The BASIC keyword, such as `SIN`.
impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().chars().try_for_each(|letter| write!(f, "{}", letter.to_ascii_uppercase()))
    }
}

/// An operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `a + b`
    Add,
    /// `a - b`
    Sub,
    /// `a * b`
    Mul,
    /// `a / b`
    Div,
    /// `a ↑ b`
    Pow,
}

impl Operator {
    /// Every operator.
    pub const ALL: &[Self] = &[Self::Add, Self::Sub, Self::Mul, Self::Div, Self::Pow];

    /// Its name in lower case, such as `"add"`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Sub => "sub",
            Self::Mul => "mul",
            Self::Div => "div",
            Self::Pow => "pow",
        }
    }
}

/// A point in a calculation at which the model's value and the ROM's can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// The operand has been brought into the range that the series covers.
    Reduce,
    /// COS has turned its angle into that of a sine.
    Complement,
    /// The series generator's argument z is ready.
    Argument,
    /// One round of Clenshaw's recurrence is done.
    Round,
    /// The series has its sum.
    Sum,
    /// The sum has been multiplied by the reduced operand.
    Product,
}
