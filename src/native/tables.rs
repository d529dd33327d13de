//! The model's constants. Series run from the highest term down, as the ROM's do.

use crate::Number;

const fn hex(bits: u64) -> Number {
    Number::from_bits(bits)
}

pub const ONE: Number = Number::small(1);
pub const TEN: Number = Number::small(10);
pub const HALF: Number = hex(0x80_00000000); // 0.5
pub const HALF_PI: Number = hex(0x81_490FDAA2); // 1.570796327
pub const PI: Number = hex(0x82_490FDAA2); // 3.141592653
pub const ONE_OVER_TWO_PI: Number = hex(0x7E_22F9836E); // 0.1591549431
pub const LN_2: Number = hex(0x80_317217F8); // 0.6931471806
pub const ONE_OVER_LN_2: Number = hex(0x81_38AA3B29); // 1.442695041
pub const LOG_2: Number = hex(0x7F_1A209A85); // 0.3010299957
pub const FOUR_FIFTHS: Number = hex(0x80_4CCCCCCD); // 0.8
pub const FIVE_HALVES: Number = hex(0x82_20000000); // 2.5
pub const EXPONENT_BIAS: Number = hex(0x88_00000000); // 128

/// The series of `function`, which is empty if it has none of its own.
pub fn of(function: crate::Function) -> &'static [Number] {
    match function {
        crate::Function::Sin => &SIN,
        crate::Function::Exp => &EXP,
        crate::Function::Ln => &LN,
        crate::Function::Atn => &ATN,
        _ => &[],
    }
}

/// sin(πw/2) / w in z = 2w² − 1.
pub const SIN: [Number; 6] = [
    hex(0x64_E6000000), // -0.000000003347
    hex(0x6C_1F0B0000), //  0.000000592481
    hex(0x73_8F38EE00), // -0.000068293753
    hex(0x79_1563BB23), //  0.004559008003
    hex(0x7E_920DCDED), // -0.142630784598
    hex(0x81_235D1BEA), //  1.276278962381
];

/// 2^w in z = 2w − 1.
pub const EXP: [Number; 8] = [
    hex(0x63_36000000), //  0.000000001324
    hex(0x68_65660000), //  0.000000053411
    hex(0x6D_78654000), //  0.000001850691
    hex(0x72_6032C900), //  0.000053453059
    hex(0x77_21F7AF24), //  0.001235714082
    hex(0x7B_2FB0B014), //  0.021446555998
    hex(0x7E_7EBB9458), //  0.248762433883
    hex(0x81_3A7EF8CF), //  1.456999875139
];

/// ln(1 + w) / w in z = 2.5w − 0.5.
pub const LN: [Number; 12] = [
    hex(0x61_AC000000), // -0.000000000313
    hex(0x64_09000000), //  0.000000001994
    hex(0x66_DAA50000), // -0.000000012727
    hex(0x69_30C50000), //  0.000000082315
    hex(0x6C_90AA0000), // -0.000000538916
    hex(0x6E_706F6100), //  0.000003582762
    hex(0x71_CBDA9600), // -0.000024301273
    hex(0x74_319FB400), //  0.000169395295
    hex(0x77_A0FE5CFC), // -0.001228283740
    hex(0x7A_1B43CA36), //  0.009476611587
    hex(0x7D_A79C7E5E), // -0.081841456646
    hex(0x80_6E238093), //  0.930229221238
];

/// atan(w) / w in z = 2w² − 1.
pub const ATN: [Number; 12] = [
    hex(0x60_B2000000), // -0.000000000162
    hex(0x63_0E000000), //  0.000000001033
    hex(0x65_E48D0000), // -0.000000006652
    hex(0x68_39BC0000), //  0.000000043245
    hex(0x6B_98FD0000), // -0.000000284963
    hex(0x6E_00367500), //  0.000001910518
    hex(0x70_DBE8B400), // -0.000013107598
    hex(0x73_42C40000), //  0.000092871487
    hex(0x76_B50936BE), // -0.000690597502
    hex(0x79_36731B5D), //  0.005567921029
    hex(0x7C_D8DE63BE), // -0.052946462267
    hex(0x80_61A1B30C), //  0.881373587064
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_gives_every_constant() {
        let manual = include_str!("../../docs/porting.md");
        let lone = [
            HALF,
            HALF_PI,
            PI,
            ONE_OVER_TWO_PI,
            LN_2,
            ONE_OVER_LN_2,
            LOG_2,
            FOUR_FIFTHS,
            FIVE_HALVES,
            EXPONENT_BIAS,
        ];
        for constants in lone.chunks(1).chain([&SIN[..], &EXP, &LN, &ATN]) {
            let row =
                Vec::from_iter(constants.iter().map(|constant| format!("`{constant}`"))).join(" ");
            assert!(manual.contains(&format!("| {row} |")), "{row}");
        }
    }
}
