//! Tables of distribution functions, against those functions.

use statrs::distribution::{Laplace, NegativeBinomial};

use super::{Cdf, Distribution, Side};

fn tabulated(text: &str) -> (Cdf, Distribution) {
    let exact = Cdf::new(text.parse().unwrap());
    let table = Distribution::from_cdf(text, |x| exact.below(x)).unwrap();
    (exact, table)
}

#[test]
fn a_table_agrees_with_its_function_far_into_both_tails() {
    let texts = "normal:1000:0.01 gamma:0.1 beta:0.5:0.5 cauchy uniform:0.8:0.9 poisson:3 poisson:1e12 geometric:1e-7";
    for text in texts.split(' ') {
        let (exact, table) = tabulated(text);
        assert_eq!(table.is_discrete(), text.parse::<Distribution>().unwrap().is_discrete(), "{text}");
        let table = Cdf::new(table);
        for step in -600..=600 {
            let x = exact.at_sigmas(f64::from(step) / 100.0);
            let side = if step < 0 { Side::Lower } else { Side::Upper };
            let [found, expected] = [&table, &exact].map(|cdf| cdf.tail(side, x));
            assert!((found - expected).abs() <= (1e-3 * expected + 1e-15).min(1e-9), "{text} at {x}: {found}");
        }
    }
}

#[test]
fn a_table_has_moments_only_where_its_function_has() {
    for text in ["normal:3:2", "gamma:0.5", "binomial:30:0.8", "geometric:1e-6", "t:12"] {
        let [found, exact] = [tabulated(text).1, text.parse().unwrap()].map(|of| of.shape().unwrap());
        assert!((found.mean - exact.mean).abs() < 1e-5 * exact.variance.sqrt(), "{text}: {found:?}");
        assert!((found.variance / exact.variance - 1.0).abs() < 2e-5, "{text}: {found:?}");
    }
    assert!(["cauchy", "t:3"].iter().all(|text| tabulated(text).1.shape().is_none()));
}

#[test]
fn distributions_of_statrs_are_taken_and_stored_whole() {
    let laplace = Distribution::from_statrs("laplace", &Laplace::new(1.0, 2.0).unwrap()).unwrap();
    assert!((laplace.shape().unwrap().variance - 8.0).abs() < 1e-3);
    let counts = Distribution::from_statrs_counts("failures", &NegativeBinomial::new(4.0, 0.5).unwrap()).unwrap();
    assert!((Cdf::new(counts).below(0.0) - 0.0625).abs() < 1e-12);
    for table in [laplace, counts] {
        assert_eq!(serde_json::from_str::<Distribution>(&serde_json::to_string(&table).unwrap()).unwrap(), table);
    }
}

#[test]
fn what_is_no_distribution_function_is_refused_by_its_fault() {
    let refusal = |cdf: fn(f64) -> f64| Distribution::from_cdf("mine", cdf).unwrap_err().to_string();
    assert!(refusal(|x| (-x * x).exp() / 2.0).contains("must rise from 0 to 1"));
    assert!(refusal(|x| (1e9 / (1.0 + (-x).exp())).round() / 1e9).contains("an error of its own"));
    assert!(refusal(|x| (1.0 + 1e-9) / (1.0 + (-x).exp())).contains("an error of its own"));
    assert!(refusal(|_| f64::NAN).contains("gives no number"));
    assert!(refusal(|x| if x < 0.0 { 0.0 } else { 1.0 - 0.7 * (-x).exp() }).contains("jumps at"));
    assert!(refusal(|x| f64::from(x >= 3.0)).contains("one value"));
    assert!(refusal(|x| (x + 0.3 * (9.0 * x).sin()).clamp(0.0, 1.0)).contains("falls"));
}
