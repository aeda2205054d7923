//! Which version made a protocol, which decides how much of it can be compared.

/// The versions before this one that were released.
const RELEASED: [&str; 1] = ["0.1.0"];
const CURRENT: &str = env!("CARGO_PKG_VERSION");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Version {
    Current,
    Earlier,
    Later,
    /// Malformed, or older than ours and never released. To claim it is a way to keep the pages from being compared.
    Unknown,
}

/// Three numbers, each spelt in its one plain way.
fn numbers(text: &str) -> Option<[u16; 3]> {
    let each = text.split('.').map(|part| part.parse::<u16>().ok().filter(|number| number.to_string() == part));
    each.collect::<Option<Vec<_>>>()?.try_into().ok()
}

impl Version {
    pub fn of(text: &str) -> Version {
        match text {
            CURRENT => Version::Current,
            _ if RELEASED.contains(&text) => Version::Earlier,
            _ if numbers(text) > numbers(CURRENT) => Version::Later,
            _ => Version::Unknown,
        }
    }
}
