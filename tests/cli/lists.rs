//! Lists that could pass with nothing checked, and files that are not lists.

use crate::{Folder, Ran, assert_near, run};

fn check(results: &str, flags: &str) -> Ran {
    Folder::new().pipe(results, &format!("verify --results - --format json {flags}"))
}

#[test]
fn an_empty_result_is_never_filled_from_another_column() {
    for (results, words) in [
        ("x,result,rom_bytes\n1,,0x80576AA477\n", ["line 2", "no result"]),
        ("x,result,rom\n0,0,0\n0,-,0\n", ["line 3", "no result"]),
        ("x,rom,native\n0,0,0\n0,,0\n", ["line 3", "no result"]),
        ("x result rom_bytes\n0 0 0\n1        0x80576AA477\n", ["line 3", "fewer cells"]),
        ("{\"x\":0,\"result\":null,\"rom\":0}\n", ["line 1", "no result"]),
        ("{\"x\":0,\"result\":0}\n{\"x\":0,\"rom\":0}\n", ["line 2", "no result"]),
    ] {
        check(results, "").refused(&words);
    }
}

#[test]
fn a_column_that_could_be_the_results_is_an_ambiguity() {
    let late = format!("x,result,mine\n{}0,0,1\n", "0,0,\n".repeat(300));
    for (results, chosen, rival) in [
        ("x,rom,mine\n0,0,1\n", "'rom'", "'mine'"),
        ("x,rom,mine\n0,0,\n", "'rom'", "'mine'"),
        ("x,rom,value\n0,0,1\n", "'rom'", "'value'"),
        ("x,result,port\n0,0,crashed\n0,0,error:6\n", "'result'", "'port'"),
        ("x,,result\n0,80576AA477,0\n", "'result'", "'column 2'"),
        (&late, "'result'", "'mine'"),
        ("{\"x\":0,\"result\":0}\n{\"x\":0,\"result\":0,\"mine\":1}\n", "'result'", "'mine'"),
        ("{\"x\":0,\"rom\":0}\n{\"x\":0,\"rom\":0,\"result\":1}\n", "'rom'", "'result'"),
    ] {
        check(results, "").refused(&[chosen, rival, "--result-column"]);
    }
}

#[test]
fn our_output_with_a_column_added_is_checked_only_when_it_is_picked() {
    for command in ["vectors --samples 3", "sweep --from 1 --to 2 --points 3"] {
        let ours = run(&format!("{command} --format csv")).exits(0).stdout;
        let results = ours.replace('\n', ",9\n").replacen(",9\n", ",mine\n", 1);
        check(&results, "").refused(&["'mine'", "--result-column"]);
        assert_eq!(check(&results, "--result-column mine").exits(1).json()["mismatches"], 3);
    }
}

#[test]
fn other_columns_are_left_alone() {
    for results in [
        "x,result,notes\n0,0,fine\n0,0,3\n",
        "x,result,who\n0,0,me\n0,0,you\n",
        "id,x,result,Time (s)\n1,0,0,0.1\n2,0,0,0.1\n",
        ",x,result,spare\n0,0,0,\n1,0,0,\n",
        "x,rom,result,native_bytes,exact\n0,1,0,1,1\n0,1,0,1,1\n",
        "x,result,result_bytes\n0,0,0000000000\n1,0.84,80576AA477\n",
        "x x_bytes value rom_bytes error_ulp agree\n# x = 0\n0 0x0000000000 0 0x0000000000 +0.00 yes\n\
        # native 0x0000000000\n1 0x0000010000 0.84147098451 0x80576AA477 -1.28 NO\n",
        "x x_bytes value native_bytes error_ulp\n0 0x0000000000 0 0x0000000000 +0.00\n\
        1 0x0000010000 0.84147098451 0x80576AA477 -1.28\n",
        "x x_bytes value rom_bytes native_bytes agree error_ulp\n\
        0 0x0000000000 0 - 0x0000000000 - +0.00\n1 0x0000010000 0.84 - 0x80576AA477 - -1.28\n",
    ] {
        assert_eq!(check(results, "").exits(0).json()["identical"], 2, "{results}");
    }
    for format in ["csv", "json"] {
        let rows = run(&format!("eval -1 2 --fn ln --format {format}")).exits(0).stdout;
        assert_eq!(check(&rows, "--fn ln").exits(0).json()["identical"], 2, "{format}");
    }
}

#[test]
fn a_space_separates_x_from_its_result() {
    check("5 148.4131591\n", "--fn exp --tolerance 4").exits(0);
    check("5 148,4131591\n", "--fn exp").refused(&["line 1", "could be", "--decimal"]);
    check("5 148,4131591\n", "--fn exp --tolerance 4 --decimal comma").exits(0);
}

#[test]
fn a_total_is_mentioned_and_not_run() {
    for count in [1, 300] {
        let list = format!("name,x,result\n{}Total,1,1\n", "a,0,0\n".repeat(count));
        let note = format!("line {}: skipping 'Total,1,1'", count + 2);
        let ran = Folder::new().pipe(&*list, "sweep --input - --format json").exits(0);
        assert!(ran.column("x") == vec![0.0; count] && ran.stderr.contains(&note), "{ran:?}");
        let list = list.replace("Total,1,1", "Total,,1");
        assert!(check(&list, "").exits(0).stderr.contains(&note.replace("Total,1", "Total,")));
    }
}

#[test]
fn a_file_that_is_not_text_is_named_for_what_it_is() {
    for (bytes, cause) in [
        (&b"PK\x03\x04\x14\0\x06\0"[..], "workbook (xlsx, ods)"),
        (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "workbook (xls)"),
        (b"\x1F\x8B\x08\0\0\0\0\0", "gzip"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR", "binary"),
    ] {
        Folder::new().pipe(bytes, "sweep --input -").refused(&[cause]);
        let merged = Folder::new().pipe(bytes, "merge -");
        assert!(
            !merged.stderr.contains("CSV") && !merged.stderr.contains("each line"),
            "{merged:?}"
        );
        merged.refused(&[cause]);
    }
    Folder::new().pipe("?".repeat(2 << 20), "merge -").refused(&["not a report"]);
}

#[test]
fn bytes_are_read_however_they_are_written() {
    let forms = [
        "$7F,$4C,$CC,$CC,$CC",
        "DEFB 7Fh,4Ch,0CCh,0CCh,0CCh",
        "[0x7F,76,204,204,204]",
        "127,76,204,204,204",
        "0E 7F 4C CC CC CC",
        "7f4ccccccc",
    ];
    let mut lists = Vec::from_iter(forms.map(|form| format!("{form}\n{form}\n")));
    lists.extend(forms.map(|form| format!("n,x\n1,\"{form}\"\n")));
    lists.extend(forms.map(|form| format!("n;x\n1;{form}\n")));
    lists.extend([forms.join("\n"), "[127,76,204,204,204]\n".repeat(2)]);
    for list in lists {
        let ran = Folder::new().pipe(&*list, "sweep --input - --format json").exits(0);
        assert!(ran.column("x_bytes").iter().all(|x| x == "0x7F4CCCCCCC"), "{list}");
    }
    check("128,0,0,0,0;$7F,$75,$77,$43,$A3\n", "").exits(0);
}

#[test]
fn what_could_be_bytes_or_not_is_settled_by_its_column_or_mentioned() {
    for (list, first, note) in [
        ("8040000000\n7f757743a3\n", 0.75, ""),
        ("8040000000\n", 8.04e9, "write 0x8040000000"),
        ("128,128,128,128,128\n", -0.501_960_784_196_853_6, "as five bytes"),
        ("x\n\"128,128,128,128,128\"\n", 1.281_281_281_4e14, "as one decimal"),
        ("[130,0,0,0,0]\n", 130.0, "as a JSON array"),
    ] {
        let ran = Folder::new().pipe(list, "sweep --input - --format json").exits(0);
        assert_near(&ran.column("x")[0], first, 1e-9);
        assert!(ran.stderr.contains(note) && ran.stderr.is_empty() == note.is_empty(), "{ran:?}");
    }
    assert!(run("eval 8040000000").exits(0).stderr.contains("write 0x8040000000"));
}

/// Windows PowerShell's `>` writes UTF-16, with a byte-order mark and CRLF.
#[test]
fn what_powershell_has_redirected_reads_back() {
    let folder = Folder::new();
    let redirect = |name, line| {
        let text = format!("\u{FEFF}{}", folder.run(line).exits(0).stdout.replace('\n', "\r\n"));
        folder.write(name, Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)));
    };
    redirect("a.csv", "vectors --samples 300");
    redirect("a.json", "verify --samples 300 --format json");
    for line in ["verify --results a.csv", "merge a.json"] {
        assert_eq!(folder.run(&format!("{line} --format json")).exits(0).json()["checked"], 300);
    }
}
