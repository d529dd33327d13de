//! Numbers going in.

use proptest::prelude::*;
use spectrum_sin::{BytesError, Number, ParseError};

use crate::number;
use crate::strategies::{self, check, float};

#[test]
fn every_spelling() {
    for (spellings, bytes) in [
        (&["0.5", ".5", "+.5", "5E-01", " 0.50 ", "0X8000000000"][..], "0x8000000000"),
        (&["2", "+2", "2.", "2.0", "0.2e1"], "0x0000020000"),
        (&["0", "-0", "0e999999999999999999999", "0pi"], "0x0000000000"),
        (&["-65535", "−65535"], "0x00FF010000"),
        (&["-65536"], "0x9180000000"),
        (&["pi/2", "π/2", "PI / 2", "0.5*pi", ".5Π", "90deg", "90 DEG", "90°"], "0x81490FDAA2"),
        (&["-3pi/2", "-270deg"], "0x8396CBE3FA"),
        (&["7F 7F FF FF FF", "7f 7f ff ff ff"], "0x7F7FFFFFFF"),
        (
            &[
                "$7F,$4C,$CC,$CC,$CC",
                "DEFB 7Fh,4Ch,0CCh,0CCh,0CCh ; 0.1",
                "db #7f, &4C, 204, 0xCC, &hCC",
            ],
            "0x7F4CCCCCCC",
        ),
        (
            &[
                "127,76,204,204,204",
                "127 76 204 204 204",
                "7f,4c,cc,cc,cc",
                "7f4ccccccc",
                "$7F4CCCCCCC",
            ],
            "0x7F4CCCCCCC",
        ),
        (
            &["[0x82,0,0,0,0]", "{130, 0, 0, 0, 0}", "82 00 00 00 00", "130,000,000,000,000"],
            "0x8200000000",
        ),
        (
            &["0E 00 00 06 00 00", "14,0,0,6,0,0", "DEFB $0E,0,0,6,0,0", "0x0E0000060000", "6.0"],
            "0x0000060000",
        ),
        (&["8040000000", "8.04e9"], "0xA16F9C5500"),
        (&["10 20 30 40 50", "16,32,48,64,80"], "0x1020304050"),
        (&["0x00FF000000"], "0x00FF000000"),
        (&["2e-39", "2.938735877e-39"], "0x0100000000"),
        (&["1.7014118342e38"], "0xFF7FFFFFFF"),
    ] {
        for spelling in spellings {
            assert_eq!(number(spelling).to_string(), bytes, "{spelling}");
        }
    }
}

#[test]
fn every_refusal() {
    let long = "1".repeat(2001);
    for (texts, error) in [
        (
            &["", ".", "-", "1e", "e5", "1.2.3", "--1", "1_000", "pi2", "2pie", "deg"][..],
            ParseError::Syntax,
        ),
        (&["nan", "-inf", "Infinity"], ParseError::NotFinite),
        (&["1.7014118345e38", "-1e39", "1e99999999999999999999", "1e38pi"], ParseError::TooBig),
        (&["1e-39", "1e-99999999999999999999"], ParseError::TooSmall),
        (&["pi/0"], ParseError::ZeroDivisor),
        (&["0x", "0x80", "0x80000000000", "0x+800000000"], ParseError::ByteCount),
        (&["$7F,$4C,$CC,$CC", "DEFB 1,2,3,4,256", "[15,0,0,6,0,0]"], ParseError::ByteList),
        (&["82,00,00,00,00"], ParseError::Radix),
        (&["0x0001000000", "0x0000000001"], ParseError::Bytes(BytesError)),
        (&[long.as_str()], ParseError::TooLong),
    ] {
        for text in texts {
            assert_eq!(text.parse::<Number>(), Err(error), "{text}");
        }
    }
}

#[test]
fn decimals_are_rounded_once_with_ties_to_even() {
    check(2000, (2..255_u8, 0..0x7FFF_FFFF_u32), |(exponent, mantissa)| {
        let (low, high) =
            (float(exponent, mantissa).to_f64(), float(exponent, mantissa + 1).to_f64());
        // Written out in full. An `f64` cannot tell it from the text with one more digit.
        let tie = format!("{:.170}", (low + high) / 2.0);
        prop_assert_eq!(number(&tie).to_f64(), if mantissa % 2 == 0 { low } else { high });
        prop_assert_eq!(number(&format!("{tie}1")).to_f64(), high);
        Ok(())
    });
}

#[test]
fn bytes_and_decimals_read_back() {
    check(5000, strategies::number(), |x| {
        prop_assert_eq!(number(&x.to_string()), x);
        prop_assert_eq!(Number::from_bytes(x.to_bytes()), Ok(x));
        prop_assert_eq!(number(&format!("{:e}", x.to_f64())).to_f64(), x.to_f64());
        prop_assert_eq!(Number::from_f64(x.to_f64()).map(Number::to_f64), Some(x.to_f64()));
        Ok(())
    });
}

#[test]
fn any_text_is_refused_or_read_as_rust_reads_it() {
    check(20_000, prop_oneof!["[-+.0-9e]{0,8}", "[-+.0-9epiπ°/*x ]{0,8}", "\\PC{0,6}"], |text| {
        match (text.parse::<Number>(), text.parse::<f64>()) {
            (Ok(x), Ok(value)) => prop_assert_eq!(Some(x), Number::from_f64(value)),
            (Err(error), Ok(_)) => prop_assert_ne!(error, ParseError::Syntax),
            (_, Err(_)) => {}
        }
        Ok(())
    });
}

#[test]
fn from_f64_refuses_what_is_not_finite() {
    assert_eq!([f64::NAN, f64::INFINITY, -1e39].map(Number::from_f64), [None; 3]);
}
