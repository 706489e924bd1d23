#![doc = include_str!("../README.md")]

mod name;

pub use name::Name;

use std::fmt;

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

/// An option inside a [`Message`]. It has no `Display`, so only [`message!`] takes it.
#[derive(Clone, Debug)]
pub struct Mention {
    name: Name,
    value: Option<String>,
}

/// The option of this `name`.
pub fn option(name: Name) -> Mention {
    Mention { name, value: None }
}

/// The option with a `value`. That of a switch which is on is `true`.
pub fn setting(name: Name, value: impl fmt::Display) -> Mention {
    Mention { name, value: Some(quoted(value)) }
}

/// A user's text, with a space for each control character.
pub fn quoted(text: impl fmt::Display) -> String {
    text.to_string().replace(char::is_control, " ")
}

impl Mention {
    /// As it is typed in a `dialect`.
    pub fn in_dialect(&self, dialect: Dialect) -> String {
        dialect.spell(self.name.as_str(), self.value.as_deref())
    }
}

/// What reads the same in every dialect.
pub trait Plain {
    /// Itself.
    fn in_dialect(&self, _: Dialect) -> &Self {
        self
    }
}

impl<T: fmt::Display + ?Sized> Plain for T {}

/// A [`Message`], as `format!` makes a string. The arguments may be [`Mention`]s and other messages, which must
/// follow the text and not be named inside it. Each is evaluated once for each dialect.
#[macro_export]
macro_rules! message {
    ($text:literal $(, $argument:expr)* $(,)?) => {
        $crate::Message::new(|_dialect| {
            #[allow(unused_imports)]
            use $crate::Plain as _;
            format!($text $(, $argument.in_dialect(_dialect))*)
        })
    };
}

/// A sentence for the user, in each dialect. It displays in the [`Dialect::Rust`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message(Box<[String; 3]>);

impl<T: Into<String>> From<T> for Message {
    fn from(text: T) -> Self {
        let text = text.into();
        Self::new(|_| text.clone())
    }
}

impl From<Mention> for Message {
    fn from(mention: Mention) -> Self {
        message!("{}", mention)
    }
}

impl Message {
    /// From its `text` in each dialect.
    pub fn new(text: impl FnMut(Dialect) -> String) -> Self {
        Self(Box::new([Dialect::Shell, Dialect::Python, Dialect::Rust].map(text)))
    }

    /// The `parts`, with a `separator` between them.
    pub fn joined(parts: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        let parts: Vec<Self> = parts.into_iter().map(Into::into).collect();
        Self::new(|dialect| {
            parts.iter().map(|part| part.in_dialect(dialect)).collect::<Vec<_>>().join(separator)
        })
    }

    /// The same, after a `subject` such as the name of a file.
    #[must_use]
    pub fn about(self, subject: impl fmt::Display) -> Self {
        message!("{}: {}", quoted(&subject), self)
    }

    /// The text, with its options spelled in a `dialect`.
    pub fn in_dialect(&self, dialect: Dialect) -> String {
        self.0[dialect as usize].clone()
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
    let keep = message!("{} or", setting(Name::KeepOrder, true));
    let message = message!("{typed}: {} {}", keep, setting(Name::Walk, "free"));
    assert_eq!(message.in_dialect(Dialect::Shell), "--a b : --keep-order or --walk free");
    assert_eq!(message.in_dialect(Dialect::Python), "--a b : keep_order=True or walk=\"free\"");
    assert_eq!(message.to_string(), "--a b : `keep_order` or `walk = free`");
}
