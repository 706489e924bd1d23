//! The description of an option, from which the command line makes its flag and its help.

use recwalk_report::Name;

/// What an option takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Nothing.
    Switch,
    /// One value.
    One,
    /// Values that are separated by commas.
    List,
    /// One value each time that it is given.
    Repeated,
}

/// An option of a job.
#[derive(Clone, Copy)]
pub struct Setting {
    /// Its name.
    pub name: Name,
    /// What stands for its value in the help.
    pub placeholder: &'static str,
    /// Its help.
    pub about: &'static str,
    /// What it takes.
    pub form: Form,
    /// Whether its value may start with a minus.
    pub is_numeric: bool,
    /// Whether it must be given.
    pub is_required: bool,
    /// Whether the command line takes it without its name.
    pub is_positional: bool,
    /// Whether it may be given with no value.
    pub may_be_bare: bool,
    /// Another name.
    pub alias: Option<&'static str>,
    /// An option without which the command line would have nowhere to put the result.
    pub needs: Option<Name>,
    /// The heading of this option and those after it.
    pub opens: Option<&'static str>,
}

impl Setting {
    pub(crate) const PLOT: Self =
        Self::word(Name::Plot, "FILE.svg", "Also draw the result; - is standard output");

    pub(crate) const fn word(name: Name, placeholder: &'static str, about: &'static str) -> Self {
        Self {
            name,
            placeholder,
            about,
            form: Form::One,
            is_numeric: false,
            is_required: false,
            is_positional: false,
            may_be_bare: false,
            alias: None,
            needs: None,
            opens: None,
        }
    }

    pub(crate) const fn words(name: Name, placeholder: &'static str, about: &'static str) -> Self {
        Self { form: Form::List, ..Self::word(name, placeholder, about) }
    }

    pub(crate) const fn number(name: Name, placeholder: &'static str, about: &'static str) -> Self {
        Self { is_numeric: true, ..Self::word(name, placeholder, about) }
    }

    pub(crate) const fn numbers(
        name: Name,
        placeholder: &'static str,
        about: &'static str,
    ) -> Self {
        Self { form: Form::List, ..Self::number(name, placeholder, about) }
    }

    pub(crate) const fn switch(name: Name, about: &'static str) -> Self {
        Self { form: Form::Switch, ..Self::word(name, "", about) }
    }

    pub(crate) const fn repeated(self) -> Self {
        Self { form: Form::Repeated, ..self }
    }

    pub(crate) const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub(crate) const fn positional(self) -> Self {
        Self { is_positional: true, ..self }
    }

    /// What follows it with a minus is then the next flag.
    pub(crate) const fn may_be_bare(self) -> Self {
        Self { may_be_bare: true, is_numeric: false, ..self }
    }

    pub(crate) const fn alias(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    pub(crate) const fn needs(self, other: Name) -> Self {
        Self { needs: Some(other), ..self }
    }

    pub(crate) const fn opens(self, heading: &'static str) -> Self {
        Self { opens: Some(heading), ..self }
    }
}
