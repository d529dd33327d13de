//! Byte code for the calculator, as assembly programmers write it after `RST 28h`.

use super::literal::Literal;
use super::routine::RST_28;
use crate::number::packed::unpack;

/// The most bytes of code.
const LONGEST: usize = 1024;

/// Code in which every way from the start stays among whole literals and comes to an `end-calc`.
pub struct Code {
    /// Without the `RST 28h`.
    pub bytes: Vec<u8>,
    /// The literals that can be reached, each with its offset in the bytes.
    pub literals: Vec<(usize, Literal)>,
    /// How many of the bytes that were given can never be reached.
    pub unreached: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum CodeError {
    #[error("it is longer than the limit of {LONGEST} bytes")]
    TooLong,
    #[error("at offset {0}, ${code:02X} is not a literal of the calculator", code = .1.0)]
    Unknown(usize, Literal),
    #[error("at offset {0}, {1} needs more bytes after it, or has a constant that is no number")]
    Short(usize, Literal),
    #[error(
        "at offset {0}, {1} jumps out of the code; its distance is counted from the byte that holds it"
    )]
    Astray(usize, Literal),
}

impl Code {
    /// The `given` bytes may start with `RST 28h`, and need not end with `end-calc`.
    pub fn new(given: &[u8]) -> Result<Self, CodeError> {
        let given = given.strip_prefix(&[RST_28]).unwrap_or(given);
        if given.len() > LONGEST {
            return Err(CodeError::TooLong);
        }
        let (mut literals, mut is_reached, mut waiting) =
            (Vec::new(), vec![false; given.len() + 1], vec![0]);
        while let Some(offset) = waiting.pop() {
            if literals.iter().any(|&(earlier, _)| earlier == offset) {
                continue;
            }
            let literal = given.get(offset).map_or(Literal::END_CALC, |&byte| Literal(byte));
            let data = given.get(offset + 1..).unwrap_or_default();
            let next =
                offset + 1 + data_length(literal, data).ok_or(CodeError::Short(offset, literal))?;
            if !literal.is_known() {
                return Err(CodeError::Unknown(offset, literal));
            } else if literal.is_jump() {
                let target = (offset + 1).checked_add_signed((data[0] as i8).into());
                waiting.push(
                    target
                        .filter(|&it| it <= given.len())
                        .ok_or(CodeError::Astray(offset, literal))?,
                );
            }
            waiting
                .extend((literal != Literal::END_CALC && literal != Literal::JUMP).then_some(next));
            is_reached[offset..next].fill(true);
            literals.push((offset, literal));
        }
        literals.sort_by_key(|&(offset, _)| offset);
        let is_open = is_reached.pop() == Some(true);
        let bytes = given.iter().copied().chain(is_open.then_some(Literal::END_CALC.0)).collect();
        Ok(Self {
            bytes,
            literals,
            unreached: is_reached.iter().filter(|&&is_reached| !is_reached).count(),
        })
    }
}

/// How many of the bytes that follow `literal` are its own, if they are all there.
fn data_length(literal: Literal, data: &[u8]) -> Option<usize> {
    if literal.is_jump() {
        return data.first().map(|_| 1);
    }
    let constants = literal.constants().unwrap_or(usize::from(literal == Literal::STK_DATA));
    (0..constants).try_fold(0, |length, _| Some(length + unpack(&data[length..])?.1))
}
