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
    /// The magnitude.
    Abs,
    /// The sign, as -1, 0 or 1.
    Sgn,
    /// The operand with its sign changed, which BASIC writes as `-x`.
    Neg,
    /// 1 if the operand is zero, and otherwise 0.
    Not,
}

impl Function {
    /// All ten mathematical functions. The other four are in [`Function::LOGIC`].
    pub const ALL: &[Self] = {
        use Function::*;
        &[Sin, Cos, Tan, Asn, Acs, Atn, Ln, Exp, Sqr, Int]
    };

    /// The four functions that look at or change nothing but a number's sign or its truth.
    pub const LOGIC: &[Self] = &[Self::Abs, Self::Sgn, Self::Neg, Self::Not];

    /// Its name in lower case, such as `"sin"`. That is its BASIC keyword, except for `"neg"`.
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
            Self::Abs => "abs",
            Self::Sgn => "sgn",
            Self::Neg => "neg",
            Self::Not => "not",
        }
    }

    /// The function with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut functions = Self::ALL.iter().chain(Self::LOGIC).copied();
        functions.find(|function| function.name().eq_ignore_ascii_case(name))
    }
}

/// Its name in capitals, such as `SIN`.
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
    /// `a AND b`
    And,
    /// `a OR b`
    Or,
    /// `a = b`
    Eq,
    /// `a <> b`
    Ne,
    /// `a < b`
    Lt,
    /// `a <= b`
    Le,
    /// `a > b`
    Gt,
    /// `a >= b`
    Ge,
}

impl Operator {
    /// All five arithmetic operators. The other eight are in [`Operator::LOGIC`].
    pub const ALL: &[Self] = &[Self::Add, Self::Sub, Self::Mul, Self::Div, Self::Pow];

    /// AND, OR and the six comparisons.
    pub const LOGIC: &[Self] = {
        use Operator::*;
        &[And, Or, Eq, Ne, Lt, Le, Gt, Ge]
    };

    /// Whether it is one of the six comparisons.
    pub const fn is_comparison(self) -> bool {
        matches!(self, Self::Eq | Self::Ne | Self::Lt | Self::Le | Self::Gt | Self::Ge)
    }

    /// Its name in lower case, such as `"add"`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Sub => "sub",
            Self::Mul => "mul",
            Self::Div => "div",
            Self::Pow => "pow",
            Self::And => "and",
            Self::Or => "or",
            Self::Eq => "eq",
            Self::Ne => "ne",
            Self::Lt => "lt",
            Self::Le => "le",
            Self::Gt => "gt",
            Self::Ge => "ge",
        }
    }

    /// The operator with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut operators = Self::ALL.iter().chain(Self::LOGIC).copied();
        operators.find(|operator| operator.name().eq_ignore_ascii_case(name))
    }
}

/// A point in a calculation at which the model's value and the ROM's can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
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
