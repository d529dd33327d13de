//! A whole Spectrum, booted, which takes lines and runs them as one on a desk does.
//!
//! All of BASIC is the ROM's own. This file stands in for the person at the keyboard and for the
//! tape recorder, by means of traps at a few addresses. No interrupt comes: the clock in FRAMES is
//! kept up from outside, and `HALT` waits for the next frame.

mod screen;

use super::Image;
use super::address::{CURCHL, E_LINE, ERR_NR, ERR_SP, K_CUR, PROG, STKBOT, STKEND, VARS, WORKSP};
use super::routine::ENTER;
use crate::Report;
use crate::z80::memory::{fetch, store, word};
use crate::z80::{Reg16, Z80};
pub use screen::Screen;

/// Routines of the ROM. An image can run programs only if it has these where Sinclair's has.
const KEY_SCAN: u16 = 0x028E;
const LD_BYTES: u16 = 0x0556;
const CLS_LOWER: u16 = 0x0D6E;
const EDITOR: u16 = 0x0F2C;
const WAIT_KEY: u16 = 0x15D4;
const PRINT_A: u16 = 0x15F2;
const MAKE_ROOM: u16 = 0x1655;
const AUTO_LIST: u16 = 0x1795;
const PAUSE: u16 = 0x1F3D;
/// The main loop's call of AUTO-LIST.
const LISTING_CALL: (u16, [u8; 3]) = (0x12A6, [0xCD, 0x95, 0x17]);

/// System variables.
const LAST_K: u16 = 0x5C08;
const FLAGS: u16 = 0x5C3B;
const PPC: u16 = 0x5C45;
const SUBPPC: u16 = 0x5C47;
const X_PTR: u16 = 0x5C5F;
const FLAGX: u16 = 0x5C71;
const FRAMES: u16 = 0x5C78;
const SCR_CT: u16 = 0x5C8C;

const PRINT: u8 = 0xF5;
const HALT: u8 = 0x76;
const TSTATES_PER_FRAME: u64 = 69_888;
/// How many instructions are run between one [`Event::Tick`] and the next.
pub const TICK: u32 = 4096;
/// Ten times as many ticks as a boot takes.
const BOOT: u32 = 1600;
/// The most bytes of a prompt that are kept.
const LONGEST_PROMPT: usize = 256;

/// Why the machine has stopped for the moment.
pub enum Event {
    /// It has run for a while, and nothing else has happened.
    Tick,
    /// A byte has been sent to the upper screen.
    Printed(u8),
    /// The editor waits for a [line](Spectrum::type_line).
    Editor(Wanted),
    /// The ROM has not accepted the last line, and has stopped at this offset in it.
    Rejected(usize),
    /// A command or a program has ended. It is `None` if the code is not one that a Spectrum has.
    Report(Option<Report>),
    /// The ROM waits for a [block](Spectrum::load) from the tape.
    Tape,
    /// The processor has come to an instruction that is not emulated.
    Stuck,
}

/// What the editor is waiting for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// A line of the program, or a command.
    Command,
    /// INPUT of a number, which may be any expression.
    Number,
    /// INPUT of a string, between quotes that are already there.
    String,
    /// INPUT LINE.
    Line,
}

/// A statement of a program. A command is line 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The number of its line.
    pub line: u16,
    /// Which statement of that line it is, from 1.
    pub statement: u8,
}

pub struct Spectrum {
    z80: Z80,
    /// Where the main loop shows a report, which is $1303 in the published ROM.
    report: u16,
    /// Whether the present instruction has had its trap, so that it is now to be run.
    is_trapped: bool,
    /// A line that is to be typed once the ROM has made room for it.
    typing: Option<Typing>,
    /// Where the last line was typed, as an offset from the start of the editor's text.
    typed_at: u16,
    skips_listing: bool,
    frames: u64,
    /// What has been printed on the lower screen since that was last cleared.
    pub prompt: Vec<u8>,
    /// The T-state at which the keyboard was last read.
    pub keyboard_read: Option<u64>,
}

struct Typing {
    bytes: Vec<u8>,
    address: u16,
    /// What STKEND will be if there is room.
    stack_end: u16,
}

impl Spectrum {
    /// A machine that waits for its first command. It is `None` if the image does not have Sinclair's
    /// editor, or does not print as Sinclair's does.
    pub fn boot(image: &Image) -> Option<Self> {
        let mut memory = Box::new([0; 0x1_0000]);
        store(&mut memory, 0, image.bytes());
        let mut spectrum = Self {
            skips_listing: fetch(&memory, LISTING_CALL.0) == LISTING_CALL.1,
            z80: Z80::new(image.processor(), memory),
            report: EDITOR,
            is_trapped: false,
            typing: None,
            typed_at: 0,
            frames: 0,
            prompt: Vec::new(),
            keyboard_read: None,
        };
        spectrum.await_event(|event| matches!(event, Event::Editor(Wanted::Command)))?;
        // While a command runs, ERR_SP points to the address at which it will end.
        spectrum.type_line(&[PRINT]);
        spectrum.await_event(|event| matches!(event, Event::Printed(ENTER)))?;
        spectrum.report = spectrum.word(spectrum.word(ERR_SP));
        spectrum.await_event(|event| matches!(event, Event::Editor(Wanted::Command)))?;
        Some(spectrum)
    }

    fn await_event(&mut self, is_wanted: impl Fn(&Event) -> bool) -> Option<Event> {
        (0..BOOT).map(|_| self.resume(|_| ())).find(is_wanted)
    }

    /// Runs until the next event, and shows `watch` the machine before each instruction.
    #[inline]
    pub fn resume(&mut self, mut watch: impl FnMut(&Z80)) -> Event {
        for _ in 0..TICK {
            let pc = self.z80.pc();
            let is_for_typing = matches!(pc, EDITOR | AUTO_LIST | KEY_SCAN | WAIT_KEY | PAUSE);
            if is_for_typing || matches!(pc, LD_BYTES | CLS_LOWER | PRINT_A) || pc == self.report {
                self.is_trapped = !self.is_trapped;
                if self.is_trapped {
                    match self.trap(pc) {
                        Some(event) => return event,
                        None => continue,
                    }
                }
            }
            watch(&self.z80);
            if self.z80.memory[usize::from(pc)] == HALT {
                self.z80.tstates = (self.z80.tstates + 1).next_multiple_of(TSTATES_PER_FRAME);
                self.z80.jump(pc.wrapping_add(1));
                self.keep_time();
            } else {
                self.z80.step();
            }
        }
        self.keep_time();
        if self.z80.is_stopped() { Event::Stuck } else { Event::Tick }
    }

    fn trap(&mut self, pc: u16) -> Option<Event> {
        match pc {
            EDITOR => return self.edit(),
            LD_BYTES => return Some(Event::Tape),
            PRINT_A => return self.print(),
            _ if pc == self.report => {
                self.typing = None;
                return Some(Event::Report(Report::from_restart(self.peek(ERR_NR))));
            }
            // To list the program after each line would make a long one slow to enter.
            AUTO_LIST if self.skips_listing => self.leave(),
            CLS_LOWER => self.prompt.clear(),
            KEY_SCAN => self.keyboard_read = Some(self.z80.tstates),
            WAIT_KEY => self.press_enter(),
            PAUSE if self.z80.pair(Reg16::BC) == 0 => self.press_enter(),
            _ => {}
        }
        None
    }

    fn edit(&mut self) -> Option<Event> {
        if let Some(Typing { bytes, address, stack_end }) = self.typing.take() {
            if self.word(STKEND) != stack_end {
                return Some(Event::Report(Report::from_code('4')));
            }
            self.z80.poke(address, &bytes);
            self.leave();
            return None;
        }
        let wanted = match self.peek(FLAGX) & 0xA0 {
            0x00 | 0x80 => Wanted::Command,
            _ if self.peek(FLAGS) & 0x40 != 0 => Wanted::Number,
            0xA0 => Wanted::Line,
            _ => Wanted::String,
        };
        // The ROM hands back a line that it has rejected. Otherwise the text is only its ending.
        let (start, end, ending) = match wanted {
            Wanted::Command => (E_LINE, WORKSP, 2),
            Wanted::String => (WORKSP, STKBOT, 3),
            Wanted::Number | Wanted::Line => (WORKSP, STKBOT, 1),
        };
        let start = self.word(start);
        if self.word(end).wrapping_sub(start) > ending {
            return Some(Event::Rejected(
                self.word(X_PTR).wrapping_sub(start).saturating_sub(self.typed_at).into(),
            ));
        }
        self.typed_at = self.word(K_CUR).wrapping_sub(start);
        Some(Event::Editor(wanted))
    }

    /// Answers [`Event::Editor`] by typing `bytes` and then ENTER.
    pub fn type_line(&mut self, bytes: &[u8]) {
        let length = u16::try_from(bytes.len()).unwrap_or(u16::MAX);
        if length == 0 {
            return self.leave();
        }
        let (address, stack_end) = (self.word(K_CUR), self.word(STKEND).wrapping_add(length));
        self.typing = Some(Typing { bytes: bytes.into(), address, stack_end });
        self.z80.set_pair(Reg16::HL, address);
        self.z80.set_pair(Reg16::BC, length);
        self.z80.call(MAKE_ROOM);
        self.is_trapped = false;
    }

    /// Answers [`Event::Tape`] with a block. The ROM is told of an error if it is not the kind or
    /// the length that was asked for, or if it is being verified and differs.
    pub fn load(&mut self, flag: u8, data: &[u8]) {
        let [flags, wanted] = self.z80.pair(Reg16::AF).to_le_bytes();
        let [address, length] = [Reg16::IX, Reg16::DE].map(|pair| self.z80.pair(pair));
        let mut is_good = flag == wanted && data.len() == usize::from(length);
        if flags & 1 == 0 {
            is_good &= self.z80.memory[address.into()..].starts_with(data);
        } else if flag == wanted {
            self.z80.poke(address, &data[..data.len().min(length.into())]);
        }
        self.z80.set_pair(Reg16::AF, is_good.into());
        self.z80.set_pair(Reg16::IX, address.wrapping_add(length));
        self.z80.set_pair(Reg16::DE, 0);
        self.leave();
    }

    fn print(&mut self) -> Option<Event> {
        // With this count kept up, a full screen never asks "scroll?".
        self.z80.poke(SCR_CT, &[0xFF]);
        let [_, byte] = self.z80.pair(Reg16::AF).to_le_bytes();
        match self.peek(self.word(CURCHL).wrapping_add(4)) {
            b'S' => return Some(Event::Printed(byte)),
            b'K' if self.prompt.len() < LONGEST_PROMPT => self.prompt.push(byte),
            _ => {}
        }
        None
    }

    /// Returns from the routine that has been trapped, without running it.
    fn leave(&mut self) {
        self.z80.leave();
        self.is_trapped = false;
    }

    fn press_enter(&mut self) {
        self.z80.poke(LAST_K, &[ENTER]);
        self.z80.poke(FLAGS, &[self.peek(FLAGS) | 0x20]);
    }

    /// Adds the frames that have gone by to the three bytes of FRAMES, as the interrupt would.
    fn keep_time(&mut self) {
        let frames = self.z80.tstates / TSTATES_PER_FRAME;
        let clock = u32::from_le_bytes(fetch(&self.z80.memory, FRAMES))
            .wrapping_add((frames - self.frames) as u32);
        if self.z80.takes_interrupts() {
            self.z80.poke(FRAMES, &clock.to_le_bytes()[..3]);
        }
        self.frames = frames;
    }

    pub fn tstates(&self) -> u64 {
        self.z80.tstates
    }

    pub fn place(&self) -> Place {
        Place::of(&self.z80)
    }

    /// The lines of the program, as they are stored.
    pub fn program(&self) -> &[u8] {
        self.z80.memory.get(self.word(PROG).into()..self.word(VARS).into()).unwrap_or_default()
    }

    pub fn screen(&self) -> Screen {
        Screen::of(&self.z80.memory)
    }

    fn peek(&self, address: u16) -> u8 {
        self.z80.memory[usize::from(address)]
    }

    fn word(&self, address: u16) -> u16 {
        word(&self.z80.memory, address)
    }
}

impl Place {
    /// The statement that is being run.
    pub(crate) fn of(z80: &Z80) -> Self {
        let ([statement], line) = (fetch(&z80.memory, SUBPPC), word(&z80.memory, PPC));
        Self { line: if line < 0x8000 { line } else { 0 }, statement }
    }
}
