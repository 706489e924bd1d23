//! The limit law of the longest age.

use crate::support::{assert_agree, assert_digits, column};
use rayon::prelude::*;
use recwalk::density::{self, LimitLaw};
use recwalk::rug::{Float, Rational, ops::Pow};
use recwalk::{Estimate, Model, ages};
use recwalk_precision::{parse_exact, pi};
use recwalk_quad::{Method, Quadrature};
use recwalk_tests::assert_refused;

#[test]
fn reference_values() {
    let law = LimitLaw::bridge();
    for (r, cdf, pdf) in [
        (
            "2/3",
            "0.5542942309708721421173456479901938186752",
            "1.459279326771845893411990764007354635994",
        ),
        (
            "0.499",
            "0.2911853075653266386311612284194270023688",
            "1.708588674692044432100197342299865609704",
        ),
        (
            "0.4",
            "0.1342716038341273482662067534519826012069",
            "1.369697587272821710933936911455618062641",
        ),
        (
            "1/3",
            "0.05708274871897827513271671701126566634908",
            "0.9207158671221778463672685103469806717136",
        ),
        (
            "0.2",
            "0.001019564119947157804604199060712851728528",
            "0.05598848384656339080092432025063968541925",
        ),
        (
            "0.1",
            "3.986188209685546191690633306781685302183e-9",
            "1.084484734579361150260255110107528585138e-6",
        ),
        ("0.05", "3.56221235615182406858397202591e-22", "4.60011136770044610326920475869e-19"),
    ] {
        let point = law.at(&parse_exact(r).unwrap(), 42).unwrap();
        assert_digits(&point.cdf.value, cdf);
        assert_digits(&point.pdf.value, pdf);
    }
    assert_digits(&law.moment(2, 42).unwrap().value, "0.4472758068668969646636523250661988129105");
    assert_digits(&law.moment(3, 42).unwrap().value, "0.3368408800629819216877470254242772696061");
    assert_digits(&LimitLaw::free().moment(1, 30).unwrap().value, "0.6265075987671754490806344226");
}

#[test]
fn closed_forms_to_a_hundred_digits() {
    let (bridge, free, hair) =
        (LimitLaw::bridge(), LimitLaw::free(), parse_exact("1e-40").unwrap());
    for r in [(1, 2).into(), hair.clone() + Rational::from((1, 2)), (7, 10).into(), 1 - hair] {
        let x = Float::with_val(800, &r);
        assert_agree(
            &bridge.at(&r, 100).unwrap().pdf,
            &Estimate::rounded(density::upper_half(&x)),
            100,
        );
        let arcsine = x.clone().pow(-1.5f64) / (1u32 - x.clone()).sqrt() / pi(800);
        assert_agree(
            &free.at(&r, 100).unwrap().pdf,
            &Estimate::new(arcsine, Float::with_val(53, 1e-150)),
            100,
        );
        // (C.8) and (C.9).
        let v = density::of_inverse(&bridge, &r.clone().recip(), 100).unwrap();
        assert_agree(
            &v.survival,
            &Estimate::rounded(0.5f64 + x.clone() - x.clone().recip_sqrt() / 2u32),
            100,
        );
        assert_agree(&v.pdf, &Estimate::rounded(x.clone().square() + x.sqrt() / 4u32), 100);
    }
}

#[test]
fn the_density_is_continuous_across_its_kinks() {
    for (law, k) in
        [LimitLaw::bridge(), LimitLaw::free()].iter().flat_map(|law| [2, 3, 7].map(|k| (law, k)))
    {
        let at = |offset: i32| {
            law.at(&(parse_exact("1e-35").unwrap() * offset + Rational::from((1, k))), 30)
                .unwrap()
                .pdf
                .value
        };
        assert!([-1, 1].iter().all(|&side| (at(side) / at(0) - 1u32).abs() < 3e-30));
    }
}

/// Few digits come from the saddle point or the residue, and many from the sum over delays.
#[test]
fn the_two_routes_agree_in_the_tail() {
    for (law, v, digits) in [(LimitLaw::bridge(), (105, 1), 4), (LimitLaw::free(), (203, 2), 20)] {
        let r = Rational::from(v).recip();
        let (few, many) = (law.at(&r, digits).unwrap(), law.at(&r, 30).unwrap());
        assert_agree(&few.pdf, &many.pdf, digits);
        assert_agree(&few.cdf, &many.cdf, digits);
    }
}

#[test]
fn the_bounds_hold_at_few_digits() {
    for law in [LimitLaw::bridge(), LimitLaw::free()] {
        for (v, digits) in [((21, 2), 1), ((14, 1), 2), ((219, 10), 12), ((2001, 1000), 1)] {
            let r = Rational::from(v).recip();
            let (few, many) = (law.at(&r, digits).unwrap(), law.at(&r, 30).unwrap());
            assert_eq!(few.guarantee, recwalk::Guarantee::Proved);
            for (found, closer) in [(few.pdf, many.pdf), (few.cdf, many.cdf)] {
                assert!((found.value - closer.value).abs() <= found.error + closer.error, "at {r}");
            }
        }
    }
}

#[test]
fn the_mass_is_one_and_the_mean_is_the_constant() {
    for (law, pieces, mean) in
        [(LimitLaw::bridge(), 15u32, "0.638064044777"), (LimitLaw::free(), 38, "0.626507598767")]
    {
        let quadrature =
            Quadrature::new(14).method(Method::GaussLegendre).survey(0).absolute_tolerance(1e-14);
        // Between two kinks the density is smooth in w = √(v − k).
        let piece = |k: u32| {
            let integrand = |w: &Float| {
                let r = (w.to_rational().unwrap().square() + k).recip();
                let mass = law.at(&r, 15).unwrap().pdf.value * r.clone().square() * w * 2u32;
                vec![mass.clone(), mass * r]
            };
            quadrature.integrate(integrand, 0, 1).unwrap().value
        };
        let parts: Vec<_> = (1..=pieces).into_par_iter().map(piece).collect();
        let total = |j: usize| parts.iter().fold(Float::new(99), |sum, part| sum + &part[j]);
        assert!((total(0) - 1u32).abs() < 1e-13);
        assert_digits(&total(1), mean);
    }
}

#[test]
fn finite_laws_converge_to_it() {
    for (model, law) in
        [(Model::ExponentialBridge, LimitLaw::bridge()), (Model::FreeContinuous, LimitLaw::free())]
    {
        for fifths in 1..5 {
            let limit = law.at(&(fifths, 5).into(), 10).unwrap().cdf.value;
            let gap = |n: u32| {
                (limit.clone() - &ages::prob_ages_at_most(model, n / 5 * fifths, &[n]).unwrap()[0])
                    .to_f64()
            };
            assert!(
                gap(800).abs() < 2e-3 && (gap(400) / gap(800) - 2.0).abs() < 0.1,
                "the gap falls as 1/n"
            );
        }
    }
}

#[test]
fn quantiles_invert_the_distribution() {
    for (law, p) in [LimitLaw::bridge(), LimitLaw::free()]
        .iter()
        .flat_map(|law| ["1e-12", "0.5", "0.999"].map(|p| (law, parse_exact(p).unwrap())))
    {
        let r = law.quantile(&p, 25).unwrap();
        let cdf = |side: i32| {
            law.at(
                &(r.error.clone() * side)
                    .to_rational()
                    .map(|gap| gap + r.value.to_rational().unwrap())
                    .unwrap(),
                45,
            )
            .unwrap()
            .cdf
            .value
        };
        assert!(r.has_digits(25) && cdf(-1) < p && p < cdf(1));
    }
}

#[test]
fn the_command() {
    assert_eq!(
        column("density --at -1,0,0.4,1,7 --digits 5", "cdf"),
        ["0", "0", "0.13427", "1.0000", "1.0000"]
    );
    assert_eq!(column("density --grid 2 --walk free --digits 3", "pdf"), ["1.27", "inf"]);
    assert_eq!(column("density --grid 4", "r"), ["0.25", "0.5", "0.75", "1"]);
    assert_refused("density", "--at");
    assert_refused("density --at 1e-9", "1e-6");
    assert_refused("density --at 0.001 --digits 500", "digits");
    assert_refused("density --quantiles 2", "probability");
}
