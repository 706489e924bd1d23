//! A program written against release 0.1.0 of `recwalk`, `recwalk-ladder` and `recwalk-walks`.

use recwalk::rug::{Float, Rational};
use recwalk::{Error, Estimate, Jumps, Model, Progress, Result, Walk};

const QUIET: Progress = &|_| {};

fn starts(x: &Estimate, digits: &str) -> bool {
    x.to_string().starts_with(digits)
}

#[test]
fn walks() -> recwalk_walks::Result<()> {
    use recwalk_walks::*;

    let mut sum_of_squares = 0.0;
    Simulation::new(Jumps::Gaussian, 10, 50_000, 1).for_each_path(|path: &[f64]| {
        sum_of_squares += path.iter().sum::<f64>().powi(2);
        Ok::<(), Error>(())
    })??;
    assert!((sum_of_squares / 50_000.0 - 82.5).abs() < 2.0);

    let laws = [Jumps::Lattice, Jumps::Exponential, Jumps::Cauchy, Jumps::Uniform];
    for jumps in laws.into_iter().chain([Jumps::Stable(1.into()), Jumps::Student(3.into())]) {
        jumps.check()?;
        assert_eq!(jumps.to_string().parse::<Jumps>()?, jumps);
    }
    assert_eq!(("free".parse()?, "detrend".parse()?), (Walk::Free, Sampler::Detrend));
    assert!(Simulation::new(Jumps::Lattice, MAX_STEPS + 2, MAX_SAMPLES, 1).check().is_err());

    let run = Simulation::new(Jumps::Lattice, 4, 900, 7).walk(Walk::Bridge);
    let run = run.sampler(Sampler::Rejection);
    let Simulation { jumps: _, walk: _, sampler: _, steps, samples, seed, .. } = run.clone();
    assert_eq!((steps, samples, seed), (4usize, 900u64, 7u64));
    let tally: Tally = run.run(QUIET)?;
    let histograms: [&Vec<u64>; 4] =
        [&tally.records, &tally.longest_age, &tally.last_age, &tally.record_at];
    let [records, q, _]: [Measurement; 3] = tally.statistics();
    assert_eq!((records, q), (tally.mean(histograms[0]), tally.frequency(tally.last_longest)));
    assert!((records.estimate - 11.0 / 6.0).abs() < 4.0 * records.std_error);
    assert_eq!("1/1".parse::<ShardId>()?, ShardId::WHOLE);
    let shard: Shard = run.run_shard(ShardId::WHOLE, QUIET)?.to_string().parse()?;
    assert_eq!(Merged::new(shard).tally().samples, tally.samples);

    let path = [0, 1, 0, 1, 2, 0];
    let Record { time, value, age, increment, .. } = recwalk_walks::records(&path).nth(1).unwrap();
    assert_eq!((time, value, age, increment), (1, 1, 3, Some(1)));
    let Ages { count, longest, last, .. } = Ages::of(&path);
    assert_eq!([count, longest, last], [3, 3, 1]);
    let increments = Increments::of(&path.map(Rational::from))?.negated().negated().detrended();
    assert_eq!(increments.records(), (vec![0, 1, 4], Ages::of(&path)));
    assert_eq!((increments.steps(), increments.ties()), (5, 1));
    assert!(increments.is_closed() && !increments.is_lattice());
    assert_eq!(increments.shuffled(10, 1, QUIET)?.samples, 10);
    Ok(())
}

#[test]
fn ladder() -> recwalk_ladder::Result<()> {
    use recwalk_ladder::{continuous, exact, hopf_ivanov, levy, limit};

    let gaussian = |q: &Float| (q.clone().square() / -2i32).exp();
    let factor = hopf_ivanov(gaussian, &Rational::from(1), &Rational::from((1, 2)), 30)?;
    assert!(factor.has_digits(30) && factor.value > 1);

    let model = exact::Model::LatticeBridge;
    assert!(model.is_lattice() && model.is_bridge());
    assert!(matches!(model.check(3), Err(Error::Invalid(_))));
    assert_eq!(model.first_passage(3)? / model.weight(2)? * model.last_piece(1, 2)?, (1, 16).to());
    let exact::LongestAge { prob_last_longest, mean, .. } =
        exact::longest_age(model, &[10], QUIET)?.remove(0);
    assert_eq!((prob_last_longest, mean), ((7, 9).to(), (157, 21).to()));
    assert!(starts(&exact::longest_age_estimates(model, &[10], 9, QUIET)?[0].mean, "7.476190476"));
    assert_eq!(exact::longest_age_law(model, 4, QUIET)?[4], (1, 3).to());
    assert!(starts(&exact::longest_age_law_estimates(model, 4, 9, QUIET)?[4], "0.33333333"));
    assert_eq!(exact::prob_ages_at_most(model, 3, &[4])?, [(2, 3).to()]);
    assert_eq!(exact::prob_last_longest_with(model, 1, 4)?, (1, 3).to());
    assert!(exact::MAX_STEPS >= 20_000 && exact::MAX_EXACT_STEPS >= 2_000);

    let laws = [
        continuous::Characteristic::new(gaussian),
        continuous::Characteristic::stable(&2.into())?,
        continuous::Characteristic::student(&5.into())?,
    ];
    let bridge = continuous::Bridge::new(&laws[0]).progress(QUIET);
    assert!(starts(&bridge.digits(14).means(&[10])?[0][0], "3.17901203826"));
    assert!((bridge.record_law(4)?[1].value.to_f64() - 0.25).abs() < 1e-12);
    assert_eq!((bridge.longest_age_law(4)?.len(), bridge.record_rates(4)?.len()), (5, 5));

    let sums = limit::ConstantSums::new(20).nodes_per_unit(24.try_into().unwrap()).progress(QUIET);
    let (limit::BridgeConstants { prob_last_longest, mean, second_moment, .. }, free) =
        sums.compute()?;
    assert!(starts(&prob_last_longest, "0.654303712526") && starts(&mean, "0.638064044776"));
    assert!(starts(&second_moment, "0.447275806866") && starts(&free, "0.626507598767"));
    let law = limit::LimitLaw::bridge();
    law.check(&(2, 5).to(), 20)?;
    let limit::Point { pdf, cdf, survival, .. } = law.at(&(2, 5).to(), 20)?;
    assert!(
        starts(&pdf, "1.36969758") && starts(&cdf, "0.13427160") && starts(&survival, "0.8657")
    );
    assert!(starts(&limit::LimitLaw::free().moment(1, 12)?, "0.6265075987"));
    assert!(starts(&law.quantile(&(1, 2).to(), 8)?, "0.62996"));

    levy::check_index(&1.into())?;
    assert!(starts(&levy::amplitude(&1.into(), 12)?, "0.959245111"));
    assert!(starts(&levy::longest_age(&1.into(), 6, QUIET)?.mean, "0.6373"));
    for function in [levy::Function::Density, levy::Function::Meander, levy::Function::RecordRate] {
        assert!(levy::function(function, &1.into(), &[(1, 2).to()], 6)?[0].has_digits(6));
    }
    let limits: [u32; 6] = [
        exact::MAX_ESTIMATE_DIGITS,
        continuous::MAX_STEPS,
        limit::MAX_CONSTANT_DIGITS,
        limit::MAX_LAW_DIGITS,
        levy::MAX_AMPLITUDE_DIGITS,
        levy::MAX_DIGITS,
    ];
    assert!(limits.iter().zip([300, 2000, 21_000, 1200, 320, 52]).all(|(now, then)| *now >= then));
    Ok(())
}

trait Fraction {
    fn to(self) -> Rational;
}

impl Fraction for (i32, i32) {
    fn to(self) -> Rational {
        self.into()
    }
}

#[test]
fn results_of_the_paper() -> Result<()> {
    use recwalk::constants::{self, Constant};
    use recwalk::generating::{GeneratingFunction, MAX_TERMS};
    use recwalk::{ages, density, propagators, records, scaling};

    let always_ahead = propagators::lattice_above(4, 10)? / propagators::lattice(4, 10)?;
    assert_eq!(always_ahead, (2, 5).to());
    assert_eq!(propagators::lattice_nonnegative(0, 2)?, (1, 4).to());
    let zero = Rational::new();
    assert_eq!(
        propagators::exponential(&zero, 1, 53)?,
        propagators::exponential_above(&zero, 1, 53)?
    );

    let model = Model::LatticeBridge;
    assert_eq!(records::mean(model, 10)?, (319, 126).to());
    assert_eq!(records::rates(model, 10)?.into_iter().sum::<Rational>(), (319, 126).to());
    assert_eq!(records::law(model, 4)?[2], records::probability(model, 2, 4)?);
    assert_eq!(records::second_moment(model, 2)?, (5, 2).to());
    assert_eq!(ages::joint_law(model, &[1], 1)?, ages::last_age_law(model, 2)?[1]);
    assert!(ages::joint_density(&[(2, 1.into())], 3, 60)? > 0);
    assert_eq!(ages::longest_age(Model::FreeLattice, &[5], QUIET)?[0].mean, (15, 4).to());

    let (one, free) = (Float::with_val(53, 1), Model::FreeContinuous);
    assert_eq!(scaling::amplitude(free, 53), scaling::mean_records(free, &one));
    let half = Float::with_val(53, 0.5);
    let model = Model::ExponentialBridge;
    assert_eq!(scaling::shifted_law(model, 1, &one), scaling::density(model, &half));
    assert!(density::upper_half(&one) == 1.25 && density::small_r_logarithm(&one) == 0);
    let inverse = density::of_inverse(&density::law(Walk::Bridge), &(5, 2).to(), 9)?;
    assert!(starts(&inverse.survival, "0.1342716"));

    let q = Constant::QBridge;
    assert_eq!((q.name(), q.equation()), ("Q_bridge", "4.9"));
    assert!(Constant::ALL.len() >= 8 && !q.description().is_empty());
    assert_eq!(constants::rounded(&[q], 20, QUIET)?[0].to_string(), "0.65430371252622693331");
    let rounded = recwalk::rounded(4, |digits| constants::estimates(&[q], digits, QUIET))?;
    assert_eq!(rounded[0].to_string(), "0.6543");
    assert!(matches!(constants::rounded(&[q], 0, QUIET), Err(Error::Invalid(_))));

    let f = GeneratingFunction::LatticeFirstPassage;
    assert_eq!(f.series(None, 6, QUIET)?.to_string(), "1/2 z + 1/8 z^3 + 1/16 z^5 + O(z^6)");
    assert_eq!((f.name(), f.equation(), f.parameter()), ("lattice-first-passage", "3.9", None));
    assert!(matches!(f.series(None, MAX_TERMS + 1, QUIET), Err(Error::Invalid(_))));
    assert!(GeneratingFunction::ALL.len() >= 22);
    Ok(())
}

#[test]
fn finite_laws_and_analysis() -> Result<()> {
    use recwalk::analysis::{Analysis, Options, Test, analyze, analyze_exact};
    use recwalk::finite::{self, Law, Number, Summary};

    assert_eq!(finite::model(&Jumps::Gaussian, Walk::Free), Some(Model::FreeContinuous));
    let ten = finite::summaries(&Jumps::Exponential, Walk::Bridge, &[10], None, QUIET)?.remove(0);
    let Summary { steps: 10, prob_last_longest: Number::Exact(q), .. } = ten else { panic!() };
    assert_eq!(q, (8626, 12155).to());
    assert!(ten.mean_records.to_f64() < ten.mean_longest_age.to_f64());
    for law in [Law::Records, Law::LongestAge, Law::LastAge, Law::RecordRate] {
        let pairs: Vec<(u32, Number)> =
            finite::law(law, &Jumps::Cauchy, Walk::Bridge, 4, Some(6), QUIET)?;
        assert!(matches!(pairs[1].1, Number::Rounded(_)));
    }

    let result = analyze(&[0.1, 0.3, 0.2, 0.3, 0.5, 0.1], &Options::default(), QUIET)?;
    let Analysis { tests, record_times, samples, closed, misfit, .. } = result;
    assert_eq!((record_times, samples, closed, misfit), (vec![0, 1, 4], Some(99_999), true, None));
    let Test { observed, expected, p_value, p_error, p_low, p_high, law, .. } = &tests[0];
    assert!(*observed == 3 && *expected > 1.0 && *p_error > 0.0 && law.len() > 3);
    assert_eq!(*p_value, (2.0 * p_low.min(*p_high)).min(1.0));

    let mut options = Options::default();
    (options.jumps, options.walk, options.lower) = (Some(Jumps::Gaussian), Walk::Bridge, true);
    (options.detrend, options.samples, options.seed) = (false, Some(9), Some(2));
    let open = analyze_exact(&[0, 2, 1].map(Rational::from), &options, QUIET);
    assert!(matches!(open, Err(Error::Invalid(reason)) if reason.contains("not a bridge")));
    Ok(())
}
