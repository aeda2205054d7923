//! Where a project's files come from, how their text is decoded, and how large they may be.

pub mod embedded;
mod encoding;
mod files;
mod git;
mod kept;
pub mod limits;
mod store;

pub use encoding::{Encoding, composed, decode};
pub use files::{Files, Role, cell_address, sha256};
pub use git::Revision;
pub use kept::Kept;
pub use store::{MOUNT, Store, is_held, spelt};
