//! How an image has to be called, found by trying it.

use super::{Image, PUBLISHED};
use crate::rom::address::{DEC_TO_FP, ERR_NR, PRINT_FP};
use crate::rom::{Answer, Calculator, Fault, Processor, Routine};
use crate::z80::memory::store;
use crate::z80::next::Added;
use crate::z80::{Call, Reg16, Z80};
use crate::{Function, Number, Operator};

/// So many bytes at the start of the parser and of PRINT hold no address, and so are the same
/// wherever the routine is.
const OPENING: usize = 14;

/// More instructions than a Spectrum takes to test its RAM and reach its copyright message.
const BOOT: u32 = 1_000_000;

#[derive(Clone, Copy)]
pub struct Dialect {
    pub processor: Processor,
    pub parser: u16,
    pub printer: u16,
    pub iy: u16,
}

impl Dialect {
    pub const SINCLAIRS: Self =
        Self { processor: Processor::Z80, parser: DEC_TO_FP, printer: PRINT_FP, iy: ERR_NR };
}

impl Image {
    /// The address that it expects in register IY, from which it reaches the system variables.
    pub fn iy(&self) -> u16 {
        self.dialect.iy
    }

    /// The same bytes, called as they need to be. It is an error if they cannot add two numbers.
    pub(super) fn in_own_dialect(mut self) -> Result<Self, Fault> {
        self.dialect.iy = self.own_iy();
        self.dialect.processor = self.own_processor()?;
        let mut calculator = Calculator::new(&self);
        // A routine is left where Sinclair has it for as long as it works there.
        if let Some(moved) = self.find(DEC_TO_FP)
            && calculator.typed("22") != Answer::Number(22.into())
        {
            self.dialect.parser = moved;
        }
        if let Some(moved) = self.find(PRINT_FP)
            && calculator.print(22.into()).as_deref() != Ok("22")
        {
            self.dialect.printer = moved;
        }
        Ok(self)
    }

    /// The place among the system variables at which IY points once the image has booted. If its
    /// boot does not get that far here, the place is taken to be Sinclair's.
    fn own_iy(&self) -> u16 {
        let is_among_variables = |iy: &u16| (0x5B80..=0x5D35).contains(iy);
        // Most images have no `LD IY,nn` that could be meant but Sinclair's, and need no boot.
        let loads = self.bytes.windows(4).filter(|code| code.starts_with(&[0xFD, 0x21]));
        let loaded = loads.map(|code| u16::from_le_bytes([code[2], code[3]]));
        if loaded.filter(is_among_variables).eq([ERR_NR]) {
            return ERR_NR;
        }
        let mut memory = Box::new([0; 0x1_0000]);
        store(&mut memory, 0, self.bytes());
        let mut z80 = Z80::new(Processor::Z80, memory);
        z80.run(Call { entry: 0, sp: 0, pairs: [0; 10], exits: [], budget: BOOT }, |_| ());
        Some(z80.pair(Reg16::IY)).filter(is_among_variables).unwrap_or(ERR_NR)
    }

    /// Where it has the routine that Sinclair has at `address`, which is the nearest copy.
    fn find(&self, address: u16) -> Option<u16> {
        let opening = &PUBLISHED[address.into()..][..OPENING];
        let places = (0..).zip(self.bytes.windows(OPENING)).filter(|&(_, code)| code == opening);
        places.map(|(place, _): (u16, _)| place).min_by_key(|place| place.abs_diff(address))
    }

    /// A Z80N if it does better on one. If it does as well on a Z80, it is taken to be for that.
    fn own_processor(&self) -> Result<Processor, Fault> {
        let is_added = |code: &[u8]| Added::decode([code[0], code[1], 0, 0]).is_some();
        if !self.bytes.windows(2).any(is_added) {
            return self.adds().map(|()| Processor::Z80);
        }
        let next = Self {
            dialect: Dialect { processor: Processor::Z80N, ..self.dialect },
            ..self.clone()
        };
        match (self.adds(), next.adds()) {
            (Ok(()), Ok(())) if next.merit() > self.merit() => Ok(Processor::Z80N),
            (Ok(()), _) => Ok(Processor::Z80),
            (_, Ok(())) => Ok(Processor::Z80N),
            // Any other machine's code may run into such bytes too.
            (_, Err(Fault::Hardware)) if self.find(PRINT_FP).is_some() => Err(Fault::Hardware),
            (Err(fault), _) => Err(fault),
        }
    }

    fn adds(&self) -> Result<(), Fault> {
        match Calculator::new(self).operate(Operator::Add, 1.into(), 2.into()) {
            Answer::Number(_) | Answer::Fault(Fault::Malformed(_)) => Ok(()),
            Answer::Report(_) => Err(Fault::StrayReport),
            Answer::Fault(fault) => Err(fault),
        }
    }

    /// How many trials give Sinclair's answer, how many a number, and how many a known cause.
    fn merit(&self) -> [usize; 3] {
        let (its, sinclairs) = (self.trials(), Self::published().trials());
        [
            its.iter().zip(&sinclairs).filter(|(its, sinclairs)| its == sinclairs).count(),
            its.iter().filter(|answer| answer.number().is_some()).count(),
            its.iter().filter(|&&answer| answer == Answer::Fault(Fault::Hardware)).count(),
        ]
    }

    /// Answers that between them take in most of the calculator, the parser and PRINT.
    fn trials(&self) -> Vec<Answer> {
        let mut calculator = Calculator::new(self);
        let (x, y) = (Number::from_bits(0x80_2468ACE1), Number::from(123));
        let mut answers = vec![calculator.typed("123E2")];
        let printed = calculator.print(x);
        answers.push(printed.map_or_else(Answer::Fault, |text| calculator.typed(&text)));
        for &operator in Operator::ALL {
            answers.extend([x, y].map(|first| calculator.operate(operator, first, y)));
        }
        answers.extend(Function::ALL.iter().map(|&f| calculator.call(&Routine::function(f), x)));
        answers
    }
}
