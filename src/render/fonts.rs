//! The fonts inside the binary.

use std::sync::LazyLock;
use typst::foundations::Bytes;
use typst::text::Font;

static FONTS: LazyLock<Vec<Font>> =
    LazyLock::new(|| typst_assets::fonts().flat_map(|data| Font::iter(Bytes::new(data))).collect());

pub fn built_in() -> &'static [Font] {
    &FONTS
}
