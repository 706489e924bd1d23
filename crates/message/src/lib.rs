#![doc = include_str!("../README.md")]

use std::fmt;

const START: char = '\u{1}';
const VALUE: char = '\u{2}';
const END: char = '\u{3}';

/// How options are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// `--keep-order`, `--walk free`.
    Shell,
    /// `keep_order=True`, `walk="free"`.
    Python,
    /// `` `keep_order` ``, `` `walk = free` ``.
    Rust,
}

/// An option inside a [`Message`].
pub struct Mention {
    name: &'static str,
    value: Option<String>,
}

/// The option of this `name`, which is written with hyphens.
pub fn option(name: &'static str) -> Mention {
    Mention { name, value: None }
}

/// The option with a `value`. That of a switch which is on is `true`.
pub fn setting(name: &'static str, value: impl fmt::Display) -> Mention {
    Mention { name, value: Some(quoted(value)) }
}

/// A user's text, with a space for each control character.
pub fn quoted(text: impl fmt::Display) -> String {
    text.to_string().replace(char::is_control, " ")
}

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Some(value) => write!(f, "{START}{}{VALUE}{value}{END}", self.name),
            None => write!(f, "{START}{}{END}", self.name),
        }
    }
}

/// A sentence for the user. It displays in the [`Dialect::Rust`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message(String);

impl<T: Into<String>> From<T> for Message {
    fn from(text: T) -> Self {
        Self(text.into())
    }
}

impl Message {
    /// The same, after a `subject` such as the name of a file.
    #[must_use]
    pub fn about(self, subject: impl fmt::Display) -> Self {
        Self(format!("{}: {}", quoted(subject), self.0))
    }

    /// The text, with its options spelled in a `dialect`.
    pub fn in_dialect(&self, dialect: Dialect) -> String {
        let mut pieces = self.0.split(START);
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (mention, rest) = piece.split_once(END).unwrap_or((piece, ""));
            let (name, value) = mention
                .split_once(VALUE)
                .map_or((mention, None), |(name, value)| (name, Some(value)));
            text += &dialect.spell(name, value);
            text += rest;
        }
        text
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_dialect(Dialect::Rust))
    }
}

/// A remark on a result.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// What was done.
    Account(Message),
    /// What the reader should know.
    Remark(Message),
    /// Why the result may mislead.
    Warning(Message),
}

impl Dialect {
    fn spell(self, name: &str, value: Option<&str>) -> String {
        let identifier = name.replace('-', "_");
        match (self, value) {
            (Self::Shell, None | Some("true")) => format!("--{name}"),
            (Self::Shell, Some(value)) => format!("--{name} {}", shell_word(value)),
            (Self::Python, None) => identifier,
            (Self::Python, Some("true")) => format!("{identifier}=True"),
            (Self::Python, Some(number)) if number.parse::<f64>().is_ok() => {
                format!("{identifier}={number}")
            }
            (Self::Python, Some(value)) => format!("{identifier}={value:?}"),
            (Self::Rust, None | Some("true")) => format!("`{identifier}`"),
            (Self::Rust, Some(value)) => format!("`{identifier} = {value}`"),
        }
    }
}

/// In quotes, if a shell would act on some of it.
fn shell_word(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "+-_=.,:/%@".contains(c);
    if text.chars().all(is_plain) {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

#[test]
fn each_dialect_spells_options_and_leaves_text_alone() {
    let typed = quoted("--a\u{1}b\u{3}");
    let message = Message::from(format!(
        "{typed}: {} or {}",
        setting("keep-order", true),
        setting("walk", "free")
    ));
    assert_eq!(message.in_dialect(Dialect::Shell), "--a b : --keep-order or --walk free");
    assert_eq!(message.in_dialect(Dialect::Python), "--a b : keep_order=True or walk=\"free\"");
    assert_eq!(message.to_string(), "--a b : `keep_order` or `walk = free`");
}
