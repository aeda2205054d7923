//! Bytes to text, as Notepad, Excel and DOS-era loggers write them.

use crate::diagnostic::{Message, msg};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{IBM866, KOI8_R, KOI8_U, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};
use schemars::JsonSchema;
use serde::Deserialize;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The encoding of a text file.
/// ru: Кодировка текстового файла.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
pub enum Encoding {
    #[serde(rename = "utf-8")]
    Utf8,
    #[serde(rename = "utf-16")]
    Utf16,
    #[serde(rename = "utf-16be")]
    Utf16Be,
    #[serde(rename = "windows-1251")]
    Windows1251,
    #[serde(rename = "cp1251")]
    Cp1251,
    #[serde(rename = "cp866")]
    Cp866,
    #[serde(rename = "koi8-r")]
    Koi8,
    #[serde(rename = "windows-1252")]
    Windows1252,
}

type Codec = &'static encoding_rs::Encoding;

impl Encoding {
    fn codec(self) -> Codec {
        match self {
            Encoding::Utf8 => UTF_8,
            Encoding::Utf16 => UTF_16LE,
            Encoding::Utf16Be => UTF_16BE,
            Encoding::Windows1251 | Encoding::Cp1251 => WINDOWS_1251,
            Encoding::Cp866 => IBM866,
            Encoding::Koi8 => KOI8_R,
            Encoding::Windows1252 => WINDOWS_1252,
        }
    }
}

/// How much `bytes` look like a laboratory's Russian in a one-byte code page.
fn plausibility(codec: Codec, bytes: &[u8]) -> i64 {
    let sample: Vec<u8> = bytes.iter().copied().filter(|byte| !byte.is_ascii()).take(4096).collect();
    let score = |letter| match letter {
        'А'..='я' => 1,
        'Ё' | 'ё' | '°' | 'µ' | '№' | '«' | '»' | '–' | '—' | '±' | '·' | '\u{a0}' => 1,
        _ => -3,
    };
    codec.decode_without_bom_handling(&sample).0.chars().map(score).sum()
}

/// The code page of a file that is no Unicode. chardetng needs whole words: on a heading such as `U, мВ` it guesses
/// wrongly, so it is believed only where the text has words of the kind that it names.
fn code_page(bytes: &[u8]) -> Codec {
    let lines: Vec<&[u8]> =
        bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| !line.is_ascii()).take(1000).collect();
    let (mut detector, sample) = (EncodingDetector::new(Iso2022JpDetection::Deny), lines.concat());
    detector.feed(&sample, true);
    let guess = detector.guess(Some(b"ru"), Utf8Detection::Deny);

    let longest_run = sample.split(|byte| *byte < 0xc0).map(<[u8]>::len).max().unwrap_or(0);
    let is_accented = |word: &[u8]| word[..2].iter().all(u8::is_ascii_alphabetic) && word[2] >= 0xc0;
    match () {
        _ if guess == WINDOWS_1252 && longest_run <= 2 && sample.windows(3).any(is_accented) => WINDOWS_1252,
        _ if guess == KOI8_U && longest_run >= 6 => KOI8_R,
        _ if plausibility(IBM866, &sample) > plausibility(WINDOWS_1251, &sample) => IBM866,
        _ => WINDOWS_1251,
    }
}

fn detect(bytes: &[u8]) -> Codec {
    let head = &bytes[..bytes.len().min(2048)];
    // In UTF-16 the high byte of a Latin letter is 0, and that of a Cyrillic one is 4.
    let high = |side: usize| head.iter().skip(side).step_by(2).filter(|byte| matches!(byte, 0 | 4)).count() * 4;
    if high(1) > head.len() || high(0) > head.len() {
        return if high(1) >= high(0) { UTF_16LE } else { UTF_16BE };
    }
    if str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    let (mut whole, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        whole += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    // A damaged UTF-8 file must be reported as such, not read as a code page.
    if whole >= 2 * broken { UTF_8 } else { code_page(bytes) }
}

/// The text, with `\n` line ends and composed accents, and the encoding's name. The error has a line number.
pub fn decode(bytes: &[u8], stated: Option<Encoding>) -> Result<(String, &'static str), (u32, Message)> {
    let (codec, mark) = encoding_rs::Encoding::for_bom(bytes)
        .unwrap_or_else(|| (stated.map_or_else(|| detect(bytes), Encoding::codec), 0));
    let (text, damaged) = codec.decode_without_bom_handling(&bytes[mark..]);
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() };
    // DOS ends a file with Ctrl+Z.
    let text = if text.contains('\u{1a}') || text.contains('\u{feff}') {
        text.replace(['\u{1a}', '\u{feff}'], "")
    } else {
        text
    };
    if let Some(at) = if damaged { text.find(['\0', '\u{fffd}']) } else { text.find('\0') } {
        let line = text[..at].matches('\n').count() as u32 + 1;
        return Err((line, msg!("file-encoding", encoding = codec.name())));
    }
    let name = if codec == IBM866 { "CP866" } else { codec.name() };
    Ok((if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect() }, name))
}

/// A name with «й» and «ё» as one character each. macOS stores them as two.
pub fn composed(name: &str) -> String {
    name.nfc().collect()
}
