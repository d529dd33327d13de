//! One image against another that is not Sinclair's in its results or in its layout.

use super::patches::*;
use super::{INT, SIN, asking, is_proved, verdict};
use crate::Function;
use crate::proof::{Claim, Method, Verdict};
use crate::rom::Image;

const SQR: Claim = Claim::Function(Function::Sqr);

/// A SQR that repeats Newton's step until the answer stops changing, so that no bound on its rounds
/// can be seen: re-stack, st-mem-3; then duplicate, get-mem-3, st-mem-4, division, get-mem-3,
/// addition, stk-half, multiply, st-mem-3, get-mem-4, subtract, abs, greater-0, jump-true; and last
/// delete, get-mem-3.
const NEWTON: &str = "3327=003A 3A00=EF3DC331E3C405E30FA204C3E4032A3700F202E338C9";
/// A letter of a message.
const MESSAGE: &str = "1392=58";

fn proves(new: &str, old: &str, claim: Claim) -> bool {
    is_proved(&asking(&written(new), Some(&written(old)), &[]), claim)
}

#[test]
fn images_that_share_a_difference_from_the_model_are_proved_equal() {
    for shared in ["3223=18", "37D6=FA", "3451=E2"] {
        assert!(proves(&format!("{shared} {MESSAGE}"), shared, SIN), "{shared}");
    }
}

#[test]
fn a_fault_on_one_input_is_found_whichever_image_has_it() {
    let (base, trapped) = (written("3223=18"), before(SIN_IN_TABLE, &trap(&[victim()], &spoil(3))));
    let trapped = patched(&[(0, trapped.bytes()), (0x3223, &[0x18])]).unwrap();
    for [new, old] in [[&trapped, &base], [&base, &trapped]] {
        let Verdict::Differs(found) = verdict(&asking(new, Some(old), &[]), SIN) else { panic!() };
        assert_eq!(found.input.numbers(), [victim()]);
    }
}

#[test]
fn a_function_whose_branches_meet_in_another_place_is_proved_either_way_round() {
    // One branch of the argument reduction takes a detour to a higher address.
    let detour: Image = hooked(0x346E, &[]);
    for [new, old] in [[&detour, &Image::published()], [&Image::published(), &detour]] {
        assert!(is_proved(&asking(new, Some(old), &[]), SIN));
    }
}

#[test]
fn a_loop_with_no_bound_is_proved_only_if_it_uses_no_changed_byte() {
    let elsewhere = written(&format!("{NEWTON} {MESSAGE} 37D6=FA"));
    let found = verdict(&asking(&elsewhere, Some(&written(NEWTON)), &[]), SQR);
    assert!(matches!(found, Verdict::Proved(proof) if proof.method() == Method::Sameness));
    // In its own code, in the constant one half, and in the calculator's table.
    for change in ["3A13=E4", "32CD=01", "32F5=0F"] {
        assert!(!proves(&format!("{NEWTON} {change}"), NEWTON, SQR), "{change}");
    }
    let trapped = hooked(IN_PRODUCT, &trap(&[victim(), victim()], &spoil(1)));
    let newton = &written(NEWTON).bytes()[0x3A00..0x3A20].to_vec();
    let trapped = patched(&[(0, trapped.bytes()), (0x3327, &[0, 0x3A]), (0x3A00, newton)]).unwrap();
    assert!(!is_proved(&asking(&trapped, Some(&written(NEWTON)), &[]), SQR));
}

#[test]
fn a_changed_byte_that_only_decides_what_a_prefix_means_is_used() {
    // For a negative operand, SQR calls $0007, where a prefix stands just before the changed byte.
    let both =
        "3327=003A 0007=DD 3A00=23CB7E2B2805CD070000C9EF3DC331E3C405E30FA204C3E4032A3700F202E338C9";
    assert!(!proves(&format!("{both} 0008=C9"), &format!("{both} 0008=ED"), SQR));
}

#[test]
fn what_each_image_forgets_or_reads_from_a_port_is_its_own() {
    // IN A,($FE); LD (HL),A, in INT. The two read the port at different times.
    let port = "3325=003A 3A00=DBFE77C9";
    assert!(!proves("3325=003A 3A00=00DBFE77C9", port, INT));
    // Truncate is called, and what it leaves in A is stored. That differs between the two images.
    let stores_a = "3325=003A 3A00=CD143277C9";
    let spoils_a = format!("{stores_a} 3214=C30039 3900=CD05393CC97EA7C8C31732");
    assert!(!proves(&spoils_a, stores_a, INT));
}

#[test]
fn a_primitive_of_the_reference_that_depends_on_the_machine_is_not_shared() {
    // The old truncation adds FRAMES to the exponent, and the old INT counts a frame between two
    // truncations of the same number. The new INT does not.
    let hook = "3214=C30039 3900=3A785C86777EA7C8C31732 3325=003A";
    let [old, new] =
        ["FD343E", "000000"].map(|tick| format!("{hook} 3A00=EF313A0238{tick}EF3A38C9"));
    assert!(!proves(&new, &old, INT));
}

#[test]
fn two_images_that_both_spoil_the_stack_are_not_proved() {
    let spoils = "3315=0039 3900=2B2B342323C3B537";
    assert!(!proves(&format!("{spoils} {MESSAGE}"), spoils, SIN));
}
