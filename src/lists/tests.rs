//! Lists saved in every way that is promised, and lists of rubbish.

use std::io::{self, Cursor, Read};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::kind::Look;
use super::*;
use crate::Number;
use crate::lists::bad_number;

fn read_with(
    source: impl Read + 'static,
    wanted: Wanted,
    mark: Option<Mark>,
) -> Result<Vec<f64>, String> {
    let read = || -> Result<_> {
        let mut list = List::new("list", source, wanted, mark)?;
        let rows: Vec<_> = list.batches(2, 7).collect::<Result<_>>()?;
        let x = |row: &Row| -> Result<f64> {
            let text = row.x.text()?;
            let x: Number = text.parse().map_err(|cause| bad_number(text, cause))?;
            row.x.check(x).map(|()| x.to_f64())
        };
        rows.iter()
            .flat_map(Batch::rows)
            .map(|row| x(&row).with_context(|| row.place.to_string()))
            .collect()
    };
    read().map_err(|error| format!("{error:#}"))
}

/// `flags` is a column and a decimal mark, either of which may be empty.
fn read(text: &str, [column, mark]: [&str; 2]) -> Result<Vec<f64>, String> {
    let wanted = Wanted { x: column.parse().ok(), ..Wanted::default() };
    read_with(
        Cursor::new(text.to_owned()),
        wanted,
        Mark::ALL.into_iter().find(|m| m.name() == mark),
    )
}

#[test]
fn odd_but_clear_lists() {
    for (text, flags, expected) in [
        ("0,5\n1,25\n", ["", ""], &[0.5, 1.25][..]),
        ("1,125\n0,5\n", ["", ""], &[1.125, 0.5]),
        ("x;n\n1,125;a\n", ["", ""], &[1.125]),
        ("1,125\n", ["", "comma"], &[1.125]),
        ("1,125\n1,000,000.5\n", ["", "point"], &[1125.0, 1_000_000.5]),
        ("x\n\"1,234.5\"\n1.000.000\n", ["", ""], &[1234.5, 1e6]),
        ("x,note\n1,\"ends with a break\n\"\n2,\"b\"\n", ["", ""], &[1.0, 2.0]),
        ("1.000,5\n", ["", "comma"], &[1000.5]),
        ("1,125\n2\n", ["1", ""], &[1.0, 2.0]),
        ("1 2\n3   4 # four\n", ["2", ""], &[2.0, 4.0]),
        ("n,angle\n1,2\n", ["2", ""], &[2.0]),
        ("Angle (°)\n2\n", ["ANGLE (°)", ""], &[2.0]),
        ("0.5 # a half, roughly\n2 #two\n", ["", ""], &[0.5, 2.0]),
        ("80 00 00 00 00\n", ["", ""], &[0.5]),
        ("\"0,5\"\n\"–2\"\n", ["", ""], &[0.5, -2.0]),
        ("0.5,\n2,\n", ["", ""], &[0.5, 2.0]),
        ("sep=;\nx;n\n2;3\n", ["", ""], &[2.0]),
        ("Values of x in radians\nTests, x, y\nn,x\n1,2\n", ["", ""], &[2.0]),
        ("x,note\n1,\"two\n\"\"lines\"\", 3\"\n2,item #3\n", ["", ""], &[1.0, 2.0]),
        ("note,x\nitem #3,2\n", ["", ""], &[2.0]),
        ("id,x\n\"#1\",2\n# 2,3\n\"# a, b\",\n", ["", ""], &[2.0]),
        ("x,y\n#1,2\n3,4\n", ["", ""], &[3.0]),
        ("# made by NumPy\n# y,x\n1,5\n", ["", ""], &[5.0]),
        ("# x y\n1.0 5.0\n", ["", ""], &[1.0]),
        ("# x, radians\n0,5\n", ["", ""], &[0.5]),
        ("# x values\n2\n", ["", ""], &[2.0]),
        ("# x,y\nx\n2\n", ["", ""], &[2.0]),
        ("#,x\n1,2\n", ["", ""], &[2.0]),
        ("x\n1\n\u{FEFF}x\n2\n\u{1A}", ["", ""], &[1.0, 2.0]),
        ("x,x_bytes\n0.333333,0x7F2AAAAAAB\n2,\n", ["", ""], &[0.333_333_333_372_138_44, 2.0]),
        ("{\"X\": 0.5}\n\n{\"x\": \"0x8200000000\", \"y\": [1]}\n", ["", ""], &[0.5, 2.0]),
        ("{\"x\": 1, \"n\": 1, \"n\": 2}\n{\"x_bytes\": \"8040000000\"}", ["", ""], &[1.0, 0.75]),
        ("{\"n\": 7, \"a\": 1}\n{\"a\": 2, \"n\": 8}", ["2", ""], &[1.0, 2.0]),
        ("{\"x\": 1.125}\n{\"x\": \"1,125\"}", ["", "comma"], &[1.125, 1.125]),
        ("{\"x\": 1, \"more\": {\"sum\": 2}}", ["", ""], &[1.0]),
        ("[0.5, \"0x8200000000\", {\"x\": 3}]", ["", ""], &[0.5, 2.0, 3.0]),
        ("// angles\n[\n  {\n    \"x\": 1\n  },\n  2\n]\n", ["", ""], &[1.0, 2.0]),
        ("Values of x in radians\n#x_bytes;n\n80 40 00 00 00;3\n", ["", ""], &[0.75]),
        ("1.000.000 # a million\n", ["", ""], &[1e6]),
        ("Tests, x, y\n# n,y,x\n1,2,3\n", ["", ""], &[3.0]),
        ("2\u{A0}100\n", ["1", ""], &[2.0]),
        ("[Angles]\nx\n1\n", ["", ""], &[1.0]),
        ("```csv\nx\n1\n```\n", ["", ""], &[1.0]),
        ("sep=§\nn§x\na§ \"2\"\n", ["", ""], &[2.0]),
        ("note,x\n\"3 #4\", \"0,5\"\n", ["", ""], &[0.5]),
        ("n x\n# x = 1\n1 2\n", ["", ""], &[2.0]),
        ("x_bytes\n8040000000\n7f00000000\n0.5\n0\n", ["", ""], &[0.75, 0.25, 0.5, 0.0]),
        ("n My_Bytes\n1 8040000E00\n", ["my_bytes", ""], &[0.750_000_834_465_026_9]),
        ("x\n8040000000\n", ["", ""], &[8.04e9]),
        ("1 234.5\n", ["", "point"], &[1234.5]),
        ("1 234.5\n2\n", ["", ""], &[1234.5, 2.0]),
        ("1 234.5\n", ["1", ""], &[1.0]),
        ("a b\n1 234.5\n", ["1", ""], &[1.0]),
        ("x n\n1\u{202F}234.5 7\n", ["", ""], &[1234.5]),
        ("name,x\nmean anomaly,1\ntotal internal reflection,2\n", ["", ""], &[1.0, 2.0]),
    ] {
        assert_eq!(read(text, flags).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn unclear_lists_name_the_line_the_text_and_the_cure() {
    let late = format!("1.125\n{}0,5\n", "1\n".repeat(HEAD));
    for (text, flags, words) in [
        ("1,234\n", ["", ""], ["line 1", "'1,234'", "--decimal"]),
        ("0.5\n1,234\n", ["", ""], ["line 2", "'1,234'", "--decimal"]),
        ("x\n0,5\n1.234\n", ["", ""], ["line 3", "'1.234'", "--decimal"]),
        ("1,234.5\n", ["", ""], ["line 1", "'1,234.5'", "--decimal"]),
        (&late, ["", ""], ["line 202", "'1.125'", "--decimal"]),
        ("0.5\n1,5\n", ["", ""], ["line 2", "'1,5'", "--column"]),
        ("0.5\n", ["", "comma"], ["line 1", "'0.5'", "--decimal"]),
        ("0.5,2\n", ["", ""], ["line 1", "2 cells", "--column"]),
        ("angle\n1\n", ["", ""], ["line 1", "'angle'", "--column"]),
        ("a,b\n1,2\n", ["c", ""], ["called c", "'a, b'", "--column"]),
        ("x,X\n1,2\n", ["", ""], ["line 1", "two columns", "--column"]),
        ("x,y\n0,5,1\n", ["", ""], ["line 2", "'0,5,1'", "quotes"]),
        ("x,y\n1,2\n,3\n", ["", ""], ["line 3", "',3'", "no x"]),
        ("a,1\nb,oops\nc,3\n", ["2", ""], ["line 2", "'oops'", "bad number"]),
        ("id,x\n#1,2\n3,4\n", ["", ""], ["line 2", "'#1,2'", "a row or a comment"]),
        ("#1,2\n3,4\n", ["2", ""], ["line 1", "'#1,2'", "a row or a comment"]),
        ("1,a\nx,name\n2,b\n", ["", ""], ["line 1", "'1,a'", "above the header"]),
        ("x,n\n1,\"a\n2,\"b\"\n", ["", ""], ["line 2", "'1,\"a'", "never closed"]),
        ("x\n1.#INF\n", ["", ""], ["line 2", "'1.#INF'", "bad number"]),
        ("1\n#N/D\n", ["", ""], ["line 2", "'#N/D'", "bad number"]),
        ("x;n\n1.000;a\n", ["", ""], ["line 2", "'1.000'", "--decimal"]),
        ("x\noops\n1\n", ["", ""], ["line 2", "'oops'", "bad number"]),
        ("1\nx\n2\n", ["", ""], ["line 2", "'x'", "bad number"]),
        ("1\n#DIV/0!\n", ["", ""], ["line 2", "'#DIV/0!'", "bad number"]),
        ("x,y\n1,\"open\n2,3\n", ["", ""], ["line 2", "'1,\"open'", "never closed"]),
        ("x,x_bytes\n0.75,0x8000000000\n", ["", ""], ["line 2", "'0.75'", "--column x"]),
        ("{\"x\": 1}\n{\"x\": \n", ["", ""], ["line 2", "JSON object", "each line"]),
        ("[1,\n2,\n", ["", ""], ["line 2", "never closed", "]"]),
        ("[1,\n2 3]", ["", ""], ["line 2", "'3]'", "comma"]),
        ("x\n1.234\n1.234,5\n", ["", ""], ["line 3", "'1.234'", "--decimal"]),
        ("[1,,2]", ["", ""], ["line 1", "',2]'", "not a JSON"]),
        (
            "[\n{\n\"x\": 1\n},\n{\n\"x\": \"oops\"\n}]",
            ["", ""],
            ["line 5", "'oops'", "bad number"],
        ),
        ("[{\"x\": 1,\n\"y\": NaN}]", ["", ""], ["line 2", "NaN", "finite"]),
        ("{\"x\": -Infinity}", ["", ""], ["line 1", "Infinity", "finite"]),
        ("[NaN]", ["", ""], ["line 1", "NaN", "finite"]),
        ("{\"x\": 1}\n{\"x\": 1, \"x\": 2}", ["", ""], ["line 2", "'x' is repeated", "keep"]),
        ("1 234.5\n2 345.5\n", ["", ""], ["line 1", "one number or two cells", "--decimal"]),
        ("x y\n1 2\n1 234.5 7\n", ["", ""], ["line 3", "3 cells", "quotes"]),
        ("x_bytes\n8.04E+09\n", ["", ""], ["line 2", "spreadsheet", "0x"]),
        ("x_bytes;n\n8,04E+09;1\n", ["", ""], ["line 2", "spreadsheet", "0x"]),
        ("x_bytes\n10000\n", ["", ""], ["line 2", "spreadsheet", "0x"]),
        ("x_bytes\n940000000\n", ["", ""], ["line 2", "spreadsheet", "0x"]),
        ("1\nTotal\n1\n", ["", ""], ["line 2", "'Total'", "bad number"]),
        ("# nothing\nx\n", ["", ""], ["list", "no rows", "nothing to do"]),
    ] {
        let message = read(text, flags).unwrap_err();
        assert!(words.iter().all(|word| message.contains(word)), "{text:?}: {message}");
    }
}

#[test]
fn endless_lines_numbers_and_quotes_meet_a_limit() {
    let open_quote = Cursor::new("x,y\n1,\"").chain(Cursor::new("more\n".repeat(1000)));
    let long_number = Cursor::new("1\n".to_owned() + &"1".repeat(5000));
    for (found, words) in [
        (
            read_with(io::repeat(b'1'), Wanted::default(), None),
            "line 1: it is longer than the limit",
        ),
        (read_with(io::repeat(0), Wanted::default(), None), "line 1: it holds NUL bytes"),
        (read_with(open_quote, Wanted::default(), None), "line 2: '1,\"more' opens a quote"),
        (read_with(long_number, Wanted::default(), None), "limit of 2000 characters"),
    ] {
        assert!(found.as_ref().unwrap_err().contains(words), "{found:?}");
    }
}

fn open(text: &str, wanted: Wanted) -> Result<List> {
    List::new("list", Cursor::new(text.to_owned()), wanted, None)
}

#[test]
fn any_kind_of_space_groups_thousands() {
    for space in [" ", "\u{A0}", "\u{202F}", "\u{2009}"] {
        for text in ["1_234,5", "x\n1_234,5", "x\n1_234.5", "x;n\n1_234,5;a", "[\"1_234.5\"]"] {
            assert_eq!(read(&text.replace('_', space), ["", ""]), Ok(vec![1234.5]), "{text}");
        }
    }
    assert_eq!(read("-1\u{A0}234.5", ["", ""]), Ok(vec![-1234.5]));
    let mut list = open("1 234,5", Wanted::default()).unwrap();
    assert!(list.take_presumptions()[0].contains("taking '1 234,5' as one number"));
}

#[test]
fn totals_are_skipped_and_the_user_is_told() {
    for label in ["Total", "SUM", "Subtotal:", "Average", "Summe", "Grand Total", "Mean (n=2)"] {
        let rows = "a,1\n".repeat(2 * HEAD);
        let mut list = open(&format!("name,x\n{rows}{label},9\nb,1"), Wanted::default()).unwrap();
        assert_eq!(
            list.batches(50, 50).map(|rows| rows.unwrap().len()).sum::<usize>(),
            2 * HEAD + 1
        );
        let [note] = &list.take_presumptions()[..] else { panic!("{label}") };
        assert!(note.contains("line 402") && note.contains(label), "{note}");
    }
    let mut list =
        open(&format!("n,x\n{}", "a,1\nTotal,1\n".repeat(25)), Wanted::default()).unwrap();
    assert_eq!(list.take_presumptions()[10..], ["skipped 15 later totals as well"]);
    assert_eq!(read(r#"[{"x": 1}, {"name": "Total", "x": 1}]"#, ["", ""]), Ok(vec![1.0]));
}

#[test]
fn a_label_that_follows_the_input_is_a_note_on_a_row() {
    for text in ["x,notes\n1,ok\n2,sum\n", r#"[{"x": 1}, {"x": 2, "notes": "Total"}]"#] {
        assert_eq!(read(text, ["", ""]), Ok(vec![1.0, 2.0]), "{text}");
    }
}

#[test]
fn the_column_of_results_is_named() {
    for (text, name) in [
        ("1,2", "column 2"),
        ("x,Result,rom_bytes\n1,2,3", "Result"),
        ("x,result,result_bytes\n1,2,3", "result_bytes"),
        ("x,result,result_bytes\n1,2,", "result"),
        ("x rom_bytes native_bytes\n1 - 3", "native_bytes"),
        (r#"{"x": 1, "rom_bytes": null, "native_bytes": 2}"#, "native_bytes"),
    ] {
        let list = open(text, Wanted { has_results: true, ..Wanted::default() }).unwrap();
        assert_eq!(list.result_column(), name);
    }
}

#[test]
fn an_array_on_one_line_may_be_any_length_but_an_item_may_not() {
    let item = format!(r#"{{"{}": 0, "x": 1.5e1}}, 1.5e1,"#, "€".repeat(999));
    assert_eq!(read(&format!("[{}15]", item.repeat(400)), ["", ""]), Ok(vec![15.0; 801]));

    let endless = Cursor::new("[1,\n\"").chain(io::repeat(b'a'));
    let message = read_with(endless, Wanted::default(), None).unwrap_err();
    assert!(message.contains("line 2: a row is longer than the limit"), "{message}");
}

#[test]
fn a_long_opening_comment_hides_no_header() {
    let comment = format!("# {}\n", "-".repeat(999)).repeat(1100);
    assert_eq!(read(&(comment + "# n,x\n1,2"), ["", ""]), Ok(vec![2.0]));
}

/// One way to save a table.
#[derive(Debug)]
struct Style {
    separator: char,
    ending: &'static str,
    encoding: &'static str,
    /// As named in [`Style::save`].
    habits: [bool; 8],
}

impl Style {
    fn save(&self, values: &[f64]) -> Vec<u8> {
        let [title, commas, quotes, spaces, idle, capitals, labels, scientific] = self.habits;
        let separator = self.separator.to_string();
        let row = |label: &str, cell: &str| {
            let cells =
                [label, cell, "é"].map(|cell| match quotes || cell.contains(self.separator) {
                    true => format!("\"{cell}\""),
                    false => cell.into(),
                });
            let cells = cells.map(|cell| if spaces { format!(" {cell}\u{A0} ") } else { cell });
            cells[usize::from(!labels)..].join(&separator)
        };
        let mut lines = vec![row("name", if capitals { "X" } else { "x" })];
        if title {
            lines.insert(0, format!("Café angles, 1982{separator}{separator}"));
        }
        for value in [0.5].iter().chain(values) {
            let text = if scientific { format!("{value:E}") } else { value.to_string() };
            let text = if commas { text.replace('.', ",") } else { text };
            let minus = if capitals && self.encoding != "1252" { "−" } else { "-" };
            lines.push(row("a \u{20AC}", &text.replace('-', minus)));
            lines.extend(["", "# 1,2", &separator].into_iter().filter(|_| idle).map(String::from));
        }
        let text = lines.join(self.ending);
        let marked = || "\u{FEFF}".encode_utf16().chain(text.encode_utf16());
        match self.encoding {
            "bom" => format!("\u{FEFF}{text}").into(),
            "le" => marked().flat_map(u16::to_le_bytes).collect(),
            "be" => marked().flat_map(u16::to_be_bytes).collect(),
            "unmarked" => marked().skip(1).flat_map(u16::to_le_bytes).collect(),
            "1252" => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
            _ => text.into(),
        }
    }
}

fn style() -> impl Strategy<Value = Style> {
    let encodings = select(&["utf-8", "bom", "le", "be", "unmarked", "1252"][..]);
    (
        select(&[',', ';', '\t'][..]),
        select(&["\n", "\r\n", "\r"][..]),
        encodings,
        any::<[bool; 8]>(),
    )
        .prop_map(|(separator, ending, encoding, habits)| Style {
            separator,
            ending,
            encoding,
            habits,
        })
}

fn check<S: Strategy>(strategy: S, property: impl Fn(S::Value)) {
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1982), None);
    let config = Config { cases: 2000, rng_seed, failure_persistence, ..Config::default() };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn a_table_reads_the_same_however_it_is_saved() {
    check((style(), vec(-2e3..2e3, 0..12)), |(style, values)| {
        let nearest = |&value| Number::from_f64(value).unwrap().to_f64();
        let found = read_with(Cursor::new(style.save(&values)), Wanted::default(), None);
        assert_eq!(found, Ok([0.5].iter().chain(&values).map(nearest).collect()));
    });
}

#[test]
fn rubbish_is_refused_or_gives_a_number_for_every_line() {
    check(vec("[-0-9.,;\t #xe{]{0,6}", 0..6), |lines| {
        let text = format!("7\n{}", lines.join("\n"));
        match read(&text, ["", ""]) {
            Ok(values) => {
                assert_eq!(values.len(), text.lines().filter(|l| Look::of(l) == Look::Text).count())
            }
            Err(message) => assert!(message.starts_with("list, line "), "{message}"),
        }
    });
}

#[test]
fn any_bytes_give_rows_or_a_message() {
    let byte = prop_oneof![any::<u8>(), select(&b"x1,;\"\n{}[]:# "[..])];
    check((vec(byte, 0..40), any::<bool>()), |(bytes, has_results)| {
        match read_with(Cursor::new(bytes), Wanted { has_results, ..Wanted::default() }, None) {
            Ok(values) => assert!(!values.is_empty()),
            Err(message) => assert!(message.starts_with("list"), "{message}"),
        }
    });
}
