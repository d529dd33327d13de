//! Listings and tapes, written out and read back.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::keywords::{spelling, token};
use super::listing::Listing;
use super::tape::{Tape, is_tape};

/// The last line of a listing, with each keyword in brackets and each other odd byte in braces.
fn tokens(text: &str) -> String {
    let listing = Listing::read(text.as_bytes()).unwrap();
    let shown = |&byte: &u8| match spelling(byte) {
        Some(keyword) => format!("[{keyword}]"),
        None if (0x20..0x7F).contains(&byte) => char::from(byte).to_string(),
        None => format!("{{{byte:02X}}}"),
    };
    listing.lines.last().unwrap().tokens.bytes.iter().map(shown).collect()
}

#[test]
fn keywords_are_found_in_any_case_and_with_no_spaces() {
    for (text, wanted) in [
        ("10 for i = 1 to 10 step 2", "[FOR]i = 1[TO]10[STEP]2"),
        ("10FORi=aTObSTEP-1E2:NEXTi", "[FOR]i=a[TO]b[STEP]-1E2:[NEXT]i"),
        ("10 IFa<>bANDNOTcTHENGOTO10", "[IF]a[<>]b[AND][NOT]c[THEN][GO TO]10"),
        ("10 PRINTSINx;INTRND;PI*2**3", "[PRINT][SIN]x;[INT][RND];[PI]*2^3"),
        ("10 deffnf(x)=x↑2: gosub 5: randomise", "[DEF FN]f(x)=x^2:[GO SUB]5:[RANDOMIZE]"),
        ("10 PRINT AT1,2;a$(TO3);VAL$a$;π", "[PRINT][AT]1,2;a$([TO]3);[VAL$]a$;[PI]"),
        ("10 INPUT AT0,0;\"to\";LINEa$;cost", "[INPUT][AT]0,0;\"to\";[LINE]a$;cost"),
        ("10\tREM für: \"print ", "[REM]f?r: \"print"),
        ("10 PRINT VAL \"2*pi\";\"pi\";BIN<=1", "[PRINT][VAL]\"2*[PI]\";\"pi\";[BIN][<=]1"),
        (
            "5 PRINT VAL f$\n10 LET f$=\"SIN x\": LET g$=\"SIN\"",
            "[LET]f$=\"[SIN]x\":[LET]g$=\"SIN\"",
        ),
        ("10 PRINT BIN 101, bin 0x1F", "[PRINT][BIN]101,31"),
        ("10 SAVE \"a\" LINE 5: LOAD \"\"CODE", "[SAVE]\"a\"[LINE]5:[LOAD]\"\"[CODE]"),
    ] {
        assert_eq!(tokens(text), wanted);
    }
}

#[test]
fn a_name_is_not_split_into_keywords() {
    for (text, wanted) in [
        ("10 PRINT total;pin;sines;interest", "[PRINT]total;pin;sines;interest"),
        ("10 PRINT cost+COSt: LET cost=1", "[PRINT]cost+COSt:[LET]cost=1"),
        ("5 READ tank,notes\n10 IFtankORnotesTHENSTOP", "[IF]tank[OR]notes[THEN][STOP]"),
        ("5 LET pi=3\n10 PRINT pi,PI", "[PRINT]pi,[PI]"),
        ("5 LET len=3\n10 IF len THEN PRINT len a$+len", "[IF]len[THEN][PRINT][LEN]a$+len"),
        ("5 LET to=3: LET step=1\n10 FOR i=1 TO to STEP step", "[FOR]i=1[TO]to[STEP]step"),
        ("5 LET my total=3\n10 PRINT my total", "[PRINT]my total"),
        ("5 LET Exp=3: LET pi=3\n10 PRINT exp+Pi;EXP -1", "[PRINT]exp+Pi;[EXP]-1"),
        ("5 READ line,tab,at\n10 PRINT AT line,tab;at", "[PRINT][AT]line,tab;at"),
        ("5 LET xor=3\n10 PRINT x or y", "[PRINT]x[OR]y"),
    ] {
        assert_eq!(tokens(text), wanted);
    }
}

#[test]
fn the_escapes_of_both_encoders_are_read() {
    assert_eq!(
        tokens(r"10 REM \a\U\':\:.\*\\\{42}\{0x10}£©\z"),
        r"[REM]{90}{A4}{87}{8E}{7F}\*{10}`{7F}\z"
    );
    assert_eq!(
        tokens("10 REM {B}{7F}{-1}{+1}{-8}{(C)}{INK 2}{AT 3,4}{no}"),
        "[REM]{91}{7F}{81}{8E}{80}{7F}{10}{02}{16}{03}{04}{no}"
    );
    assert_eq!(tokens("10 REM /--\\\n20>PRINT 2"), "[PRINT]2");
    assert_eq!(tokens("# a comment\n10 PRINT \\\n1\n\nRUN"), "[PRINT]1");
}

fn block(flag: u8, data: &[u8]) -> Vec<u8> {
    let checksum = data.iter().fold(flag, |sum, byte| sum ^ byte);
    [&(data.len() as u16 + 2).to_le_bytes()[..], &[flag], data, &[checksum]].concat()
}

/// The two blocks of a program that has one line.
fn blocks(body: &[u8]) -> [Vec<u8>; 2] {
    let line = [&[0, 10][..], &(body.len() as u16 + 1).to_le_bytes(), body, &[0x0D]].concat();
    let length = (line.len() as u16).to_le_bytes();
    [block(0, &[&b"\0name      "[..], &length, &[10, 0], &length].concat()), block(0xFF, &line)]
}

#[test]
fn only_numbers_are_taken_for_numbers() {
    // Its hidden bytes spell a quote, a digit, a marker, a colon and REM.
    let hidden = [0x0E, b'"', b'1', 0x0E, b':', token("REM")];
    let parts: [&[u8]; 14] = [
        &[token("DEF FN")],
        b"f(x",
        &hidden,
        b",y$",
        &hidden,
        b")=a1+1 .5E-3",
        &hidden,
        b":\"2\";\x10\x31",
        &[token("BIN")],
        b"1\x11\x070",
        &hidden,
        b"+7:",
        &[token("REM")],
        b"8",
    ];
    let file = blocks(&parts.concat()).concat();
    let tape = Tape::read(&file).unwrap();
    let found = tape.programs().unwrap()[0].numerals().unwrap();
    let found =
        Vec::from_iter(found.iter().map(|it| (it.statement, it.text(), it.hidden.is_some())));
    let wanted = [(1, "1.5E-3", true), (2, "BIN 10", true), (2, "7", false)];
    assert_eq!(found, wanted.map(|(statement, text, is_there)| (statement, text.into(), is_there)));
}

/// Reads a file in every way, and says whether it was taken.
fn read_wholly(file: &[u8]) -> bool {
    let as_tape = || {
        Tape::read(file)
            .ok()?
            .programs()
            .ok()?
            .iter()
            .map(|it| it.numerals().ok().map(drop))
            .collect::<Option<()>>()
    };
    let as_listing = Listing::read(file).map(drop).map_err(|error| error.to_string());
    if is_tape(file) { as_tape().is_some() } else { as_listing.is_ok() }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(19), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn spaces_and_case_change_no_token(
        parts in prop::collection::vec(
            (
                prop::sample::select(&["", "SIN", "INT", "NOT", "ABS", "PEEK", "IN"][..]),
                prop::sample::select(&["a", "total", "pin", "tor", "PI", "RND", "1", ".5", "2E3"][..]),
                prop::sample::select(&["+", "<=", "OR", "AND", "^"][..]),
            ),
            1..6,
        ),
    ) {
        let words = parts.iter().flat_map(|&(function, value, operator)| [function, value, operator]);
        let words = Vec::from_iter(["IF"].into_iter().chain(words).chain(["b", "THEN", "GO TO", "5"]));
        let line = |gap: &str| tokens(&format!("5 READ total,pin,tor\n10 {}", words.join(gap)));
        prop_assert_eq!(line(" ").replace(' ', ""), line("").replace(' ', ""));
    }

    #[test]
    fn a_program_reads_the_same_from_every_kind_of_file(body in prop::collection::vec(any::<u8>(), 0..300)) {
        let [header, data] = blocks(&body);
        let standard = |block: &[u8]| [&[0x10, 0, 0][..], block].concat();
        let tzx = [&b"ZXTape!\x1A\x01\x14\x30\x02hi"[..], &standard(&header), &[0x20, 1, 0], &standard(&data)].concat();
        let mut plus_3 = [&b"PLUS3DOS\x1A\x01\0\0\0\0\0\0"[..], &header[14..20], &[0; 105]].concat();
        plus_3.push(plus_3.iter().fold(0, |sum, &byte| byte.wrapping_add(sum)));
        plus_3.extend(&data[3..data.len() - 1]);
        for file in [[header, data.clone()].concat(), tzx, plus_3] {
            prop_assert!(is_tape(&file) && read_wholly(&file));
            let tape = Tape::read(&file).unwrap();
            let program = tape.programs().unwrap().remove(0);
            prop_assert_eq!((program.lines, program.start), (&data[3..data.len() - 1], Some(10)));
        }
    }

    #[test]
    fn a_tape_with_a_byte_changed_or_its_end_cut_off_is_refused(at in 3..31_usize, change in 1..=255_u8) {
        let mut file = blocks(b"123").concat();
        prop_assert!(at == 21 || Tape::read(&file[..at]).is_err());
        file[at] ^= change;
        prop_assert!(!read_wholly(&file));
    }

    #[test]
    fn any_line_is_read_or_refused_at_a_place_in_it(text in "[ -~£π↑\u{202E}]{0,40}") {
        match Listing::read(format!("10 {text}").as_bytes()) {
            Ok(listing) => prop_assert!(listing.lines[0].tokens.places.is_sorted()),
            Err(error) => prop_assert!(error.to_string().starts_with("line 1 of the file, column")),
        }
    }
}
