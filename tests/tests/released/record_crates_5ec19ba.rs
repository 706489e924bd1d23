//! A program written against what commit 5ec19ba added to `recwalk`, `recwalk-ladder` and `recwalk-walks`.

use recwalk::rug::{Integer, Rational};
use recwalk::{Error, Jumps, Walk};

fn texts<T: ToString>(values: impl IntoIterator<Item = T>) -> Vec<String> {
    values.into_iter().map(|x| x.to_string()).collect()
}

#[test]
fn finite_walks() {
    use recwalk::finite::{self, Law, MAX_LONG_STEPS, Number};

    let lazy: Jumps = "discrete:2,1".parse().unwrap();
    let means = |jumps: &Jumps, n, digits| {
        let row = finite::quick_summaries(jumps, Walk::Bridge, &[n], digits, &|_| {})?.remove(0);
        Ok::<_, Error>(texts([row.mean_records, row.prob_last_longest, row.mean_longest_age]))
    };
    assert_eq!(means(&lazy, 10, None).unwrap(), ["177261/92378", "38459/46189", "370988/46189"]);
    assert_eq!(means(&Jumps::Uniform, 4, None).unwrap(), ["67/32", "25/32", "45/16"]);
    assert_eq!(means(&Jumps::Exponential, MAX_LONG_STEPS, Some(4)).unwrap()[1], "0.6543");
    assert!(matches!(means(&Jumps::Gaussian, 200_000, None), Err(Error::Invalid(_))));

    let (jumps, walk) = (&Jumps::Exponential, Walk::Bridge);
    let p = finite::law_at(Law::Records, jumps, walk, 10_000_000, &[1], Some(3), &|_| {}).unwrap();
    assert!(matches!(&p[0], Number::Rounded(x) if x.to_string() == "1.00e-7"));
    assert!(finite::check_proved(jumps, walk, &[9]).is_ok());
    assert!(finite::check_proved(&Jumps::Cauchy, walk, &[9]).is_err());
    assert!(finite::check_laws(Law::Records, jumps, walk, &[9, 10], &[], None).is_ok());
    assert!(finite::check_laws(Law::Records, jumps, walk, &[9_000_000], &[], Some(3)).is_err());
}

#[test]
fn limits() {
    use recwalk::constants::{Constant, Enclosure, enclosures};
    use recwalk::density::{LimitLaw, Variable, rounded_at, rounded_quantile};
    use recwalk::levy::{self, Function};

    let Enclosure { value, lower, upper, .. } =
        enclosures(&[Constant::QFree], 8, &|_| {}).unwrap().remove(0);
    assert_eq!(texts([value, lower, upper]), ["0.62650760", "0.62650759", "0.62650760"]);

    let (law, mu) = (LimitLaw::bridge(), Rational::from((3, 2)));
    let (cdf, pdf) = rounded_at(&law, Variable::Share, &(2, 5).into(), 8).unwrap();
    assert_eq!(texts([cdf, pdf.unwrap()]), ["0.13427160", "1.3696976"]);
    assert_eq!(rounded_at(&law, Variable::Inverse, &(5, 2).into(), 3).unwrap().0.to_f64(), 0.866);
    assert_eq!(rounded_quantile(&law, &(1342716, 10_000_000).into(), 3).unwrap().to_f64(), 0.4);
    let stable = LimitLaw::stable(&mu).unwrap();
    assert!(stable.is_bridge() && stable.index() == mu);

    let values = recwalk::rounded(6, |digits| {
        let mut values = levy::function(Function::Records, &mu, &[1.into()], digits)?;
        values.push(levy::record_moment(&mu, 1, digits)?);
        values.push(levy::record_variance(&1.into(), digits)?);
        Ok(values)
    });
    assert_eq!(texts(values.unwrap()), ["0.644178", "0.926012", "0.381139"]);
}

#[test]
fn analysis() {
    use recwalk::analysis::{Conflict, Doubt, Null, Options, analyze};

    let series: Vec<f64> = (1..=60).map(|k| f64::from(k * 37 % 61)).collect();
    let mut options = Options::default();
    options.null = "independent".parse().unwrap();
    assert_eq!(options.null, Null::Independent);
    let result = analyze(&series, &options, &|_| {}).unwrap();
    assert!(result.samples.is_none() && result.tests[0].expected_error == 0.0);
    assert!((result.tests[0].expected - 4.679_870_412_951_737).abs() < 1e-9);

    options = Options::default();
    (options.block, options.log, options.period, options.samples) =
        (Some(4), true, Some(2), Some(9));
    options.times = Some((0..60).collect());
    let result = analyze(&series, &options, &|_| {}).unwrap();
    let _: &[Doubt] = &result.doubts;
    assert_eq!(result.block, Some(4));
    assert_eq!(Doubt::Seasonal(12).remedy(), Some(("period", Some("12".into()))));

    options = Options::default();
    options.jumps = Some(Jumps::Gaussian);
    assert_eq!(options.conflict(&[1.into(), 2.into()]), Some(Conflict::OpenSeries));
}

#[test]
fn ladder() {
    use recwalk_ladder::continuous::{Bridge, Characteristic, MAX_LONG_STEPS};
    use recwalk_ladder::discrete::{
        self, MAX_UNIFORM_FRACTION_STEPS, MAX_UNIFORM_STEPS, Statistic,
    };
    use recwalk_ladder::limit::ConstantSums;

    assert!(
        MAX_LONG_STEPS >= 100_000 && MAX_UNIFORM_FRACTION_STEPS >= 40 && MAX_UNIFORM_STEPS >= 400
    );
    let weights = [2, 1].map(Integer::from);
    let means = discrete::of_integer_jumps(&weights, true, 10, Statistic::Means, &|_| {}).unwrap();
    assert_eq!(means[1].to_string(), "38459/46189");
    assert!(discrete::check_work(3, &[359]).is_ok());
    let exact = discrete::of_uniform_bridge(6, Statistic::Records, &|_| {}).unwrap();
    let rough = discrete::estimate_uniform_bridge(6, Statistic::Records, &|_| {}).unwrap();
    assert!((rough[2].value.clone() - &exact[2]).abs() < 1e-6);

    let gaussian = Characteristic::stable(&2.into()).unwrap();
    let [short, long] = [
        Bridge::new(&gaussian).means(&[100]).unwrap()[0].to_vec(),
        Bridge::new(&gaussian).long_means(100).unwrap(),
    ];
    assert!((short[1].value.clone() - &long[1].value).abs() < 1e-10);
    let (bridge, free) = ConstantSums::new(9).enclose().unwrap();
    assert!(bridge.prob_last_longest.value > free.value);
}

#[test]
fn walks() {
    use recwalk::walks::{Increments, Rearrangement, Simulation, Weights};

    let weights = Weights::new(&[(1, 2).into(), (1, 4).into()]).unwrap();
    assert!(weights.as_slice() == [2, 1] && weights.check_bridge(3).is_ok());
    let jumps = Jumps::Discrete(weights);
    assert!(jumps.is_discrete() && jumps.to_string() == "discrete:2,1");
    assert_eq!(Simulation::new(jumps, 5, 99, 1).run(&|_| {}).unwrap().samples, 99);

    let values = [1, 4, 2, 8, 1].map(Rational::from);
    let mut increments = Increments::of_logarithms(&values).unwrap();
    assert_eq!((increments.ranks(), increments.to_doubles().len()), (vec![0, 2, 1, 3, 0], 4));
    assert!(!increments.close());
    for kind in [
        Rearrangement::Increments(&[]),
        Rearrangement::Values(&[]),
        Rearrangement::Runs(2),
        Rearrangement::AlignedRuns(2),
    ] {
        assert_eq!(increments.rearranged(kind, 50, 1, &|_| {}).unwrap().samples, 50);
    }
}
