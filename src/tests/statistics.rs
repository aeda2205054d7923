//! Quantiles and numerical procedures, against tables and closed forms.

use super::{assert_near, seeded};
use crate::quantity::{Decimal, Wide};
use crate::stats::{fourier::Transform, quadrature, quantile, sample, search};
use proptest::prelude::*;
use std::f64::consts::PI;

// The two tables below are those of the NIST/SEMATECH e-Handbook, 1.3.6.7.2 and 1.3.6.7.4.
#[test]
fn students_quantiles_are_the_tables() {
    let table = [
        (1.0, 12.706, 63.657),
        (2.0, 4.303, 9.925),
        (5.0, 2.571, 4.032),
        (10.0, 2.228, 3.169),
        (19.0, 2.093, 2.861),
        (30.0, 2.042, 2.750),
        (100.0, 1.984, 2.626),
        (f64::INFINITY, 1.960, 2.576),
    ];
    for (dof, at_95, at_99) in table {
        assert_near(quantile::student(0.95, dof), at_95, 5e-4);
        assert_near(quantile::student(0.99, dof), at_99, 5e-4);
    }
}

#[test]
fn chi_squared_quantiles_are_the_tables() {
    let table = [(1.0, 0.004, 3.841), (5.0, 1.145, 11.070), (19.0, 10.117, 30.144), (100.0, 77.929, 124.342)];
    for (dof, lower, upper) in table {
        assert_near(quantile::chi2(0.05, dof), lower, 5e-4);
        assert_near(quantile::chi2(0.95, dof), upper, 5e-4);
    }
}

#[test]
fn grubbs_limits_are_those_of_iso_5725_2() {
    for (n, at_5, at_1) in [(5, 1.715, 1.764), (10, 2.290, 2.482), (20, 2.709, 3.001), (40, 3.036, 3.381)] {
        assert_near(sample::grubbs_limit(n, 0.05), at_5, 1e-3);
        assert_near(sample::grubbs_limit(n, 0.01), at_1, 1e-3);
    }
}

#[test]
fn a_large_offset_costs_no_digits() {
    // NIST StRD NumAcc4: the certified mean is 10000000.2 and the SD 0.1, both exact.
    let tenths = std::iter::once(100_000_002).chain([100_000_001, 100_000_003].repeat(500));
    let readings: Vec<Wide> = tenths.map(|tenths| Decimal::new(tenths, -1).wide()).collect();
    assert_eq!([sample::mean(&readings).get(), sample::sd(&readings).get()], [10_000_000.2, 0.1]);
}

#[test]
fn a_divergent_integral_has_no_value() {
    assert!(quadrature::to_infinity(&|w| 1.0 / (1.0 + w), 0.0, &[]).is_err());
}

#[test]
fn a_pole_is_not_a_root() {
    let roots = search::roots(&|x| (x - 1.0) / (x - 2.05), 0.0, 3.0);
    assert_eq!(roots.len(), 1);
    assert_near(roots[0], 1.0, 1e-14);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, ..seeded() })]

    #[test]
    fn quantiles_match_their_closed_forms(p in 0.01..0.9999f64) {
        let close = |found: f64, exact: f64| (found / exact - 1.0).abs() < 1e-9;
        prop_assert!(close(quantile::student(p, 1.0), libm::tan(PI * p / 2.0)));
        prop_assert!(close(quantile::student(p, 2.0), p * (2.0 / (1.0 - p * p)).sqrt()));
        prop_assert!(close(quantile::chi2(p, 2.0), -2.0 * libm::log(1.0 - p)));
    }

    #[test]
    fn a_lorentzian_integrates_at_any_scale(decades in -6.0..6.0f64) {
        let width = libm::pow(10.0, decades);
        let integral = quadrature::to_infinity(&|w| width / (width * width + w * w), 0.0, &[]).unwrap();
        prop_assert!((integral.value - PI / 2.0).abs() < 1e-6);
    }

    #[test]
    fn an_exponential_transforms_to_a_first_order_lag(decades in -4.0..2.0f64, product in 0.0..1000.0f64) {
        let lag = libm::pow(10.0, decades);
        let found = Transform::new(&|t| libm::exp(-t / lag) / lag).unwrap().at(product / lag);
        prop_assert!((found.norm_sqr() * (1.0 + product * product) - 1.0).abs() < 1e-6);
    }
}

proptest! {
    #![proptest_config(seeded())]

    /// Closed forms for one, two and four degrees of freedom (Abramowitz, Stegun 26.7.3, 26.7.4 and 26.4.5).
    #[test]
    fn quantiles_keep_twelve_digits(p in 0.05..0.999f64) {
        assert_near(quantile::student(p, 1.0) / libm::tan(PI * p / 2.0), 1.0, 1e-12);
        assert_near(quantile::student(p, 2.0) / (p * (2.0 / (1.0 - p * p)).sqrt()), 1.0, 1e-12);
        assert_near(quantile::chi2(p, 2.0) / (-2.0 * libm::log1p(-p)), 1.0, 1e-12);
        let half = quantile::chi2(p, 4.0) / 2.0;
        assert_near(1.0 - libm::exp(-half) * (1.0 + half), p, 1e-13);
        assert_near(libm::erf(quantile::student(p, f64::INFINITY) / 2f64.sqrt()), p, 1e-14);
    }
}
