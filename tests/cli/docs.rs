//! The examples in the manual. `TRYCMD=overwrite cargo test --test cli docs` rewrites them.

#[test]
fn the_examples_print_what_the_manual_shows() {
    trycmd::TestCases::new().case("README.md").case("docs/*.md");
}
