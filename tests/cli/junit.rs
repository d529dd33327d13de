//! `--junit`.

use roxmltree::{Document, Node};

use crate::{Folder, SIN_COEFFICIENT};

/// The attributes and the children that we use of those which junit-10.xsd allows an element.
fn allowed(element: &str) -> (&[&str], &[&str]) {
    match element {
        "testsuites" => (&["name", "tests", "failures", "errors", "time"], &["testsuite"]),
        "testsuite" => (
            &["name", "tests", "failures", "errors", "time"],
            &["properties", "testcase", "system-out"],
        ),
        "properties" => (&[], &["property"]),
        "property" => (&["name", "value"], &[]),
        "testcase" => (&["name", "classname", "time"], &["failure", "error"]),
        "failure" | "error" => (&["message"], &[]),
        _ => (&[], &[]),
    }
}

/// The messages of the failures and errors in `xml`, once its shape and its totals have been checked.
pub fn failures(xml: &str) -> Vec<String> {
    let document = Document::parse(xml).unwrap();
    assert!(document.root_element().has_tag_name("testsuites"));
    let count = |node: Node, name| node.descendants().filter(|n| n.has_tag_name(name)).count();
    for node in document.descendants().filter(Node::is_element) {
        let (attributes, children) = allowed(node.tag_name().name());
        assert_eq!(Vec::from_iter(node.attributes().map(|a| a.name())), attributes, "{xml}");
        let mut inside = node.children().filter(Node::is_element);
        assert!(inside.all(|child| children.contains(&child.tag_name().name())), "{xml}");
        assert!(node.attribute("time").is_none_or(|time| time.parse::<f64>().unwrap() >= 0.0));
        if let (Some(tests), Some(failures)) = (node.attribute("tests"), node.attribute("failures"))
        {
            let found = [count(node, "testcase"), count(node, "failure")];
            assert!(found[0] > 0 && [tests, failures].map(|n| n.parse().ok()) == found.map(Some));
        }
    }
    document.descendants().filter_map(|node| node.attribute("message")).map(String::from).collect()
}

#[test]
fn it_is_written_for_every_kind_of_verify() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0]).write("a.csv", "1,1\n");
    let wrong = "verify --from 1 --to 2 --samples 100 --rom x.rom --output a.json";
    for (command, expected) in [
        ("verify --samples 100", &[][..]),
        (wrong, &["100 mismatches in 100 inputs"]),
        ("merge a.json", &["100 mismatches in 100 inputs"]),
        ("verify --from 1 --to 1.0000001 --exhaustive --shard 2/2", &[]),
        ("verify --results a.csv", &["1 mismatch in 1 input"]),
    ] {
        folder.run(&format!("{command} --junit a.xml")).exits(expected.len() as i32);
        assert_eq!(failures(&folder.read("a.xml")), expected, "{command}");
    }
}

#[test]
fn a_pass_does_not_outlive_a_rerun_that_stops_with_an_error() {
    let folder = Folder::new();
    folder.write("bad.csv", "0,0\n1,<&\u{7}\n").write("one.csv", "0,0\n");
    for (line, cause) in [
        ("verify --rom none.rom", "none.rom"),
        ("verify --results bad.csv", "line 2"),
        ("verify --results one.csv --expect 2", "--expect is 2"),
        ("verify --samples 10 --expect 5", "--expect"),
        ("verify --samples 0", "--samples"),
        ("verify --no-such-flag", "--no-such-flag"),
        ("verify --samples 10 --output none/a.json", "none/a.json"),
        ("merge none.json", "none.json"),
        ("prove --rom none.rom", "none.rom"),
    ] {
        for flag in ["--junit report", "--junit=report"] {
            folder.run("verify --samples 10 --junit report").exits(0);
            folder.run(&format!("{line} {flag}")).refused(&[cause]);
            let xml = folder.read("report");
            let [message] = &failures(&xml)[..] else { panic!("{line}: {xml}") };
            assert!(message.contains(cause) && xml.contains("errors=\"1\""), "{line}: {xml}");
        }
    }
}

#[test]
fn an_error_is_not_written_over_a_file_that_was_named_by_mistake() {
    let folder = Folder::new();
    folder.write("shard-1.json", "precious").write("list.xml", "0,0\n");
    folder.run("merge --junit shard-1.json shard-2.json").refused(&["shard-2.json"]);
    folder.run("verify --results list.xml --junit list.xml").refused(&["would write over"]);
    assert_eq!([folder.read("shard-1.json"), folder.read("list.xml")], ["precious", "0,0\n"]);
}
