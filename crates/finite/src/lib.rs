#![doc = include_str!("../README.md")]

mod answer;
mod compute;
mod family;
mod limit;
mod question;
mod route;

pub use answer::{Answer, Probability, Summary};
pub use compute::closed::law_in_doubles;
pub use family::model;
pub use limit::{Nearest, PastLimit};
pub use question::{Law, Question};
pub use recwalk_ladder::continuous::{Bridge, Characteristic};
pub use recwalk_ladder::exact::Model;
pub use recwalk_ladder::{Error, Result};
pub use recwalk_precision::{Decimal, Estimate, Guarantee, Number, Progress, rug};
pub use recwalk_walks::{Extras, Jumps, Walk};
pub use route::{MAX_LONG_STEPS, Plan, Reach, Route};
