use super::*;
use crate::rug::ops::Pow;
use crate::tuning::seeded;
use proptest::prelude::*;

/// Compares each path that this machine can run with `expected`.
fn check_paths(a: &[Integer], b: &[Integer], range: Range<usize>, expected: &[Integer]) {
    fn run(lanes: impl Lanes, a: &[Integer], b: &[Integer], range: Range<usize>) -> Vec<Integer> {
        let mut out = vec![Integer::new(); range.len()];
        let (a, b) = (&a[..a.len().min(range.end)], &b[..b.len().min(range.end)]);
        Layout::new(a, b, range.clone()).multiply(lanes, a, b, range.start, &mut out);
        out
    }
    assert!(run(Portable, a, b, range.clone()) == expected, "portable");
    #[cfg(target_arch = "x86_64")]
    {
        assert!(
            pulp::x86::V3::try_new().is_none_or(|v| run(v, a, b, range.clone()) == expected),
            "AVX2"
        );
        assert!(
            pulp::x86::V4::try_new().is_none_or(|v| run(v, a, b, range.clone()) == expected),
            "AVX-512"
        );
    }
    assert!(convolve(a, b, range) == expected);
}

fn polynomial() -> impl Strategy<Value = Vec<Integer>> {
    (0u32..12, 1u32..9).prop_flat_map(|(growth, spread)| {
        prop::collection::vec((-9i32..10, 0..1u32 << spread), 1..70).prop_map(move |terms| {
            (0..)
                .zip(terms)
                .map(|(k, (base, power))| Integer::from(base).pow(power + k * growth) * base)
                .collect()
        })
    })
}

proptest! {
    #![proptest_config(seeded(400))]
    #[test]
    fn any_range_equals_gmps_sums(a in polynomial(), b in polynomial(), x in 0usize..999, y in 0usize..999) {
        let [x, y] = [x, y].map(|k| k % (a.len() + b.len() - 1));
        let range = x.min(y)..x.max(y) + 1;
        let sum = |k: usize| (0..=k).filter_map(|i| Some(a.get(i)?.clone() * b.get(k - i)?)).sum();
        check_paths(&a, &b, range.clone(), &range.map(sum).collect::<Vec<Integer>>());
    }
}

#[test]
fn long_products_and_squares_equal_gmps() {
    for bits in [84, 84 * 4096, 84 * 70_001, 84 * 200_000] {
        // All ones make the digits of the product as large as they can be.
        let (ones, mixed) =
            ([(Integer::from(1) << bits) - 1u32], [-Integer::from(3).pow(bits / 2)]);
        check_paths(&ones, &ones, 0..1, &[ones[0].clone().square()]);
        check_paths(&ones, &mixed, 0..1, &[ones[0].clone() * &mixed[0]]);
    }
}

#[test]
fn many_terms_use_threads() {
    let (n, large) = (40_000usize, Integer::from(-7).pow(55));
    let row = vec![large.clone(); n];
    let expected: Vec<_> = (100..n).map(|k| large.clone().square() * (k + 1)).collect();
    check_paths(&row, &row.clone(), 100..n, &expected);
}

proptest! {
    #![proptest_config(seeded(400))]
    #[test]
    fn words_share_entries_at_every_width(
        a in prop::collection::vec(prop_oneof![Just(i64::MAX), Just(i64::MIN), any::<i64>()], 1..200),
        b in prop::collection::vec(prop_oneof![Just(i64::MAX), any::<i64>()], 1..200),
        shifts in [5u32..64, 5u32..64],
        ends in [0usize..999, 0usize..999],
    ) {
        let [a, b] = [(a, shifts[0]), (b, shifts[1])].map(|(x, shift)| Vec::from_iter(x.iter().map(|c| i128::from(c >> shift))));
        for (a, b) in [(&a, &b), (&b, &b)] {
            let [x, y] = ends.map(|k| k % (a.len() + b.len()));
            let range = x.min(y)..x.max(y);
            let sum = |k: usize| (0..=k).filter_map(|i| Some(a.get(i)? * b.get(k - i)?)).sum();
            for is_fast in [true, false] {
                crate::tuning::FORCED.set(Some(is_fast));
                let found = Words::new(a, b).unwrap().product(range.clone());
                crate::tuning::FORCED.set(None);
                prop_assert_eq!(found, range.clone().map(sum).collect::<Vec<i128>>());
            }
        }
    }
}
