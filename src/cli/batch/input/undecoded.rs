//! Bytes that are not text. A code page cannot be told from the bytes, so they are reported and not guessed at.
//!
//! Until a row has been cut into its cells, each such byte is carried as a character of Unicode's last private block.

/// The character for the byte 0.
const FIRST_MARK: u32 = 0x10_fe00;

/// Where the bytes that are not text show.
#[derive(Clone, Copy)]
pub enum Decoding {
    /// As themselves, in what should be UTF-8.
    Default,
    /// Also as the replacement characters that a decoder has put for them.
    Named,
}

impl Decoding {
    /// The text, with a mark for each byte that is not text.
    pub fn marked(self, bytes: &[u8]) -> String {
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(|byte| mark(*byte)));
        }
        match self {
            Self::Default => text,
            Self::Named => text.replace(char::REPLACEMENT_CHARACTER, &mark(0).to_string()),
        }
    }
}

fn mark(byte: u8) -> char {
    char::from_u32(FIRST_MARK + u32::from(byte)).expect("the private block holds characters")
}

fn marked_byte(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(FIRST_MARK)?).ok()
}

/// The text with `\xE9` for each marked byte, if it has any.
pub fn with_escapes(text: &str) -> Option<String> {
    text.chars().find_map(marked_byte)?;
    let mut escaped = String::new();
    for character in text.chars() {
        match marked_byte(character) {
            Some(0) => escaped.push_str("\\x??"),
            Some(byte) => escaped.push_str(&format!("\\x{byte:02X}")),
            None => escaped.push(character),
        }
    }
    Some(escaped)
}
