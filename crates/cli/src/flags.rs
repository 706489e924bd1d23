//! The flags of each command, made from the options of its request.

use clap::{Arg, ArgAction, ArgMatches, value_parser};
use clap_complete::Shell;
use recwalk::front::report::{Format, Name, files};
use recwalk::front::{COMMANDS, Command, Form, Options, Setting};
use std::ffi::OsString;

const FORMATS: [(&str, Format); 3] =
    [("text", Format::Text), ("csv", Format::Csv), ("json", Format::Json)];

const EXAMPLES: [&str; 29] = [
    "constants Q_bridge lambda_bridge --digits 100",
    "series lattice-record-law --m 3 --terms 20",
    "exact --jumps lattice --steps 2..20",
    "exact --jumps exponential --steps 500 --law longest-age --digits 10",
    "exact --jumps gaussian --walk free --drift 0.1 --steps 10,100,1000",
    "exact --jumps integer:-1=2,2=1 --steps 12 --rank 2",
    "exact --jumps 'cf:1/(1+q^1.5)' --steps 20",
    "density --at 1/3,0.4 --digits 40",
    "density --grid 500 --digits 6 --plot density.svg",
    "simulate --jumps cauchy --steps 100 --samples 1e5 --seed 1",
    "simulate --jumps gaussian --steps 100 --samples 1e5 --seed 1 --shard 3/8 --out part3.txt",
    "merge part*.txt --law records",
    "analyze data/synthetic-lake.csv --plot lake.svg",
    "analyze data/synthetic-lake.csv --jumps gaussian --walk free --drift fit",
    "analyze data/synthetic-stations.csv --all-columns --null independent",
    "levy --index 2,1.5,1,2/3",
    "levy --index 1.5 --function record-rate --grid 50 --plot rate.svg",
    "eval 'gamma(1/3)' --digits 50",
    "eval 'sum(1/k^s, k, 1, inf)' --let s=2..5",
    "eval 'besselj(0,x)' --at 0..20:0.1 --digits 8 --plot bessel.svg",
    "integrate 'exp(-x)/sqrt(x)' --from 0 --to inf",
    "invert 'exp(-sqrt(s))/s' --at 0.25,1",
    "expand '1/sin(z)^2-1/z^2' --terms 6",
    "expand '(1-sqrt(1-4*z))/(2*z)' --guess",
    "asymptotics '(1-sqrt(1-4*z))/(2*z)' --terms 3",
    "figures --out figures --only 1,4 --samples 1e4",
    "table --index 1 --digits 6",
    "verify integrals",
    "completions bash",
];

fn subcommand(name: &'static str, about: &'static str) -> clap::Command {
    let own = EXAMPLES.iter().filter(|line| line.split(' ').next() == Some(name));
    let lines: Vec<_> = own.map(|line| format!("\n  recwalk {line}")).collect();
    let heading = if lines.len() > 1 { "Examples:" } else { "Example:" };
    clap::Command::new(name).about(about).after_help(heading.to_owned() + &lines.concat())
}

/// Every value stays text: the request reads it, so that Python gives the same message.
fn flag(setting: &Setting) -> Arg {
    let flag = Arg::new(setting.name.as_str()).help(setting.about).required(setting.is_required);
    let flag = if setting.is_positional {
        flag
    } else {
        flag.long(setting.name.as_str()).visible_aliases(setting.alias)
    };
    let with_values = |flag: Arg| {
        let flag = flag.value_name(setting.placeholder).value_parser(value_parser!(OsString));
        let flag = flag
            .allow_hyphen_values(setting.is_numeric)
            .requires_all(setting.needs.map(Name::as_str));
        if setting.may_be_bare { flag.num_args(0..=1) } else { flag }
    };
    match setting.form {
        Form::Switch => {
            flag.action(ArgAction::SetTrue).requires_all(setting.needs.map(Name::as_str))
        }
        Form::One => with_values(flag),
        Form::List => with_values(flag).action(ArgAction::Append).value_delimiter(','),
        Form::Repeated => with_values(flag).action(ArgAction::Append),
    }
}

pub fn program() -> clap::Command {
    let of_job = |command: &Command| {
        let add = |parser: clap::Command, setting: &Setting| match setting.opens {
            Some(heading) => parser.next_help_heading(heading).arg(flag(setting)),
            None => parser.arg(flag(setting)),
        };
        command.settings.iter().fold(subcommand(command.name, command.about), add)
    };
    let common = |name: &'static str, help: &'static str| {
        Arg::new(name).long(name).help(help).global(true).help_heading("Common options")
    };
    let shell =
        Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(Shell));
    clap::Command::new("recwalk")
        .about("Record statistics of random walks and bridges (arXiv:1505.06053), with every digit right")
        .version(env!("CARGO_PKG_VERSION"))
        .max_term_width(100)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(COMMANDS.iter().map(of_job))
        .subcommand(subcommand("completions", "A completion script for your shell").arg(shell))
        .arg(
            common("format", "An aligned table, values separated by commas, or an array of objects whose numbers are strings")
                .value_name("FORMAT")
                .value_parser(FORMATS.map(|(name, _)| name))
                .default_value("text"),
        )
        .arg(
            common("threads", "Threads to use, 1 to 1024 [default: all cores]. Results do not depend on it")
                .value_name("T")
                .value_parser(value_parser!(OsString)),
        )
}

/// The options of `command` that were given.
pub fn options(command: &Command, given: &ArgMatches) -> Options {
    let mut options = Options::default();
    let forms = command.settings.iter().map(|setting| (setting.name.as_str(), setting.form));
    for (name, form) in forms.chain([("threads", Form::One)]) {
        match form {
            Form::Switch if given.get_flag(name) => options.set(name, None::<OsString>),
            Form::Switch => {}
            _ => given
                .get_many::<OsString>(name)
                .into_iter()
                .for_each(|values| options.set(name, values)),
        }
    }
    options
}

pub fn format(given: &ArgMatches) -> Format {
    let name = given.get_one::<String>("format");
    FORMATS
        .into_iter()
        .find(|(other, _)| name.is_some_and(|name| name == other))
        .map_or(Format::Text, |(_, format)| format)
}

pub fn completions(given: &ArgMatches) -> files::Result<()> {
    // The generator panics on a closed pipe, so it gets a buffer.
    let mut script = Vec::new();
    if let Some(&shell) = given.get_one::<Shell>("shell") {
        clap_complete::generate(shell, &mut program(), "recwalk", &mut script);
    }
    files::to_stdout(|out| out.write_all(&script))
}
