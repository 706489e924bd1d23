//! Why a table was not read.

use crate::options::Reader;

/// A change of the options.
type Answer = Box<dyn FnOnce(&mut Reader)>;

/// What is unclear, and the option that settles it.
pub struct Question {
    pub text: String,
    /// One way to settle it. It is tried only to learn what else must be asked.
    pub trial: Option<Answer>,
    /// Whether several tables in one file could be the cause.
    pub may_be_tables: bool,
}

impl From<String> for Question {
    fn from(text: String) -> Self {
        Self { text, trial: None, may_be_tables: true }
    }
}

impl Question {
    pub fn new(text: String, trial: impl FnOnce(&mut Reader) + 'static) -> Self {
        Self { trial: Some(Box::new(trial)), ..text.into() }
    }

    /// With a cause that is known.
    pub fn certain(self) -> Self {
        Self { may_be_tables: false, ..self }
    }
}
