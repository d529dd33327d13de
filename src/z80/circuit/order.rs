//! Which group runs next. The choice changes only the speed, never a result.
//!
//! The deepest call runs first, and then the lowest address, so lanes that have gone ahead wait
//! for the others where the paths meet.
//!
//! An interpreter passes the same addresses for every operation, so its own program counter has
//! to rank too. A `RET` that ends no call is taken as its dispatch, and counts as a call; when
//! that call ends, HL' is noted as the caller's turn.

use std::rc::Rc;

/// Calls deeper than this rank alike, which bounds the chain that has to be dropped.
const MAX_DEPTH: u16 = 200;

/// Groups run in the order of their ranks, and those of equal rank can merge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u64);

impl Rank {
    pub const LAST: Self = Self(u64::MAX);
}

/// The calls that a group is inside.
#[derive(Clone, Default)]
pub struct Calls {
    depth: u16,
    turn: u16,
    innermost: Option<Rc<Frame>>,
}

struct Frame {
    /// Where the return address is. The call is over once the stack pointer is above it.
    slot: u16,
    is_dispatch: bool,
    caller: Calls,
}

impl Calls {
    #[inline]
    pub fn rank(&self, pc: u16, sp: u16) -> Rank {
        let fields = [!self.depth, self.turn, pc, sp];
        Rank(fields.into_iter().fold(0, |rank, field| rank << 16 | u64::from(field)))
    }

    pub fn enter(&mut self, slot: u16, is_dispatch: bool) {
        if self.depth < MAX_DEPTH {
            let caller = std::mem::take(self);
            self.depth = caller.depth + 1;
            self.innermost = Some(Rc::new(Frame { slot, is_dispatch, caller }));
        }
    }

    /// Leaves the calls that `sp` has risen above, and says whether there were any.
    #[inline]
    pub fn unwind(&mut self, sp: u16, turn: impl Fn() -> Option<u16>) -> bool {
        let depth = self.depth;
        while let Some(frame) = self.innermost.take_if(|frame| frame.slot < sp) {
            *self = frame.caller.clone();
            if frame.is_dispatch {
                self.turn = turn().unwrap_or(self.turn);
            }
        }
        self.depth < depth
    }
}
