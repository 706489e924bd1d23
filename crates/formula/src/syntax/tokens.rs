//! Cuts text into numbers, names and signs, and points at a place in it.

use crate::error::{Error, Result};
use crate::rug::Rational;
use recwalk_precision::parse_exact;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(Rational),
    Name(String),
    /// One of `+ - * / ^ ( ) , √`.
    Sign(char),
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// In characters.
    pub offset: usize,
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// The characters that a message shows on each side of the place.
const CONTEXT: usize = 36;

pub struct Text {
    characters: Vec<char>,
    position: usize,
    /// The exponent that a run of superscripts has left to be read.
    pending: Option<Token>,
}

impl Text {
    pub fn new(text: &str) -> Self {
        Self { characters: text.chars().collect(), position: 0, pending: None }
    }

    /// The error `what`, above the text and a caret.
    pub fn error(&self, offset: usize, what: impl std::fmt::Display) -> Error {
        let (start, end) =
            (offset.saturating_sub(CONTEXT), self.characters.len().min(offset + CONTEXT));
        let plain = |&c: &char| match c {
            _ if c.is_whitespace() => ' ',
            _ if c.escape_debug().len() > 2 => '?',
            _ => c,
        };
        let shown: String = self.characters[start..end].iter().map(plain).collect();
        let before = if start > 0 { "..." } else { "" };
        let after = if end < self.characters.len() { "..." } else { "" };
        let indent = " ".repeat(before.len() + offset - start);
        Error::Syntax { message: format!("{what}\n  {before}{shown}{after}\n  {indent}^"), offset }
    }

    /// Where the next token starts.
    pub fn mark(&self) -> (usize, Option<Token>) {
        (self.position, self.pending.clone())
    }

    pub fn go_back(&mut self, mark: (usize, Option<Token>)) {
        (self.position, self.pending) = mark;
    }

    /// The name that follows the first comma inside the bracket that has just been read.
    pub fn name_after_comma(&self) -> Option<String> {
        let mut depth = 0;
        let is_inside = |&&c: &&char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth > 0 || (depth == 0 && c != ',')
        };
        let mut rest = self.characters[self.position..].iter().skip_while(is_inside);
        rest.next().filter(|&&c| c == ',')?;
        Some(rest.skip_while(|c| c.is_whitespace()).take_while(|&&c| is_in_name(c)).collect())
    }

    /// The text from `start` to the end of the last token, if that is short.
    pub fn since(&self, start: usize) -> Option<String> {
        let text = &self.characters[start..self.position];
        (text.len() <= CONTEXT).then(|| text.iter().filter(|c| !c.is_whitespace()).collect())
    }

    fn peek(&self, ahead: usize) -> char {
        self.characters.get(self.position + ahead).copied().unwrap_or('\0')
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> String {
        let rest = self.characters[self.position..].iter();
        let taken: String = rest.take_while(|&&c| is_wanted(c)).collect();
        self.position += taken.chars().count();
        taken
    }

    pub fn token(&mut self) -> Result<Token> {
        if let Some(token) = self.pending.take() {
            return Ok(token);
        }
        self.take_while(|c| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        let (offset, first) = (self.position, self.peek(0));
        let kind = if offset == self.characters.len() {
            Kind::End
        } else if first.is_ascii_digit() || (first == '.' && self.peek(1).is_ascii_digit()) {
            self.number()?
        } else if first == 'π' || first == '∞' {
            self.position += 1;
            Kind::Name(first.into())
        } else if is_in_name(first) {
            Kind::Name(self.take_while(is_in_name))
        } else if SUPERSCRIPTS.contains(first) || first == '⁻' {
            self.pending = Some(Token { kind: self.superscript()?, offset });
            Kind::Sign('^')
        } else {
            self.sign()?
        };
        Ok(Token { kind, offset })
    }

    fn number(&mut self) -> Result<Kind> {
        let offset = self.position;
        let mut text = self.take_while(|c| c.is_ascii_digit() || c == '.');
        let is_signed = matches!(self.peek(1), '+' | '-' | '−');
        if matches!(self.peek(0), 'e' | 'E')
            && self.peek(1 + usize::from(is_signed)).is_ascii_digit()
        {
            text += if is_signed && self.peek(1) != '+' { "e-" } else { "e" };
            self.position += 1 + usize::from(is_signed);
            text += &self.take_while(|c| c.is_ascii_digit());
        }
        self.exact(&text, offset)
    }

    fn superscript(&mut self) -> Result<Kind> {
        let offset = self.position;
        let raised = self.take_while(|c| SUPERSCRIPTS.contains(c) || c == '⁻');
        let digit = |c| SUPERSCRIPTS.chars().zip('0'..).find(|pair| pair.0 == c).map(|pair| pair.1);
        self.exact(&raised.chars().map(|c| digit(c).unwrap_or('-')).collect::<String>(), offset)
    }

    fn exact(&self, text: &str, offset: usize) -> Result<Kind> {
        parse_exact(text).map(Kind::Number).map_err(|_| {
            self.error(
                offset,
                "this is no number like 12, 0.5 or 1e-3, with an exponent of at most 100000",
            )
        })
    }

    fn sign(&mut self) -> Result<Kind> {
        let first = self.peek(0);
        let is_double_star = first == '*' && self.peek(1) == '*';
        let sign = match first {
            _ if is_double_star => '^',
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | ',' | '√' => first,
            '−' | '–' | '—' | '‐' => '-',
            '×' | '·' | '⋅' | '∗' => '*',
            '÷' | '∕' | '⁄' => '/',
            _ => return Err(self.error(self.position, stray(first))),
        };
        self.position += 1 + usize::from(is_double_star);
        Ok(Kind::Sign(sign))
    }
}

pub fn is_in_name(c: char) -> bool {
    (c.is_alphabetic() && c != 'π') || c.is_ascii_digit() || c == '_' || ('₀'..='₉').contains(&c)
}

fn stray(c: char) -> String {
    let mend = match c {
        '[' | ']' | '{' | '}' => "; brackets are ( and )",
        '|' => "; write abs(x)",
        '!' => "; write factorial(n), and for a double factorial its formula in gamma",
        '.' => "; write a function with no module, as in exp(x)",
        '\\' => "; write plain text, as in sqrt(x)/2, and not LaTeX",
        '=' => {
            "; give one side only, an equation as left - right, and a range as in sum(f, k, a, b)"
        }
        ':' => "; a range is written A..B or A..B:STEP",
        '<' | '>' => "; write a step with sign, min or max",
        _ => "",
    };
    format!("{c:?} has no meaning in a formula{mend}")
}
