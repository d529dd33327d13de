//! Images that are right on a fresh emulator, and wrong on a used machine or on a real Z80.

use super::patches::*;
use super::{INT, MUL, SIN, is_proved, provers, verdict};
use crate::Function;
use crate::differential::entry::Entry;
use crate::proof::{Claim, Counterexample, Verdict};
use crate::rom::{Calculator, Image};

const ABS: Claim = Claim::Function(Function::Abs);
const ABS_IN_TABLE: usize = 0x332B;

/// The counterexample that the proof finds, once it has been shown again from its state's text. The
/// proof against the published image must find one too.
#[track_caller]
fn caught(image: &Image, claim: Claim) -> Counterexample {
    let [found, _] = provers(image).map(|prover| {
        let found = match verdict(&prover, claim) {
            Verdict::Differs(found) => found,
            Verdict::Undecided { reason, .. } => panic!("{reason}"),
            Verdict::Proved(_) => panic!("a false proof"),
        };
        let mut calculator = Calculator::new(image);
        calculator.set_state(&found.state.to_string().parse().unwrap());
        let again = Entry::from(&claim.subject()).on_iz80(&mut calculator, &found.input);
        assert!(again == found.rom && again != found.expected);
        found
    });
    found
}

/// Why the proof is undecided. So must the proof against the published image be.
#[track_caller]
fn undecided(image: &Image, claim: Claim) -> String {
    let [reason, _] = provers(image).map(|prover| match verdict(&prover, claim) {
        Verdict::Undecided { reason, .. } => reason.to_string(),
        Verdict::Differs(found) => panic!("it differs at {}", found.input),
        Verdict::Proved(_) => panic!("a false proof"),
    });
    reason
}

#[test]
fn a_routine_that_leaves_by_the_callers_own_exit_is_caught() {
    let image = written(
        "32DF=0039 3900=F5E57E23FE8020187E23FE1B20127E23FE5D200C7E23FE3720067E23FEA92000 \
        3920=E1200FC5E521000022FE8F0601CD0081E1C1F1C3CA30",
    );
    assert_eq!(caught(&image, MUL).rom.to_string(), "fault:stack");
}

#[test]
fn a_series_that_does_not_clear_its_memory_is_caught() {
    let found = caught(&written("3451=E2"), SIN);
    assert!(found.state.to_string().starts_with("mem-2="), "{}", found.state);
}

#[test]
fn a_change_to_the_value_below_is_caught() {
    let images = [
        (written("3315=0039 3900=2B2B342323C3B537"), SIN),
        (before(ABS_IN_TABLE, &trap(&[victim()], &spoil(-20))), ABS),
        (hooked(IN_PRODUCT, &trap(&[victim(), victim()], &spoil(-2))), MUL),
    ];
    for (image, claim) in images {
        assert_eq!(caught(&image, claim).rom.to_string(), "fault:below");
    }
}

#[test]
fn a_result_that_depends_on_one_value_of_a_register_or_of_ram_is_caught() {
    // Each loads A: from IXL, from B', from A', from the value below, and from FRAMES.
    let loads: [&[u8]; 5] =
        [&[0xDD, 0x7D], &[0xD9, 0x78, 0xD9], &[0x08], &[0x2B, 0x7E, 0x23], &[0x3A, 0x78, 0x5C]];
    for load in loads {
        // CP $5A; JR NZ,+1; INC (HL).
        let code = [load, &[0xFE, 0x5A, 0x20, 0x01, 0x34]].concat();
        assert!(!caught(&before(ABS_IN_TABLE, &code), ABS).state.is_fresh(), "{load:02X?}");
    }
}

#[test]
fn a_pointer_that_does_not_carry_is_caught_where_the_stack_crosses_a_page() {
    // The truncation steps to its operand's second byte with INC L, and back with DEC HL.
    let found = caught(&hooked(IN_TRUNCATION, &[0x2C, 0x2B]), INT);
    assert_eq!(found.state.top() as u8, 0xFF);
}

#[test]
fn a_result_that_depends_on_what_the_cores_do_not_model_is_not_proved() {
    let image = written("32DF=0039 3900=3A0028CB46F5C1CB69CACA3034C3CA30");
    assert!(undecided(&image, MUL).contains("flag 3 or 5"));

    // XOR A and then SCF or CCF, after which the cores have 0 in flags 3 and 5.
    // PUSH AF; POP BC; LD A,C; AND $28; JR Z,+1; INC (HL).
    for instruction in [0x37, 0x3F] {
        let code = [0xFE, 0x28, 0x3E, 0, instruction, 0xF5, 0xC1, 0x79, 0xE6, 0x28, 0x28, 1, 0x34];
        assert!(undecided(&before(ABS_IN_TABLE, &code), ABS).contains("flag 3 or 5"));
    }
    // LD A,R and IN A,($FE), each followed by CP $5A; JR NZ,+1; INC (HL).
    for read in [[0xED, 0x5F], [0xDB, 0xFE]] {
        let code = [&read[..], &[0xFE, 0x5A, 0x20, 0x01, 0x34]].concat();
        let provers = provers(&before(ABS_IN_TABLE, &code));
        assert!(!provers.iter().any(|prover| is_proved(prover, ABS)), "{read:02X?}");
    }
}

#[test]
fn an_image_that_leaves_the_machine_unfit_for_the_next_call_is_not_proved() {
    for (code, name) in [
        // INC IY; and INC (IY+n), on MEM, RAMTOP and ERR_SP.
        (&[0xFD, 0x23][..], "IY"),
        (&[0xFD, 0x34, 0x2E], "MEM"),
        (&[0xFD, 0x34, 0x78], "RAMTOP"),
        (&[0xFD, 0x34, 0x03], "ERR_SP"),
        // CALL abs; INC HL; RET.
        (&[0xCD, 0x6A, 0x34, 0x23, 0xC9], "HL"),
        // LD ($FF50),HL; and XOR A; LD ($80FD),A.
        (&[0x22, 0x50, 0xFF], "machine stack"),
        (&[0xAF, 0x32, 0xFD, 0x80], "code"),
    ] {
        assert!(undecided(&before(ABS_IN_TABLE, code), ABS).contains(name), "{name}");
    }
}
