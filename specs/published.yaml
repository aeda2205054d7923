# The figures that the standards print for their worked examples. `protokol selftest` holds the examples
# in this folder against them. `within` is given only where the example's own rounding or misprint,
# named in the catalogue under `source`, needs more than one unit of the last printed digit.
- example: dosimeter
  source: example-dosimeter
  figures:
    - path: dose.points.*.mean
      printed: [0.211, 0.471, 1.878, 10.406, 19.887, 170.95, 1020.60, 996700, 2017000, 5058500, 10154000]
    - path: dose.points.*.sd
      printed: [0.031, 0.062, 0.232, 1.005, 0.835, 6.59, 31.73, 39208, 86760, 171227, 405338]
    - path: dose.points.*.sd_mean
      printed: [0.007, 0.014, 0.052, 0.225, 0.187, 1.47, 7.10, 8767, 19400, 38288, 90636]
    - path: dose.points.*.sd_bound
      printed: [0.043, 0.085, 0.318, 1.38, 1.14, 9.03, 43.49, 53731, 118897, 234651, 555479]
    - path: dose.points.*.bias
      printed: [0.011, 0.021, -0.072, 0.47, 0.29, -2.05, -26.40, -3300, 17000, 58500, 154000]
    - path: dose.points.*.bias_halfwidth
      printed: [0.015, 0.031, 0.118, 0.53, 0.61, 5.17, 29.2, 30211, 62871, 144298, 305921]
    - path: dose.points.*.systematic_bound
      printed: [0.03, 0.05, 0.19, 0.99, 0.90, 7.23, 55.59, 33511, 79871, 202798, 459921]
- example: radiation-error
  source: example-radiation
  figures:
    - {path: dose.results.a1, printed: [1.0011], within: 0.001}
    - {path: dose.results.expanded_a1, printed: [0.0118], within: 0.0003}
    - {path: dose.results.systematic_relative, printed: [3.7], within: 0.15}
    - {path: dose.results.sd_a1, printed: [4.9]}
    - {path: dose.results.sd_a2, printed: [8.9]}
    - path: dose.points.*.sd_relative
      printed: [21.4, 18.9, 16.3, 13.8, 5.8, 5.2, 4.2, 5.4, 5.9, 4.7, 5.6]
- example: operating-moments
  source: example-rd-1
  figures:
    - {path: voltmeter.results.mean, printed: [3]}
    - {path: voltmeter.results.static_variance, printed: [123]}
    - {path: voltmeter.results.dynamic_variance, printed: [100]}
    - {path: voltmeter.results.sd, printed: [15]}
    - {path: voltmeter.results.lower, printed: [-26.3], within: 0.3}
    - {path: voltmeter.results.upper, printed: [32.3], within: 0.3}
- example: operating-worst-case
  source: example-rd-2
  figures:
    - {path: voltmeter.results.static_bound, printed: [37.5]}
    - {path: voltmeter.results.dynamic_relative, printed: [0.05]}
    - {path: voltmeter.points.0.error_bound, printed: [68], within: 2}
- example: converter-in-service
  source: example-rd-3
  figures:
    - {path: converter.results.mean, printed: [0.7]}
    - {path: converter.results.static_variance, printed: [0.7]}
    - {path: converter.results.sd, printed: [0.84]}
    - {path: converter.results.lower, printed: [-0.7]}
    - {path: converter.results.upper, printed: [2.1]}
- example: rm-differential
  source: example-ost-b
  figures:
    - {path: fraction.results.difference, printed: [3.318]}
    - {path: fraction.results.sd, printed: [0.0275]}
    - {path: fraction.results.value, printed: [88.102]}
    - {path: fraction.results.error_bound, printed: [0.021]}
- example: rm-proportion
  source: example-ost-g
  figures:
    - {path: fraction.results.ratio, printed: [0.9990]}
    - {path: fraction.results.sd, printed: [0.00004220]}
    - {path: fraction.results.value, printed: [99.884], within: 0.002}
    - {path: fraction.results.error_bound, printed: [0.03]}
- example: rm-bracketing
  source: example-ost-d
  figures:
    - {path: content.results.random_bound, printed: [0.048]}
    - {path: content.results.error_bound, printed: [0.058]}
- example: rm-calibration
  source: example-ost-zh
  figures:
    - {path: content.results.chi2, printed: [0.301]}
    - {path: content.results.a1, printed: [-0.9050]}
    - {path: content.results.a2, printed: [1.7653]}
    - {path: content.results.a3, printed: [-0.0452]}
    - {path: content.results.expanded_a1, printed: [1.5977]}
    - {path: content.results.expanded_a2, printed: [0.2259]}
    - {path: content.results.expanded_a3, printed: [0.0077]}
    - {path: content.points.*.band_y, printed: [0.066, 0.066]}
    - {path: content.points.*.band_x, printed: [0.109, 0.389]}
    - {path: content.points.0.value, printed: [12.820]}
    - {path: content.points.1.value, printed: [17.650], within: 0.003}
    - {path: content.points.0.error_bound, printed: [0.41]}
    - {path: content.points.1.error_bound, printed: [1.31], within: 0.02}
- example: uranium-mass
  source: example-ost-i
  figures:
    - {path: fraction.results.value, printed: [86.020]}
    - {path: fraction.results.sd, printed: [0.144]}
    - {path: fraction.results.error_bound, printed: [0.069]}
    - {path: isotope.results.value, printed: [90.192]}
    - {path: isotope.results.sd, printed: [0.097]}
    - {path: isotope.results.error_bound, printed: [0.046]}
    - {path: mass.results.value, printed: [776.995], within: 0.005}
    - {path: mass.results.systematic_bound, printed: [0.2]}
    - {path: mass.results.random_bound, printed: [0.71]}
- example: end-gauge
  source: example-gum
  figures:
    - {path: length.results.value, printed: [50000838]}
    - {path: length.results.u, printed: [32]}
    - {path: length.results.k, printed: [2.92]}
    - {path: length.results.expanded, printed: [93]}
- example: additive-model
  source: example-monte-carlo
  figures:
    - {path: total.results.expanded, printed: [19.9]}
    - {path: total.results.mc_lower, printed: [-17.0]}
    - {path: total.results.mc_upper, printed: [17.0]}
- example: impedance
  source: example-gum-h2
  figures:
    - {path: resistance.results.value, printed: [127.732]}
    - {path: resistance.results.u, printed: [0.071]}
    - {path: reactance.results.value, printed: [219.847]}
    - {path: reactance.results.u, printed: [0.295]}
    - {path: impedance.results.value, printed: [254.260]}
    - {path: impedance.results.u, printed: [0.236]}
- example: thermometer-line
  source: example-gum-h3
  figures:
    - {path: line.results.a1, printed: [-0.1712]}
    - {path: line.results.u_a1, printed: [0.0029]}
    - {path: line.results.a2, printed: [0.00218]}
    - {path: line.results.u_a2, printed: [0.00067]}
    - {path: correction.results.value, printed: [-0.1494]}
    - {path: correction.results.u, printed: [0.0041]}
    - {path: correction.results.dof, printed: [9], within: 0.01}
- example: gauge-block
  source: example-ea-s4
  figures:
    - {path: length.results.value, printed: [49999926]}
    - {path: length.results.u, printed: [34.3]}
- example: voltmeter
  source: example-ea-s9
  figures:
    - {path: error.results.u, printed: [0.030]}
    - {path: error.results.k, printed: [1.65], within: 0.08}
    - {path: error.results.expanded, printed: [0.05], within: 0.002}
- example: comparison-loss
  source: example-comparison-loss
  figures:
    - {path: loss.results.mc_value, printed: [0.000050]}
    - {path: loss.results.mc_u, printed: [0.000050]}
    - {path: loss.results.mc_shortest_upper, printed: [0.000150]}
- example: weighted-line
  source: example-iso-28037
  figures:
    - {path: line.results.a1, printed: [1.867]}
    - {path: line.results.a2, printed: [1.757]}
    - {path: line.points.0.x, printed: [4.913]}
    - {path: line.points.0.u_x, printed: [0.322]}
- example: threshold
  source: example-threshold
  figures:
    - {path: content.results.conformance_probability, printed: [0.05], within: 0.002}
- example: risk
  source: example-risk
  figures:
    - {path: sorting.results.in_tolerance, printed: [0.90]}
    - {path: sorting.results.false_accept, printed: [0.01], within: 0.002}
    - {path: sorting.results.false_reject, printed: [0.07], within: 0.002}
