//! Functions of a complex number. Those of `num_complex` call the platform's library, whose last digit varies.

use num_complex::Complex64;

pub fn modulus(z: Complex64) -> f64 {
    libm::hypot(z.re, z.im)
}

pub fn exp(z: Complex64) -> Complex64 {
    Complex64::new(libm::cos(z.im), libm::sin(z.im)) * libm::exp(z.re)
}

/// The principal branch.
pub fn ln(z: Complex64) -> Complex64 {
    Complex64::new(libm::log(modulus(z)), libm::atan2(z.im, z.re))
}

pub fn power(z: Complex64, exponent: Complex64) -> Complex64 {
    if z == Complex64::ZERO && exponent.re > 0.0 { z } else { exp(exponent * ln(z)) }
}

/// The root whose real part is not negative.
pub fn sqrt(z: Complex64) -> Complex64 {
    let larger = ((modulus(z) + z.re.abs()) / 2.0).sqrt();
    let smaller = if larger == 0.0 { 0.0 } else { z.im.abs() / (2.0 * larger) };
    let (re, im) = if z.re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
    Complex64::new(re, im.copysign(z.im))
}

pub fn sin(z: Complex64) -> Complex64 {
    Complex64::new(libm::sin(z.re) * libm::cosh(z.im), libm::cos(z.re) * libm::sinh(z.im))
}

pub fn cos(z: Complex64) -> Complex64 {
    Complex64::new(libm::cos(z.re) * libm::cosh(z.im), -libm::sin(z.re) * libm::sinh(z.im))
}

pub fn tan(z: Complex64) -> Complex64 {
    let (re, im) = (2.0 * z.re, 2.0 * z.im);
    Complex64::new(libm::sin(re), libm::sinh(im)) / (libm::cos(re) + libm::cosh(im))
}
