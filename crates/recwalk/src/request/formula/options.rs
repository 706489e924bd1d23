//! Formulas, their named parts and their points, as a user has typed them.

use super::rows;
use crate::front::{Choice, Options, Parameter, Setting, Value};
use crate::request::error::require;
use crate::request::{Error, Result};
use recwalk_formula::{self as formula, Formula, Names, Number, Place, Source};
use recwalk_report::{Message, Name, message, option, quoted};

/// The most points of one request.
const MAX_POINTS: usize = 100_000;

pub const FORMULA: Setting = Setting::number(
    Name::Formula,
    "FORMULA",
    "In quotes, with * for each product. It may hold pi, e, i, euler, the functions of the manual, and operators such as sum(f, k, a, b), integral(f, x, a, b), solve(f, x, a, b) and limit(f, x, a)",
)
.positional()
.required();
pub const LET: Setting = Setting::word(
    Name::Let,
    "NAME=FORMULA",
    "Name a part, a function as F(y)=..., or a sweep as m=1..5 or c=0.1,0.2; may be repeated",
)
.repeated();
pub const VARIABLE: Setting = Setting::word(
    Name::Variable,
    "NAME",
    "The variable, if it is called e, E, i or I, or does not occur",
);
pub const ESTIMATE: Setting =
    Setting::switch(Name::Estimate, "Estimate what cannot be proved, and say so under `guarantee`");
pub const ENCLOSE: Setting =
    Setting::switch(Name::Enclose, "Also print proved bounds of a real result, rounded outwards");
pub const INTEGRAL_DIGITS: Setting =
    Setting::number(Name::Digits, "D", "Significant digits, 1 to 4000 [default: 30]");
pub const DIGITS: Setting =
    Setting::number(Name::Digits, "D", "Significant digits, 1 to 100000 [default: 30]");

/// The options of a request, with its named parts.
pub struct Typed<'a> {
    options: &'a Options,
    parts: Vec<(String, String)>,
    /// The parts that a program has built.
    graphs: Vec<(&'a str, &'a Formula)>,
    variable: Option<String>,
    /// The option that lists the points.
    listed: Name,
}

/// The items of a list. A comma inside brackets belongs to a function.
fn items(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth <= 0
    })
}

pub fn check_points(points: &[Formula]) -> Result<()> {
    require(points.len() <= MAX_POINTS, || too_many(Name::At, points.len()))
}

fn too_many(name: Name, count: impl std::fmt::Display) -> Message {
    message!("{} may list at most {MAX_POINTS} points, not {count}", option(name))
}

/// The parts that list several values. Those may use the other parts.
pub fn swept_parts(options: &Options) -> Result<Vec<Parameter>> {
    let mut typed = Typed { listed: Name::Let, ..Typed::new(options)? };
    let is_swept = |name: &str, text: &str| {
        !name.contains('(') && (items(text).count() > 1 || text.contains(".."))
    };
    typed.parts.retain(|(name, text)| !is_swept(name, text));
    let mut parameters = Vec::new();
    for (place, value) in options.values(Name::Let)?.iter().enumerate() {
        let Value::Text(text) = value else { continue };
        let text = text.to_string_lossy();
        let Some((name, list)) = text.split_once('=').filter(|(name, list)| is_swept(name, list))
        else {
            continue;
        };
        let (name, mut points) = (name.trim(), Vec::new());
        typed.add_listed(list.trim_end().strip_suffix(',').unwrap_or(list), &mut points)?;
        let choice = |graph: Formula| Choice {
            cell: rows::point(&graph),
            abscissa: rows::abscissa(&graph),
            value: Value::Graph { graph, name: Some(name.into()) },
        };
        parameters.push(Parameter {
            column: name.into(),
            option: (Name::Let, place),
            values: points.into_iter().map(choice).collect(),
        });
    }
    Ok(parameters)
}

/// The numbers and ranges that the option `name` lists.
pub fn listed_points(options: &Options, name: Name) -> Result<Vec<Formula>> {
    Typed { listed: name, ..Typed::new(options)? }.points()
}

/// A `point` of the option `name`, which takes only fractions.
pub fn fraction_of(point: &Formula, name: Name) -> Result<crate::rug::Rational> {
    match formula::Calculator::new(15).keep_fractions(true).evaluate(point) {
        Ok(formula::Answer { value: Number::Exact(x), imaginary: None, .. }) => Ok(x),
        _ => Err(Error::refused(message!("{} takes numbers, not {}", option(name), quoted(point)))),
    }
}

impl<'a> Typed<'a> {
    pub fn new(options: &'a Options) -> Result<Self> {
        let part = |text: &str| -> Result<_> {
            let (name, formula) = text.split_once('=').ok_or_else(|| {
                Error::refused(message!(
                    "{} takes NAME=FORMULA, not '{}'",
                    option(Name::Let),
                    quoted(text)
                ))
            })?;
            Ok((name.trim().to_owned(), formula.to_owned()))
        };
        let variable = options.single(Name::Variable, |name| Ok(name.trim().to_owned()))?;
        let (mut parts, mut graphs) = (Vec::new(), Vec::new());
        for value in options.values(Name::Let)? {
            match value {
                Value::Text(text) => parts.push(part(&text.to_string_lossy())?),
                Value::Graph { graph, name } => graphs.push((name.as_deref().unwrap_or(""), graph)),
            }
        }
        Ok(Self { options, parts, graphs, variable, listed: Name::At })
    }

    fn names(&self) -> Names<'_> {
        let texts = self.parts.iter().map(|(name, text)| (name.as_str(), Source::Text(text)));
        let built = self.graphs.iter().map(|&(name, formula)| (name, Source::Built(formula)));
        Names { parts: texts.chain(built).collect(), variable: self.variable.as_deref() }
    }

    /// The one value of the option `name`, by `read`.
    fn single<T>(&self, name: Name, read: impl Fn(Source) -> Result<T>) -> Result<Option<T>> {
        match self.options.graph(name) {
            Some(graph) => read(Source::Built(graph)).map(Some),
            None => self.options.single(name, |text| read(Source::Text(text))),
        }
    }

    pub fn formula(&self) -> Result<Formula> {
        let formula = self.single(Name::Formula, |source| Ok(self.names().formula(source)?))?;
        formula.ok_or_else(|| Error::refused("a formula is needed"))
    }

    pub fn place(&self, name: Name) -> Result<Option<Place>> {
        self.single(name, |source| Ok(self.names().place(source)?))
    }

    fn point(&self, text: &str) -> Result<Formula> {
        self.finite(Source::Text(text))
    }

    fn finite(&self, source: Source) -> Result<Formula> {
        match self.names().place(source)? {
            Place::At(point) => Ok(point),
            infinity => Err(Error::refused(message!(
                "{} takes finite points, not {infinity}",
                option(self.listed)
            ))),
        }
    }

    /// Those of the option `at`: formulas, and ranges `A..B` or `A..B:STEP` with both ends included.
    pub fn points(&self) -> Result<Vec<Formula>> {
        let mut points = Vec::new();
        for value in self.options.values(self.listed)? {
            match value {
                Value::Text(list) => self.add_listed(&list.to_string_lossy(), &mut points)?,
                Value::Graph { graph, .. } => points.push(self.finite(Source::Built(graph))?),
            }
        }
        Ok(points)
    }

    fn add_listed(&self, list: &str, points: &mut Vec<Formula>) -> Result<()> {
        for item in items(list) {
            match item.split_once("..") {
                Some((first, rest)) => points.extend(self.range(item, first, rest)?),
                None => points.push(self.point(item)?),
            }
            require(points.len() <= MAX_POINTS, || too_many(self.listed, points.len()))?;
        }
        Ok(())
    }

    fn range(&self, text: &str, from: &str, rest: &str) -> Result<Vec<Formula>> {
        let (to, by) = rest.split_once(':').unwrap_or((rest, "1"));
        let [first, last, step] = [self.point(from)?, self.point(to)?, self.point(by)?];
        let refusal = || {
            Error::refused(message!(
                "the range {} of {} never reaches its end",
                quoted(text),
                option(self.listed)
            ))
        };
        let steps = Formula::call("floor", &[&((last - &first) / &step)])?;
        let steps = formula::Calculator::new(15).evaluate(&steps);
        let Ok(Number::Rounded(steps)) = steps.map(|steps| steps.value) else {
            return Err(refusal());
        };
        let count = Some(steps.to_f64() + 1.0).filter(|&count| count >= 1.0).ok_or_else(refusal)?;
        require(count <= MAX_POINTS as f64, || too_many(self.listed, count))?;

        let point = |k: usize| match k {
            0 => first.clone(),
            _ if first == 0.into() => Formula::from(k) * &step,
            _ => &first + Formula::from(k) * &step,
        };
        Ok((0..count as usize).map(point).collect())
    }
}
