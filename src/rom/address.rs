//! Named addresses: in the ROM, among the system variables, and where we put things in RAM.

/// `RST 8`, where every report goes. The byte after the restart is the report, less one.
pub const ERROR: u16 = 0x0008;
/// DEC-TO-FP, the decimal parser.
pub const DEC_TO_FP: u16 = 0x2C9B;
/// PRINT-FP.
pub const PRINT_FP: u16 = 0x2DE3;

/// Points 256 bytes below the character set.
pub const CHARS: u16 = 0x5C36;
/// ERR_NR, at which IY points in all but a few images.
pub const ERR_NR: u16 = 0x5C3A;
/// Points to where a report leaves the machine stack.
pub const ERR_SP: u16 = 0x5C3D;
/// Points to the variables, which end with $80.
pub const VARS: u16 = 0x5C4B;
/// Points to the channels.
pub const CHANS: u16 = 0x5C4F;
/// Points to the current channel, which begins with the address of its output routine.
pub const CURCHL: u16 = 0x5C51;
/// Points to the program.
pub const PROG: u16 = 0x5C53;
/// Points to the end of the last DATA item read.
pub const DATADD: u16 = 0x5C57;
/// Points to the line being edited.
pub const E_LINE: u16 = 0x5C59;
/// Points to the cursor in it.
pub const K_CUR: u16 = 0x5C5B;
/// Points to the next character of BASIC to be read.
pub const CH_ADD: u16 = 0x5C5D;
/// Points to the work space, which lies just under the calculator's stack.
pub const WORKSP: u16 = 0x5C61;
/// Points to the bottom of the calculator's stack.
pub const STKBOT: u16 = 0x5C63;
/// Points just past the top of the calculator's stack.
pub const STKEND: u16 = 0x5C65;
/// Points to the calculator's six memories.
pub const MEM: u16 = 0x5C68;
/// Points to the user-defined graphics.
pub const UDG: u16 = 0x5C7B;
/// Where the memories usually are.
pub const MEMBOT: u16 = 0x5C92;
/// Points to the last byte that BASIC may use. The TS2068 tests for room against it.
pub const RAMTOP: u16 = 0x5CB2;
/// Points to the last byte of RAM.
pub const P_RAMT: u16 = 0x5CB4;

/// The value of our variable x. Its name is just before it.
pub const VARIABLE: u16 = 0x5CC6;
/// Our calculator stack, where a freshly started Spectrum has its own.
pub const CALCULATOR_STACK: u16 = 0x5CCE;
/// Our routine is placed so as to end here. A call is over when it gets this far.
pub const DONE: u16 = 0x8100;
/// Our channel.
pub const CHANNEL: u16 = 0x8200;
/// Its output routine, which adds a character to [`LINE`].
pub const OUTPUT: u16 = 0x8210;
/// Points to where the next character goes. It stands just before the line, to be read with it.
pub const CURSOR: u16 = LINE - 2;
/// Our line of text: what is to be parsed, or what has been printed.
pub const LINE: u16 = 0x9000;
/// Our machine stack, which grows down.
pub const MACHINE_STACK: u16 = 0xFF50;
