//! An image, made ready to be run on wires.

use super::PRIMITIVES;
use crate::native::arithmetic::Primitive;
use crate::rom::address::{DONE, ERROR};
use crate::rom::literal::Literal;
use crate::rom::trace::routine_address;
use crate::rom::variables::fresh_memory;
use crate::rom::{Answer, Calculator, Image};
use crate::z80::Memory;
use crate::z80::circuit::program::Program;
use crate::{Number, Operator, Report};

/// A function is cut at two addresses for each primitive.
const CUTS: usize = 2 * PRIMITIVES.len();

pub struct Rom {
    pub image: Image,
    /// The memory of a fresh machine. The prover believes only the ROM, and a few bytes of the RAM.
    pub fresh: Box<Memory>,
    pub program: Program,
    /// For each of its bytes, whether the image on the other side has another byte there.
    pub changed: Vec<bool>,
    /// The report with which its multiplication overflows.
    pub overflow: Report,
    /// Where each primitive's routine starts: by this image's table, and then by the published
    /// one's, to which a patch often jumps. A wrong address could only make a proof fail.
    cuts: [(u16, Primitive); CUTS],
}

impl Rom {
    pub fn new(image: &Image, other: Option<&Image>) -> Self {
        let (fresh, published) = (fresh_memory(image), Image::published());
        let has_sinclairs = |&address: &u16| {
            let [ours, theirs] = [image, &published].map(|it| &it.bytes()[address.into()..][..32]);
            ours.iter().zip(theirs).filter(|(ours, theirs)| ours == theirs).count() > 16
        };
        let cuts = std::array::from_fn(|index| {
            let primitive = PRIMITIVES[index % PRIMITIVES.len()];
            let address = match index < PRIMITIVES.len() {
                true => routine_address(image, literal(primitive)),
                false => routine_address(&published, literal(primitive)).filter(has_sinclairs),
            };
            (address.unwrap_or(DONE), primitive)
        });
        let overflow = match Calculator::new(image).operate(Operator::Mul, Number::MAX, Number::MAX)
        {
            Answer::Report(report) => report,
            _ => Report::NUMBER_TOO_BIG,
        };
        let program = Program::new(image.processor(), &fresh);
        let others = other.into_iter().flat_map(Image::bytes);
        let changed =
            image.bytes().iter().zip(others).map(|(ours, theirs)| ours != theirs).collect();
        Self { image: image.clone(), program, fresh, changed, overflow, cuts }
    }

    /// Where the calculator goes for `primitive`.
    pub fn entry(&self, primitive: Primitive) -> u16 {
        self.cuts[primitive as usize].0
    }

    /// The addresses at which the run of a function stops: its two ends, and the cuts.
    pub fn stops(&self) -> [u16; CUTS + 2] {
        let mut stops = [DONE; CUTS + 2];
        stops[..CUTS].copy_from_slice(&self.cuts.map(|(address, _)| address));
        stops[CUTS] = ERROR;
        stops
    }

    /// The primitive whose routine starts at `pc`, unless a run ends there.
    pub fn cut_at(&self, pc: u16) -> Option<Primitive> {
        let cut = self.cuts.iter().find(|&&(address, _)| address == pc);
        cut.filter(|_| pc != DONE && pc != ERROR).map(|&(_, primitive)| primitive)
    }
}

/// The calculator's instruction for `primitive`.
pub fn literal(primitive: Primitive) -> Literal {
    match primitive {
        Primitive::Add => Operator::Add.into(),
        Primitive::Mul => Operator::Mul.into(),
        Primitive::Div => Operator::Div.into(),
        Primitive::Truncate => Literal::TRUNCATE,
    }
}

/// What the ROM's routine for `primitive` is called in a message.
pub fn routine_name(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Add => "the addition",
        Primitive::Mul => "the multiplication",
        Primitive::Div => "the division",
        Primitive::Truncate => "the truncation",
    }
}
