//! Verdicts as a JUnit report, which CI services show as tests.

use super::outcome::Outcome;
use crate::diagnostic::{Catalogue, Severity};
use crate::record::Verdict;

/// XML 1.0 has no way to spell most control characters.
fn escaped(text: &str) -> String {
    let unfit = |letter: char| letter.is_control() && letter != '\n' || matches!(letter, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(unfit, " ")).into_owned()
}

pub fn report(outcomes: &[Outcome], words: &Catalogue) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"protokol\">\n");
    for outcome in outcomes {
        let (suite, bad) = (escaped(&outcome.name()), usize::from(outcome.verdict.is_none()));
        let failures = outcome.rows.iter().filter(|row| row.verdict < Verdict::Conforms).count();
        xml += &format!(
            "  <testsuite name=\"{suite}\" tests=\"{}\" failures=\"{failures}\" errors=\"{bad}\">\n",
            outcome.rows.len() + bad
        );
        for row in &outcome.rows {
            xml += &format!("    <testcase classname=\"{suite}\" name=\"{}\">", escaped(&row.name));
            if row.verdict < Verdict::Conforms {
                // GitLab shows the body, and others the attribute.
                let message = escaped(&format!("{}: {}", row.title, words.text(&row.verdict.message())));
                xml += &format!(
                    "<failure type=\"{}\" message=\"{message}\">{message}\n{}</failure>",
                    row.verdict.key(),
                    escaped(&row.reasons.join("\n"))
                );
            }
            xml += "</testcase>\n";
        }
        let told = escaped(&outcome.diagnostics.iter().map(|diagnostic| diagnostic.human(words)).collect::<String>());
        match outcome.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error) {
            Some(first) => {
                let message = escaped(&words.text(&first.message));
                xml += &format!(
                    "    <testcase classname=\"{suite}\" name=\"input\"><error message=\"{message}\">{told}</error></testcase>\n"
                );
            }
            None if !told.is_empty() => xml += &format!("    <system-err>{told}</system-err>\n"),
            None => {}
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}
