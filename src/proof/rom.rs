//! An image, made ready to be run on wires.

use super::PRIMITIVES;
use crate::Operator;
use crate::native::arithmetic::Primitive;
use crate::rom::Image;
use crate::rom::address::{DONE, ERROR};
use crate::rom::literal::Literal;
use crate::rom::trace::routine_address;
use crate::rom::variables::fresh_memory;
use crate::z80::Memory;
use crate::z80::circuit::program::Program;

/// A function is cut at two addresses for each primitive.
const CUTS: usize = 2 * PRIMITIVES.len();

pub struct Rom {
    pub image: Image,
    /// The memory of a fresh machine. The prover believes only the ROM, and a few bytes of the RAM.
    pub fresh: Box<Memory>,
    pub program: Program,
    /// Where each primitive's routine starts: in this image, and in the published one, to whose
    /// addresses a patch often jumps. A wrong address could only make a proof fail.
    cuts: [(u16, Primitive); CUTS],
}

impl Rom {
    pub fn new(image: &Image) -> Self {
        let (fresh, images) = (fresh_memory(image), [image, &Image::published()]);
        let cuts = std::array::from_fn(|index| {
            let primitive = PRIMITIVES[index % PRIMITIVES.len()];
            let address = routine_address(images[index / PRIMITIVES.len()], literal(primitive));
            (address.unwrap_or(DONE), primitive)
        });
        Self { image: image.clone(), program: Program::new(image.processor(), &fresh), fresh, cuts }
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
