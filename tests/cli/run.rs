//! `run`, on listings.

use super::*;

/// Runs a listing with these `flags`, in the JSON format.
fn program(listing: &str, flags: &str) -> Ran {
    Folder::new().write("p.bas", listing).run(&format!("run p.bas {flags} --format json"))
}

#[track_caller]
fn output(listing: &str) -> String {
    program(listing, "").exits(0).json()["output"].as_str().unwrap().into()
}

#[test]
fn the_programs_print_what_they_do_on_another_emulator() {
    for line in include_str!("../vectors/programs.jsonl").lines() {
        let vector: Value = serde_json::from_str(line).unwrap();
        let found = program(vector["listing"].as_str().unwrap(), "").exits(0).json();
        for key in ["output", "report", "line"] {
            assert_eq!(found[key], vector[key], "{}", vector["name"]);
        }
        assert!(found["complete"] == true && found["operations"].as_u64() > Some(0));
    }
}

#[test]
fn a_listing_is_read_however_it_was_saved() {
    let listing = "10 let total=0\r\n\r\n20FORi=1TO3:LETtotal=total+i↑2:NEXTi\r\n30 goto 50\r\n40 stop\r\n50 print \"£\";total\r\n";
    let wide = |order: fn(u16) -> [u8; 2]| Vec::from_iter(listing.encode_utf16().flat_map(order));
    for bytes in [
        listing.as_bytes().to_vec(),
        format!("\u{FEFF}{listing}").into_bytes(),
        [&[0xFF, 0xFE][..], &wide(u16::to_le_bytes)].concat(),
        wide(u16::to_be_bytes),
        listing.replace('↑', "^").chars().map(|c| c as u8).collect(),
    ] {
        assert_eq!(
            Folder::new().pipe(bytes, "run - --format json").exits(0).json()["output"],
            "£14\n"
        );
    }
    assert_eq!(output("FOR i=1 TO 2\nPRINT i\nNEXT i"), "1\n2\n");
}

#[test]
fn a_line_that_is_rejected_is_shown_with_a_caret() {
    for (listing, cause, marked) in [
        ("10 PRINT 1\n20 goto 10: LET a=2+*3", "line 2 of the file, column 21", "*3"),
        ("10 a=1", "such as LET", "=1"),
        ("10 IF 1 THEN 20", "needs GO TO", "0"),
        ("10 END", "STOP", "ND"),
        ("10 PRINT RND(1)", "no argument", "(1)"),
        ("10 PRINT 1E39", "too big", ""),
        ("10 PRINT \"é\"", "no such character", "é\""),
        ("10 STOP\nPRINT 2", "no line number", "PRINT 2"),
        ("10000 STOP", "from 1 to 9999", "10000 STOP"),
    ] {
        let ran = program(listing, "");
        let [.., line, caret] = Vec::from_iter(ran.stderr.lines())[..] else { panic!("{ran:?}") };
        assert_eq!(String::from_iter(line.chars().skip(caret.len() - 1)), marked, "{ran:?}");
        ran.refused(&[cause, "^"]);
    }
    program("\n# nothing\n", "").refused(&["no lines"]);
    program("\0\0\0a\0", "").refused(&["neither text"]);
    program(&"x".repeat(9 << 20), "").refused(&["limit of 8 MiB"]);
    let long = String::from_iter((1..=200).map(|line| format!("{line} REM {}\n", "x".repeat(230))));
    program(&long, "").refused(&["no room"]);
    program("10 STOP", "--program 1").refused(&["--program", "a listing"]);
}

#[test]
fn all_of_basic_runs_with_no_mismatch_and_no_close_call() {
    let listing = r#"10 BORDER 1: PAPER 6: CLS : CIRCLE 100,80,30: PLOT 10,10: DRAW 50,20,1.5: BEEP .01,3
20 DIM a(5): DIM b$(2,4): RANDOMIZE 7: DEF FN s$(x$)=x$(2 TO )
30 FOR i=5 TO 1 STEP -1: LET a(i)=INT (RND*100)/7: IF a(i)>3 AND NOT i=2 THEN GO SUB 90
40 NEXT i: READ b$(1),n: DATA "abcd",VAL "2*PI": LPRINT n: PAUSE 0: PAUSE 500
50 PRINT FN s$(b$(1));LEN STR$ n;"a"<"b";POINT (10,10);CODE INKEY$: SAVE "p": POKE 40000,201
60 PRINT USR 40000;" ";PEEK 23672+256*PEEK 23673>500: STOP
90 LET a(i)=ASN (a(i)/15)+ACS .2+ATN i+EXP -i+LN i+SQR i+TAN i+COS i+ABS SGN i: RETURN"#;
    let found = program(listing, "").exits(0).json();
    assert_eq!([&found["output"], &found["report"]], ["bcd9110\n40000 1\n", "9"]);
    assert_eq!([&found["line"], &found["statement"], &found["close_calls"]], [60, 2, 0]);
    assert!(found["operations"].as_u64() > Some(5000));
    for (listing, report) in [
        ("10 DIM a(9000)", "4"),
        ("10 DEF FN a(x)=SIN FN a(x): PRINT FN a(1)", "4"),
        ("10 PRINT q", "2"),
    ] {
        assert_eq!(program(listing, "").exits(0).json()["report"], report);
    }
    assert!(program("10 NEW", "").exits(0).json()["report"].is_null());
    assert!(
        program("10 PRINT 1/0", "").exits(0).json()["reason"].as_str().unwrap().contains("by zero")
    );
}

#[test]
fn a_close_call_names_its_line_and_both_values() {
    for (listing, words) in [
        (
            "10 FOR i=0 TO 1 STEP .1\n20 NEXT i",
            "line 20:1  the loop stopped because i was one unit above 1, at 1.0000000005",
        ),
        ("10 IF 1/2=.5 THEN STOP", "line 10:1  0.5 = 0.49999999988 was false, the left being"),
        ("10 PRINT INT (.7*10)+INT (.1*10)+INT (2*.5)", "gave 0, being one unit below 1"),
        (
            "10 LET m=1-.25-.25-.25-.25: IF m>0 THEN STOP",
            "line 10:2  1.1641532183e-10 > 0 was true",
        ),
        ("10 FOR x=0 TO 2 STEP .001: NEXT x", "the loop stopped because x was"),
        ("10 LET b=10: FOR i=1 TO 100: LET b=b-.1: NEXT i: PRINT b=0", "= 0 was false"),
        ("10 PRINT INT ((1234.56-1234)*100)", "gave 55"),
        ("10 PRINT 10^9=1E9", "= 1000000000 was false"),
        ("10 IF SQR 25-5 THEN STOP", "was not taken for 0"),
        ("10 FOR n=1 TO 40: IF SQR (n*n)<>n THEN LET a=1\n20 NEXT n", " more\n"),
    ] {
        let text = Folder::new().pipe(listing, "run -").exits(0).stdout;
        assert!(text.contains(words), "{text}");
    }
    let ordinary = "10 FOR i=1 TO 300: LET a=INT (RND*1000)+(i/7>2.5)+(1E9+i=1E9): NEXT i\n20 FOR x=0 TO 2 STEP .3: NEXT x\n30 LET z=.3: FOR i=1 TO 500: LET z=3.9*z*(1-z): LET a=(z>.5)+INT (z*10)+(1000000.01>1000000)+(997/i=INT (997/i)): NEXT i";
    assert_eq!(program(ordinary, "").exits(0).json()["close_calls"], 0);
}

#[test]
fn a_mismatch_names_the_statement_the_operation_and_its_operands() {
    let folder = Folder::new();
    folder
        .rom_with("div.rom", &[MENDED_DIVISION])
        .write("p.bas", "10 PRINT 6/4\n20 LET a=1: LET b=a/3");
    let found = folder.run("run p.bas --rom div.rom --format json").exits(1).json();
    let example = &found["examples"][0];
    assert_eq!([&found["mismatches"], &example["line"], &example["statement"]], [1, 20, 2]);
    assert_eq!([&example["operation"], &example["operands"][1]], ["division", "0x0000030000"]);
    folder
        .run(example["reproduce"].as_str().unwrap().strip_prefix("spectrum-sin").unwrap())
        .exits(1);

    // Each of these is wrong in an operation that the listing does not name, or that gives no number.
    for (patch, listing, operation) in [
        ((SIN_COEFFICIENT, &[0][..]), "10 CIRCLE 90,90,20", "sin"),
        ((0x34F9, &[0xC9]), "10 FOR i=1 TO 3: NEXT i", "greater-0"),
        ((0x32D2, &[0]), "10 LET a=PI", "stk-pi/2"),
        ((0x353B, &[0xC9]), "10 LET a=2<3", "no-less"),
        ((0x3492, &[0xCF, 0x09]), "10 LET a=SGN 2", "sgn"),
        (MENDED_DIVISION, "10 LET a=.1", "division"),
        ((0x32D7, &[0x86, 0x36]), "10 FOR i=1 TO 3: NEXT i", "jump-true"),
        ((0x2CE6, &[0x03]), "10 LET a=1.5", "typed"),
        ((0x32D5, &[0x09]), "10 LET a=12", "stk-ten"),
    ] {
        let ran = folder
            .rom_with("x.rom", &[patch])
            .pipe(listing, "run - --rom x.rom --time-limit 5 --format json");
        assert_eq!(ran.exits(1).json()["examples"][0]["operation"], operation);
    }
}

#[test]
fn input_is_answered_from_a_file_or_from_standard_input() {
    let folder = Folder::new();
    folder
        .write("p.bas", "10 INPUT \"x?\";x,a$;LINE b$: PRINT x;a$;b$: INPUT LINE c$: PRINT LEN c$");
    let answers = "2*pi\r\nsay \"hi\"\r\n£\"\r\n\r\n";
    let wanted = "6.2831853say \"hi\"£\"\n0\n";
    let from_file = folder.write("in.txt", answers).run("run p.bas --input in.txt --format json");
    assert_eq!(from_file.exits(0).json()["output"], wanted);
    assert_eq!(folder.pipe(answers, "run p.bas --format json").exits(0).json()["output"], wanted);

    let short = folder.pipe("1\n", "run p.bas --format json").exits(3).json();
    assert!(short["complete"] == false && short["report"].is_null() && short["line"] == 10);
    folder.pipe("1+\n", "run p.bas").refused(&["INPUT in line 10", "1+"]);
    let spare = folder.write("in.txt", format!("{answers}9\n")).run("run p.bas --input in.txt");
    assert!(spare.exits(0).stderr.contains("did not ask for the last 1 line"));
}

#[test]
fn nothing_hangs() {
    assert_eq!(output("10 FOR i=1 TO 300: PRINT i: NEXT i: LIST").lines().count(), 301);
    for (listing, words) in [
        ("10 PRINT 1\n20 GO TO 20", "time limit"),
        ("20 IF INKEY$=\"\" THEN GO TO 20", "waits for a key"),
        ("20 LOAD \"\"", "no tape"),
        ("20 POKE 40000,243: POKE 40001,24: POKE 40002,254: PRINT USR 40000", "time limit"),
    ] {
        let found = program(listing, "--time-limit 2").exits(3).json();
        assert!(
            found["line"] == 20 && found["message"].as_str().unwrap().contains(words),
            "{found}"
        );
    }
}

#[test]
fn control_codes_never_reach_the_terminal() {
    let listing = "10 PRINT CHR$ 27;\"[2J\";CHR$ 7;INK 2;\"a\";AT 5,5;\"b\",\"c\";TAB 20;CHR$ 143;CHR$ 144;CHR$ 245;CHR$ 127";
    assert_eq!(output(listing), "?[2J?a\nb          c   █Ⓐ PRINT ©\n");
    let csv = Folder::new().pipe("10 PRINT \"=1+1\"", "run - --format csv").exits(0).stdout;
    assert!(csv.lines().nth(1).unwrap().starts_with("'=1+1"), "{csv}");
}

#[test]
fn the_screen_is_drawn() {
    let folder = Folder::new();
    folder.write("p.bas", "10 BORDER 1: PLOT INK 2;0,175").run("run p.bas --plot a.svg").exits(0);
    let svg = folder.read("a.svg");
    let red = Vec::from_iter(svg.lines().filter(|line| line.contains("#D70000")));
    assert!(
        svg.contains("#0000D7") && matches!(red[..], [dot] if dot.contains(r#"width="3""#)),
        "{red:?}"
    );
    folder.write("p.bas", "10 PRINT +").run("run p.bas --plot a.svg").exits(2);
    assert_eq!(folder.read("a.svg"), svg);
}

#[test]
#[cfg(unix)]
fn answers_on_standard_input_are_not_written_over() {
    let folder = Folder::new();
    folder.write("p.bas", "10 INPUT a").write("in.txt", "7\n");
    folder.shell("$SS run p.bas --output in.txt < in.txt").refused(&["would write over"]);
    assert_eq!(folder.read("in.txt"), "7\n");
}
