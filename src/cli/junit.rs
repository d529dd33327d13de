//! What a run found, in the form that CI servers show. It keeps to Jenkins xUnit's junit-10.xsd.

use std::io;
use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

const NAME: &str = env!("CARGO_PKG_NAME");

/// The tests of one function.
pub struct Suite {
    pub name: String,
    pub class: String,
    /// Where several were run together, a share in proportion to its inputs. Zero in a merge.
    pub time: Duration,
    pub properties: Vec<(&'static str, String)>,
    /// The first takes all the time, since they are run together.
    pub cases: Vec<Case>,
    /// The findings in words.
    pub text: String,
}

pub struct Case {
    pub name: String,
    /// What went wrong, in a line.
    pub failure: Option<String>,
}

type Xml = Writer<Vec<u8>>;

/// `time` is that of the whole command.
pub fn xml(suites: &[Suite], time: Duration) -> io::Result<Vec<u8>> {
    document(&totals(suites, time), |xml| suites.iter().try_for_each(|suite| suite.write(xml)))
}

/// The report of a command that stopped with an error. The `message` must be printable text.
pub fn error_xml(message: &str) -> io::Result<Vec<u8>> {
    let totals = [("tests", "1"), ("failures", "0"), ("errors", "1"), ("time", "0.000")];
    let totals = totals.map(|(name, value)| (name, value.to_owned()));
    let error = |xml: &mut Xml| {
        let headline = message.lines().next().unwrap_or_default();
        let element = xml.create_element("error").with_attribute(("message", headline));
        element.write_text_content(BytesText::new(message)).map(drop)
    };
    let case = |xml: &mut Xml| {
        let names =
            [("name", "the command runs to its end"), ("classname", NAME), ("time", "0.000")];
        xml.create_element("testcase").with_attributes(names).write_inner_content(error).map(drop)
    };
    document(&totals, |xml| {
        let suite = xml.create_element("testsuite").with_attribute(("name", NAME));
        suite.with_attributes(borrowed(&totals)).write_inner_content(case).map(drop)
    })
}

/// Whether a file that begins with `start` is a report written here.
pub fn is_ours(start: &[u8]) -> bool {
    let start = String::from_utf8_lossy(start);
    start.starts_with("<?xml") && start.contains(&format!("<testsuites name=\"{NAME}\""))
}

fn document(
    totals: &[(&str, String)],
    suites: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<Vec<u8>> {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites")
        .with_attribute(("name", NAME))
        .with_attributes(borrowed(totals))
        .write_inner_content(suites)?;
    xml.get_mut().push(b'\n');
    Ok(xml.into_inner())
}

impl Suite {
    fn write(&self, xml: &mut Xml) -> io::Result<()> {
        xml.create_element("testsuite")
            .with_attribute(("name", self.name.as_str()))
            .with_attributes(borrowed(&totals(std::slice::from_ref(self), self.time)))
            .write_inner_content(|xml| {
                xml.create_element("properties").write_inner_content(|xml| {
                    borrowed(&self.properties).try_for_each(|(name, value)| {
                        let pair = [("name", name), ("value", value)];
                        xml.create_element("property").with_attributes(pair).write_empty().map(drop)
                    })
                })?;
                let times = [self.time].into_iter().chain(std::iter::repeat(Duration::ZERO));
                for (case, time) in self.cases.iter().zip(times) {
                    self.write_case(case, time, xml)?;
                }
                let text = BytesText::new(&self.text);
                xml.create_element("system-out").write_text_content(text).map(drop)
            })
            .map(drop)
    }

    fn write_case(&self, case: &Case, time: Duration, xml: &mut Xml) -> io::Result<()> {
        let element = xml.create_element("testcase").with_attributes([
            ("name", case.name.as_str()),
            ("classname", &self.class),
            ("time", &seconds(time)),
        ]);
        let Some(message) = &case.failure else { return element.write_empty().map(drop) };
        let failure = |xml: &mut Xml| {
            let element = xml.create_element("failure").with_attribute(("message", &message[..]));
            element.write_text_content(BytesText::new(&self.text)).map(drop)
        };
        element.write_inner_content(failure).map(drop)
    }
}

fn totals(suites: &[Suite], time: Duration) -> [(&'static str, String); 4] {
    let cases = || suites.iter().flat_map(|suite| &suite.cases);
    [
        ("tests", cases().count().to_string()),
        ("failures", cases().filter(|case| case.failure.is_some()).count().to_string()),
        ("errors", "0".into()),
        ("time", seconds(time)),
    ]
}

fn borrowed<'a>(pairs: &'a [(&'a str, String)]) -> impl Iterator<Item = (&'a str, &'a str)> {
    pairs.iter().map(|(name, value)| (*name, value.as_str()))
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}
