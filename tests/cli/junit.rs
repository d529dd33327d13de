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
        "testcase" => (&["name", "classname", "time"], &["failure"]),
        "failure" => (&["message"], &[]),
        _ => (&[], &[]),
    }
}

/// The messages of the failures in `xml`, once its shape and its totals have been checked.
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
