//! Why a table was not read.

use crate::options::Reader;
use recwalk_message::Message;

/// A change of the options.
type Answer = Box<dyn FnOnce(&mut Reader)>;

/// What is unclear, and the option that settles it.
pub struct Question {
    pub text: Message,
    /// One way to settle it. It is tried only to learn what else must be asked.
    pub trial: Option<Answer>,
    /// Whether several tables in one file could be the cause.
    pub may_be_tables: bool,
}

impl<T: Into<Message>> From<T> for Question {
    fn from(text: T) -> Self {
        Self { text: text.into(), trial: None, may_be_tables: true }
    }
}

impl Question {
    pub fn new(text: Message, trial: impl FnOnce(&mut Reader) + 'static) -> Self {
        Self { trial: Some(Box::new(trial)), ..text.into() }
    }

    /// With a cause that is known.
    pub fn certain(self) -> Self {
        Self { may_be_tables: false, ..self }
    }
}
