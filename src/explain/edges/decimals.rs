//! Edge cases for the parser.

/// Digits next to the ends of the range, to a carry, and to nothing.
const SIGNIFICANDS: [&str; 12] = [
    "1",
    "0",
    "1.",
    ".1",
    "5",
    "9.9999999999",
    "1.7014118",
    "1.701411835",
    "2.9387358",
    "1.4693679",
    "65536",
    ".000001",
];

pub fn families() -> Vec<Vec<String>> {
    let powers = (0..=70).chain([127, 128, 255, 256, 65535, 65536, 99_999_999_999_u64]);
    let powers = powers.flat_map(|power| ["E", "e-", "E+0"].map(|mark| format!("{mark}{power}")));
    let lengths = (1..=48).chain([64, 100, 150]);
    let long = lengths.flat_map(|count| {
        let [nines, zeros, threes] = ["9", "0", "3"].map(|digit| digit.repeat(count));
        [
            format!(".{nines}"),
            format!("1{zeros}"),
            format!("{zeros}1"),
            format!("0.{zeros}1"),
            format!("1.{zeros}"),
            format!("{threes}E-30"),
            format!(".{threes}E30"),
            nines,
        ]
    });
    // Where a whole number leaves the small form, and where it first has to be rounded.
    let wholes = [0, 6554, 65536, 655_360, 1 << 31, 1 << 32, 1 << 33, 42_949_672_960_i64];
    let families: [Vec<String>; 5] = [
        powers.flat_map(|power| SIGNIFICANDS.map(|digits| format!("{digits}{power}"))).collect(),
        long.collect(),
        wholes
            .into_iter()
            .flat_map(|near| near.max(20) - 20..=near + 20)
            .map(|n| n.to_string())
            .collect(),
        (1..=32).map(|power| 0.5_f64.powi(power).to_string()).collect(),
        (0..10_000).map(|n| (f64::from(n) / 1000.0).to_string()).collect(),
    ];
    let with_signs = |texts: Vec<String>| {
        texts.into_iter().flat_map(|text| [format!("-{text}"), text]).collect()
    };
    families.map(with_signs).into()
}
