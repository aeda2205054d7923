## Verdicts

verdict-fails = fails
verdict-incomplete = incomplete
verdict-inconclusive = inconclusive
verdict-conforms = conforms
verdict-none = no limit set
yes = yes
no = no
holds = the condition holds
does-not-hold = the condition does not hold

## Titles and conclusions

title-test = Test report
title-certification = Reference material certification report
title-calculation = Error calculation report
title-measurement = Measurement report
plan-title-test = Test programme
plan-title-certification = Reference material certification programme
plan-title-calculation = Error calculation programme
plan-title-measurement = Measurement programme
item-test = Item tested
item-certification = Reference material
item-calculation = Instrument
item-measurement = Item measured
titled-sample = { $title }, sample { $serial }
group-setting = { $column } { $value }
group-stroke-up = upward stroke
group-stroke-down = downward stroke
group-named = the group “{ $name }”
of-group = ({ $group }) { $text }
in-group = { $text } ({ $group })
conclusion-test-conforms = The item “{ $name }” conforms to the stated requirements in every characteristic checked.
conclusion-test-fails = The item “{ $name }” fails the stated requirements in: { $which }.
conclusion-test-none = The characteristics of “{ $name }” have been determined. No limits were set, and conformity was not assessed.
conclusion-certification-conforms = The metrological characteristics of the reference material “{ $name }” have been established, and every stated criterion is met.
conclusion-certification-fails = In the certification of the reference material “{ $name }” these criteria are not met: { $which }.
conclusion-certification-none = The reference material “{ $name }” is assigned the certified values and error bounds given in this report.
conclusion-calculation-conforms = The calculated error of “{ $name }” conforms to the stated limits.
conclusion-calculation-fails = The calculated error of “{ $name }” fails the stated limits in: { $which }.
conclusion-calculation-none = The error of “{ $name }” has been calculated. No limits were set, and conformity was not assessed.
conclusion-measurement-conforms = With the uncertainty taken into account, “{ $name }” conforms to the stated requirements.
conclusion-measurement-fails = With the uncertainty taken into account, “{ $name }” fails the stated requirements in: { $which }.
conclusion-measurement-none = The results for “{ $name }” and their uncertainty are given in this report. Conformity was not assessed.
conclusion-incomplete = The work on “{ $name }” is incomplete, so no statement of conformity can be made. Data are missing in: { $which }.
conclusion-inconclusive = The results do not establish the conformity of “{ $name }” in: { $which }.
conclusion-waived = The work departed from the method, as the protocol states.
conclusion-span = “{ $title }” was tested over { $span } only.
conclusion-serial = , serial No. { $serial },
only-these-items = The results relate only to the items named in this report. It may not be reproduced in part without the laboratory's approval.
end-of-protocol = End of report
end-of-plan = End of programme

## The sheet

approve = APPROVED
number = No. { $number }
dated = of { $date }
protocol-short = Report
sheet = Sheet
sheet-of = of
table = Table
table-continued = Continuation of table
figure = Figure
where = where
worked = Worked
worked-at = Worked for
row-named = the row “{ $name }”
row-numbered = row { $number }
signature = signature
signature-name = name
signature-role = post
signature-date = date
long-date = { $day } { $month } { $year }
month-1 = January
month-2 = February
month-3 = March
month-4 = April
month-5 = May
month-6 = June
month-7 = July
month-8 = August
month-9 = September
month-10 = October
month-11 = November
month-12 = December

## Sections and particulars

section-particulars = Particulars
section-summary = Summary of results
section-scope = Characteristics to be determined
section-standards = Measurement standards
section-conditions = Conditions
section-decision = Decision rule
section-results = Results
section-procedure = Procedures
section-warnings = Warnings
section-sources = Source files
section-conclusion = Conclusion
label-type = Type
label-samples = Serial numbers
label-manufacturer = Manufacturer
label-software = Software
label-condition = Condition on receipt
label-customer = Customer
label-basis = Basis
label-procedure = Procedure
parameter-stand-in = given for each instrument; { $value } is taken here as an example
label-within = allowed
label-until = valid until
label-received = Date of receipt
label-sampling = Sampling
label-period = Dates of the work
label-place = Place of the work
label-deviations = Deviations from the method
label-replaces = Replaces
label-method = Method
label-note = Note
label-verdict = Verdict
label-overall = Overall verdict
label-characteristic = Characteristic
label-section = Section
label-result = Result
label-standard = Standard
label-range = Range
label-error = Error
label-certificate = Certificate
label-valid-until = Valid until
label-expired = expired
label-quantity = Influence quantity
label-value = Value
label-allowed = Allowed
label-outside = out of range
label-file = File
label-reading = How it was read
label-overrides = Values set at build time
see-warnings = The results carry { $count } { $count ->
        [one] warning
       *[other] warnings
    }, listed before the conclusion.
see-own-warnings = with warnings
made-with = Computed by protokol { $version }.
sources-attached = The source files and the full record are attached to this PDF; protokol verify recomputes it from them.
sources-not-attached = The source files are not attached to this PDF.
source-text = { $encoding }, { $separator }
source-sheet = sheet “{ $sheet }”
source-journal = the rows of the journal { $journal } for No. { $serial }
register-serial = Serial No.
register-number = Protocol No.
register-date = Date
register-verdict = Verdict
register-code = Verdict code
register-file = File
register-remarks = Remarks
register-fails = fails
register-incomplete = incomplete
register-inconclusive = inconclusive
register-conforms = conforms
register-none = no limits set
register-error = no protocol was built
source-mark = decimal mark “{ $mark }”
source-long = named columns
source-rows = a row for each checkpoint
source-columns = a column for each checkpoint
source-cells = cells { $cells } used
source-where = only the rows with “{ $value }” under “{ $heading }”
source-left-columns = columns { $columns } left out
source-left-rows = rows { $rows } left out
separator-comma = comma-separated
separator-semicolon = semicolon-separated
separator-tab = tab-separated
separator-space = space-separated
separator-pipe = pipe-separated
separator-none = one column

## Decision rules

rule-bound = A characteristic conforms if at every point its bound { $relation } { $limit } (MI 3592-2017, 5.6). { $compare } Values within 10⁻¹⁰ of each other, relatively, count as equal.
rule-strict = is strictly less than
rule-inclusive = does not exceed
rule-whole-limit = the limit
rule-guarded = { $guard } times the limit
rule-exact = Unrounded values are compared.
rule-reported = Rounded values are compared, in the limit's own form.
rule-interval = A result conforms if the interval of its value ± expanded uncertainty lies wholly inside the limits, and fails if it lies wholly outside. An interval across a limit is inconclusive.
rule-interval-guarded = A result conforms only if the interval of its value ± the expanded uncertainty lies wholly inside the limits.
rule-interval-simple = A result conforms if its value lies inside the limits; the uncertainty is not counted.
rule-simple = A requirement is met if the error of each reading, without that of the standard, { $relation } { $limit }. { $compare }
rule-of = “{ $title }” has a rule of its own. { $rule }
rule-own = Conditions that the programme gives as formulas are checked as they are written.
rule-bias = The method of comparison is fit for use if its bias is insignificant at P = 0.95.
rule-traceability = The old certified value is confirmed if the new result differs from it by no more than its error.
rounding-mi-3592 = Final errors are rounded up by MI 3592-2017, 7.5.
rounding-mi-3592-uncertainty = Final uncertainties are rounded up, as MI 3592-2017, 7.5, rounds errors.
rounding-gost = Final results are rounded by GOST R 8.736-2011.
rounding-gum = Errors and uncertainties are rounded to two significant digits (JCGM 100, 7.2.6).

## Warnings

at-points = at { $points }
warning-few-readings = There are fewer than 20 readings at { $points } ({ $clause }).
warning-few-in-series = There are { $found } readings, fewer than the { $advised } asked for ({ $clause }).
warning-few-checkpoints = There { $found ->
    [one] is 1 checkpoint
   *[other] are { $found } checkpoints
  }, fewer than the { $advised } advised (MI 3592-2017, 9.1).
warning-no-ends = The characteristic is nonlinear, and the checkpoints do not include both ends of the range (MI 3592-2017, 9.1.2).
warning-random-unchecked = Checking the random error needs 10 readings or more at the lowest, a middle and the highest point, and there are fewer (MI 3592-2017, 9.2.1).
warning-random-significant = The programme declares the random error negligible, but condition (6) of MI 3592-2017 is broken; the error bounds may be too low.
warning-weak-standard = At { $points } the standard's error is more than 1/{ $times } of the limit (MI 3592-2017, 8.3).
warning-no-standard = No standard is named, so its error is taken as zero.
need-output-standard = The standard that measured the output is named
warning-no-output-standard = No standard is named for the output, so its error is taken as zero.
warning-expired = The certificate of the standard “{ $name }” expired on { $until }.
warning-validity = The protocol has no date, so the validity of the standard “{ $name }” was not checked.
warning-conditions = “{ $name }” was outside its allowed range.
warning-conditions-unrecorded = “{ $name }” has an allowed range, but no value was recorded.
warning-unplanned = The points { $points } were not planned; they are evaluated like the others.
warning-missing-checkpoint = There are no readings at { $points }.
warning-missing-group = These groups have no readings: { $groups }.
need-groups = Each planned group has readings
warning-blank = Readings are missing: { $cells }.
warning-short = There are { $found } readings, fewer than the { $planned } planned.
warning-short-points = At { $points } there are fewer readings than the { $planned } planned.
warning-row-skipped = Left out as totals or remarks: { $rows }.
warning-column-ignored = The column “{ $text }” is not used; it may be meant as “{ $name }”.
warning-shared-data = The data path has no { "{" }serial{ "}" }, so every sample takes the same readings.
need-plain-shares = No formula takes a fraction for per cent
warning-bare-share = The numbers in { $formula } are taken as fractions and converted to { $unit }: 1.5 is 150 %. Write { $unit } after each number.
warning-bare-ratio = The number { $number } is compared with a ratio as a fraction, and not as { $unit }. Write { $unit } after it.
warning-per-cent-twice = A ratio is brought to per cent by itself, and { $formula } multiplies it by 100 once more. If that factor stands for per cent, remove it.
need-one-sign = Each constant has one sign
warning-sign-dropped = The constant { $name } is written with ±, and is taken as positive. Only a comparison of absolute values checks the other side.
need-own-sub-range = Each point falls into its own sub-range
warning-negative-point = { $title }: the negative points { $points } fall into the first sub-range, although their size is above it. up_to_abs gives sub-ranges by size.
warning-inadequate = The model { $model } misses criterion (А.7) of MI 3592-2017: χ² = { $chi2 } against a limit of { $limit }. { $outcome }
inadequate-known = Its form counts as known, so the verdict stands.
inadequate-unknown = Another model should be chosen.
warning-nodes = At { $points } the readings differ from the function through the nodes by more than its error.
warning-outliers = Grubbs' test removed these readings: { $readings }.
warning-not-normal = The hypothesis of a normal distribution is rejected; the confidence bounds are approximate.
warning-extrapolation = The values { $points } lie outside the data ({ $low } to { $high }), and are extrapolated.
warning-beyond-tested = The influence function of “{ $name }” was determined from { $low } to { $high }, and is used beyond that.
warning-rounding = { $title }: the verdict { $place } depends on whether the rounded or the unrounded value is compared with the limit.
warning-monte-carlo = Monte Carlo contradicts the first-order result: at P = { $p } it gives the interval from { $low } to { $high }.
warning-monte-carlo-verdict = The Monte Carlo interval leads to another verdict.
warning-insensitive = The sensitivity to { $names } is zero, so the first order leaves their uncertainty out.
warning-doubtful-source = It uses the result “{ $title }”, whose evidence is incomplete or doubtful.
warning-biased = The test “{ $title }” found a significant bias, with which this method does not apply.

## Forms

heading-form = Measurements
plan-checkpoints = Checkpoints: { $points }.
plan-readings = Readings at each point, or in the series: { $count }.
table-form = Form for the readings
heading-of-reference = Reference value
heading-of-reading = Reading
heading-of-direction = Direction

## Self-test

selftest-title = Software validation report
selftest-intro = protokol { $version } ({ $platform }) has recomputed the examples that the standards publish. Each figure is given as printed and as computed, with the difference. One unit of the last printed digit is allowed; where more is, the reason is stated.
selftest-summary = Figures compared: { $total }. Outside their allowance: { $failed }.
selftest-checked-by = Checked by
selftest-figure = Figure
selftest-printed = Printed
selftest-computed = Computed
selftest-difference = Difference
selftest-allowed = Allowed
selftest-agrees = Agrees
example-dosimeter = MI 3592-2017, annex В, table В.1
example-radiation = MI 3592-2017, В.4 and В.5
    .hint = The printed a₁ = 1.0011, U = 0.0118 and 3.7 % do not follow from table В.1, which gives 1.00015, 0.0116 and 3.6 %.
example-rd-1 = RD 50-453-84, example 1
    .hint = The example computes its bounds from an SD rounded to 15 mV.
example-rd-2 = RD 50-453-84, example 2
    .hint = The example's 68 mV comes from a dynamic error rounded to 0.05.
example-rd-3 = RD 50-453-84, example 3
    .hint = The example's text says K = 2 and its arithmetic uses 1.7; 1.7 is taken.
example-ost-b = OST 95 10597-2005, annex Б
example-ost-g = OST 95 10597-2005, annex Г
    .hint = The example's 99.884 comes from a ratio rounded to 0.999.
example-ost-d = OST 95 10597-2005, annex Д
    .hint = The example prints no readings; made-up ones with its mean and SD are used. It cites (6.7) and computes by (6.11).
example-ost-zh = OST 95 10597-2005, annex Ж
    .hint = The example's figures need an SD in x of 0.10, not 0.10/1.96. For the second material it departs from its own coefficients in the last digits.
example-ost-i = OST 95 10597-2005, annex И
    .hint = The example works from rounded fractions, and gives the random part alone as the error.
example-gum = JCGM 100, H.1
example-monte-carlo = JCGM 101, 9.2.4
example-gum-h2 = JCGM 100, H.2
    .hint = The impedance is found from R and X, with their correlation.
example-gum-h3 = JCGM 100, H.3
example-ea-s4 = EA-4/02, S4
example-ea-s9 = EA-4/02, S9
    .hint = The example takes k = 1.65 as for a uniform distribution; the trials count the other inputs too.
example-comparison-loss = JCGM 101, 9.4
example-iso-28037 = ISO/TS 28037, a line with known weights
example-threshold = JCGM 106, 8.3.3
example-risk = JCGM 106, 9.5
plan-closing = The results, intermediate ones included, are to be reported in a protocol that follows this programme.
reading-at = { $value } ({ $place })
warning-temperature-scales = In the formula { $formula }, °C meets K and the offset of 273.15 is not applied. That is right for differences of temperature; for temperatures themselves, use kelvin(t).
warning-standard-not-counted = The error of the named standard does not enter by itself: only the components given in this characteristic are counted.
warning-resolution-not-counted = The resolution does not enter by itself: only the components given in this characteristic are counted.
warning-numbering = The row { $row } is counted as data, but looks like the columns' numbers. If it is that, delete it.
warning-numbering-left = The row { $row } is taken for the columns' numbers, and left out. If it is data, write it with a decimal mark: 1.0.
warning-numbering-restarts = After the repeated heading the numbering starts again ({ $cell }), and the rows are counted as one table. If they are another, confine the right one with data.range.
warning-hidden-rows = Hidden or filtered rows are counted ({ $count }): { $rows }.
warning-hidden-columns = Hidden columns are counted: { $columns }.
warning-filled-down = The cell { $cell } is blank and takes { $value } from { $above }, but the reading in its row is far from those above. Its value may have been forgotten.
warning-unnumbered-row = The last row is counted as a reading, though it alone has no number ({ $cell }). If it is a total, label it “Mean”.
warning-perhaps-computed = The values from { $cell } on are counted as readings, but each equals the mean or an extreme of its neighbours. If they are computed, head them “Mean”.
warning-far-reading = The value in { $cell } is counted as a reading, though it is far from its neighbours. If it is none, give the columns headings.
warning-readings-pooled = The readings under “{ $first }” and “{ $second }” are pooled. If not all are meant, choose them in data.columns.
warning-unit-unknown = The heading “{ $heading }” may hold a unit (“{ $unit }”) that is not recognised, so its numbers are taken as they stand. State the unit under data.columns.{ $name }.
warning-unit-likely = In the heading “{ $heading }”, “{ $unit }” is taken for a unit, and the numbers are converted. Confirm or correct that with unit under data.columns.{ $name }.
warning-unit-in-title = The title “{ $heading }” has the unit { $unit }, which is not applied to the table's numbers. State their unit under data.columns.{ $name }.
warning-unit-formats = The format of { $first } shows a unit and that of { $second } does not, so they are read in different units.
need-known-units = The unit of each column is certain
warning-split-checkpoint = At { $points } the reference value varies between rows, and each value is treated as a point of its own. To join them, add a checkpoint column.
warning-outside-range = These points lie outside the measuring range: { $points }.
warning-column-pooled = The column “{ $text }” is not used: readings with different values in it are pooled.
warning-taken-by-values = The column “{ $text }” is taken as readings only because its numbers are near them. Confirm or correct that with a list of columns under data.columns.reading.
warning-column-signs = The column “{ $text }” holds signs, which are not applied to the numbers on its right.
warning-column-multiplier = The column “{ $text }” is not used: the readings are not multiplied by it.
plan-form-serial = { $title }. One form for each sample; serial No. ____________

## Requirements

table-requirements = Requirements of the method
column-condition = Requirement
column-kind = Kind
column-status = Status
requirement-essential = essential
requirement-advice = advice
status-met = met
status-unmet = not met
status-unchecked = not checked
status-waived = waived
deviation-waived = { $title }: the requirement “{ $requirement }” ({ $clause }) is waived. Reason: { $reason }.
warning-waived = { $warning } The programme waives this: { $reason }.
need-conditions = The conditions were within their allowed ranges
need-conditions-recorded = The conditions were recorded
need-own-data = Each sample has its own readings
need-all-rows = Every row of the table is counted
need-all-columns = Every column that matters is used
need-only-readings = Only rows of readings are counted
need-no-blanks = No reading is blank
need-planned-series = There are at least { $count } readings
need-planned-readings = Each point has at least { $count } readings
need-series = The series has at least { $count } readings
warning-uncounted-series = The number of readings is not given, and at least { $advised } are asked for ({ $clause }).
need-repeats = Where readings are repeated, there are at least 20
need-checkpoints = Every checkpoint was measured
need-checkpoint-count = There are at least { $count } checkpoints
need-range-ends = The checkpoints include both ends of the range
need-one-reference = Each checkpoint has one reference value
need-only-planned = Every point was planned
need-inside-range = Every point lies within the measuring range
need-range-covered = At most a quarter of the range is untested at either end
need-working-range = The tests span the working range of the influence quantity
warning-range-not-covered = The points span only { $span } of the range { $range }.
need-standard = The standard's error is counted
need-representative = The result at the point stands for the whole object
need-uniform-errors = The instrument's errors are independent and uniform
need-independent-factors = The factors have no errors in common but those that the calculation counts, and their uncertainties are for one probability
need-common-error = The standard's error, but for its individual part, is the same in every measurement with it
need-nearly-quadratic = The terms above the second order are small
need-enough-dof = The stated coverage factor suits the degrees of freedom
warning-few-dof = There are only { $dof } degrees of freedom: a probability of 0.95 needs a coverage factor of { $needed }, not { $k }.
need-one-correlation = A stated correlation agrees with the shared inputs
warning-correlation-differs = For “{ $first }” and “{ $second }” the stated correlation { $stated } is taken, though their shared inputs give { $found }.
need-unrefuted-source = Monte Carlo has not refuted a result that is taken
warning-refuted-source = The first-order result of “{ $title }” is taken, and Monte Carlo did not confirm it.
need-equal-scatter = The readings are normal, with one SD for all the items
need-random-order = The items were chosen at random, and no drift of the instrument passes for a difference between them
need-visible-inhomogeneity = The scatter of the readings does not hide the inhomogeneity
warning-hidden-inhomogeneity = The scatter of the readings may hide an inhomogeneity with an SD of up to { $hidden }, which is more than was found.
need-planned-items = Each item has at least { $count } readings
warning-short-items = These items have under { $planned } readings: { $items }.
need-normal-process = The values of the items are normal
need-unbiased-measurement = The error of a measurement is normal, unbiased and alike for all the items
need-stated-correlations = The inputs have no correlations but those that the calculation counts
need-nearly-linear = The model is nearly linear over the uncertainties
need-validated = Monte Carlo confirms the first order
need-same-verdict = Monte Carlo leads to the same verdict
need-stable = The transfer function is stable
need-approximation = The approximation by two derivatives does not understate the bounds
warning-approximation = Formulas (5) and (10) understate the bounds: integrating over the range gives { $low } to { $high }. Give the influence its distribution.
warning-unstable = The transfer function is unstable: it has a pole at { $real } ± { $imaginary }j, so the error has no bound. Check the signs in its denominator.
need-linear-instrument = The instrument may be taken as linear
need-analogue = The instrument is analogue
warning-digital-dynamic = Formula (11) is for analogue instruments; for digital ones RD 50-453-84 refers to RD 50-148-79.
need-referred = All the parts are referred to one point, the input or the output
warning-not-referred = The gain is { $gain }, and the dynamic error is found at the output. Say in dynamic.referred_to where the other errors are stated: input or output.
need-tested-in-service = The influence function was determined over the whole range in service
need-static = The dynamic error is immaterial
need-unimodal = The error's distribution is symmetric, with one peak
need-linear-phase = The phase response is linear
need-probable = The interval holds with a probability of 0.95 or more
warning-improbable = The interval that is held against the limit has a probability under 0.95.
need-independent-components = The components are independent
need-probable-components = The components' confidence bounds hold with a probability of 0.95 or more
need-component-scatter = An SD that a component's bound leaves out is at most 1/6 of the channel's limit
need-component-points = A component's measured error at each point keeps within the channel's limit
warning-component-scatter = The bound of the component “{ $title }” leaves out the scatter of its readings, which matters to the channel. To have it counted, set random: significant in its characteristic.
warning-component-point = The component “{ $title }” has a point whose measured error is above the channel's limit, though its model's bound is below.
warning-improbable-component = The bounds from “{ $title }” hold with a probability under 0.95, so the channel's error is understated.
need-one-temperature-scale = The temperatures in a formula share one zero
need-independent-inputs = The inputs have no errors in common but those that the calculation counts
need-sensitive = The first order sees every input
need-comparator-error = The comparator's error that the method does not cancel is given
warning-comparator-error = The comparator's error is not given (the programme has no key { $key }), so it is taken as zero.
need-proportional-comparator = The comparator's transfer function is linear and passes through zero
need-threshold = The SD of the threshold includes the comparator's hysteresis
need-normal = The readings are normally distributed
need-no-outliers = No reading had to be removed as a gross error
need-direct-assumptions = The effects of the conditions, and of the standard on the measure, are negligible or counted
need-bias-tested = The bias of the comparison is tested or given
warning-bias-untested = The bias of the comparison is neither tested nor given (the programme has no key { $key }), so it is taken as zero.
need-unbiased = The bias of the comparison is insignificant
need-homogeneous = The material's inhomogeneity is negligible
need-close-values = The values of the two materials are close
warning-values-apart = The candidate's value is { $ratio } times the reference's, so (5.3) understates the error: with the reference's error multiplied by that ratio, it is { $bound }.
need-linear-between = The signal is linear between the two materials
need-telling-ratio = { $what } is at least 1.25
need-advised-ratio = { $what } lies between 1.5 and 2
warning-ratio-small = { $what } is { $ratio }. With so small a difference, the test cannot find a bias.
warning-ratio-outside = { $what } is { $ratio }, and 1.5 to 2 is advised.
need-finer-comparison = The new result's error is no larger than the certificate's
warning-coarse-comparison = The new result's error is larger than the certificate's, so the comparison proves little.
need-reference-errors = The error of the reference materials is counted
warning-no-reference-errors = The error of the reference materials is not given, so it is taken as zero.
need-random-checked = There are at least 10 readings at both ends and in the middle
need-random-counted = The random error is negligible, or is counted
need-repeats-everywhere = Where the random error is significant, every point has repeated readings
warning-single-readings = The random error is significant, and the point { $x } has only one reading.
need-nodes-agree = The function agrees with the readings outside its nodes
need-steady-nodes = The SD of the mean at each node is at most 1/6 of the limit of the systematic error
warning-unsteady-nodes = At the nodes { $points } the mean is too uncertain to confirm the limit of the systematic error. Take more readings, or do without nodes.
need-additive-steps = The error of a combination is the sum of those of its steps
need-all-combinations = Every combination of steps is checked
warning-combinations-unchecked = There are too many combinations for a limit of this shape, and only some were checked. Give the limit as a straight line, or by sub-ranges.
need-strong-standard = The standard's error is at most 1/{ $times } of the limit
need-means-inside = The measured mean at each point keeps within “{ $limit }”
need-sds-inside = At no point is the SD significantly above its limit
need-strokes-inside = The mean of each stroke keeps within the limits of the error
need-between = Between the points too, the model keeps within “{ $limit }”
warning-measured-outside = { $title } lies outside the limit at { $points }.
warning-between = { $title }: by the model, the limit is broken between the checkpoints, at { $x }.
need-adequate = The model of “{ $what }” describes the data
need-some-misfit = There are residuals to take the uncertainty from
need-plausible-misfit = The residuals are no smaller than the SDs of the data allow
warning-small-misfit = The residuals of the model of “{ $what }” are implausibly small, so its band is { $times } times narrower than the SDs of the data imply. Check the SDs, or set covariance: conservative.
need-interpolation = The values lie within the span that was fitted
need-uncorrelated-points = The errors of different points are not correlated
warning-model-misses = The model of “{ $what }” misses its criterion ({ $clause }): χ² = { $chi2 } against a limit of { $limit }. { $outcome }
inadequate-tolerated = Its form counts as known, so this alone does not change the verdict.
warning-exact-fit = The model passes exactly through every point, and their SDs are not given, so an uncertainty of zero says nothing of the accuracy. Add a column sd_y.
need-resolution = The limit is at least half the resolution
warning-below-resolution = { $title }: the value { $place } is under half the resolution, so these readings cannot confirm it.
need-clear-of-rounding = The verdict does not depend on rounding
need-valid-standards = The standards' certificates are valid
need-date = There is a date to check the certificates by
need-all-counted = Every source of error that is given is counted
need-sound-source = Results taken from other sections rest on complete and sound data
need-all-examined = Every item has its outcome
warning-unexamined = These items have no outcome: { $items }.

## A verification. An entry here takes the place of the one whose key follows its first word.

verification-title-test = Verification protocol
verification-plan-title-test = Verification procedure
verification-end-of-plan = End of the procedure
verification-type-test-citation = the verification procedure
verification-label-procedure = Procedure
verification-register-fails = unfit
verification-register-conforms = fit
verification-conclusion-test-conforms = The verification finds the instrument “{ $name }”{ $serial } fit for use.
verification-conclusion-test-fails = The verification finds the instrument “{ $name }”{ $serial } unfit for use. It fails on { $which }.
verification-conclusion-test-none = No limits are set for the instrument “{ $name }”{ $serial } so its fitness was not judged.
verification-conclusion-incomplete = The instrument “{ $name }”{ $serial } was not fully verified, and its fitness cannot be judged. Data are missing for { $which }.
verification-conclusion-inconclusive = The results do not show whether the instrument “{ $name }”{ $serial } is fit for use: { $which }.
verification-titled-sample = { $title }, serial No. { $serial }
verification-label-samples = Serial No.
verification-item-test = Instrument
verification-rule-bound = A requirement is met if at each point the bound of the error { $relation } { $limit }. { $compare }
verification-rounding-mi-3592 = Final errors are rounded up.
verification-rounding-mi-3592-uncertainty = Final uncertainties are rounded up.
verification-warning-weak-standard = At { $points } the standard's error is more than 1/{ $times } of the limit.
verification-transfer-all-common = The standard's error is not split, so all of it counts as common, and the SD of x as zero.
verification-transfer-nodes = The function passes exactly through the nodes { $nodes }; an index below is a node's number.
verification-warning-random-significant = The random error is declared negligible, but the readings scatter too much; the error bounds may be too low.
verification-random-otherwise = If this condition is broken at any point, the random error is significant, and the bounds are found as follows.
verification-warning-inadequate = The model { $model } does not fit the data: χ² = { $chi2 } where { $limit } is allowed. { $outcome }

## A calibration, likewise

calibration-title-test = Calibration protocol
calibration-plan-title-test = Calibration procedure
calibration-end-of-plan = End of the procedure
calibration-type-test-citation = the calibration procedure
calibration-label-procedure = Procedure
calibration-conclusion-test-conforms = The instrument “{ $name }” is calibrated, and meets the stated requirements.
calibration-conclusion-test-fails = The instrument “{ $name }” is calibrated, and does not meet the stated requirements: { $which }.
calibration-conclusion-test-none = The instrument “{ $name }” is calibrated. The results are given above; conformity was not judged.
calibration-titled-sample = { $title }, serial No. { $serial }
calibration-label-samples = Serial No.
calibration-item-test = Instrument
calibration-rule-bound = A requirement is met if at each point the bound of the error { $relation } { $limit }. { $compare }
calibration-rounding-mi-3592 = Final errors are rounded up.
calibration-rounding-mi-3592-uncertainty = Final uncertainties are rounded up.
calibration-warning-weak-standard = At { $points } the standard's error is more than 1/{ $times } of the limit.
calibration-transfer-all-common = The standard's error is not split, so all of it counts as common, and the SD of x as zero.
calibration-transfer-nodes = The function passes exactly through the nodes { $nodes }; an index below is a node's number.
calibration-warning-random-significant = The random error is declared negligible, but the readings scatter too much; the error bounds may be too low.
calibration-random-otherwise = If this condition is broken at any point, the random error is significant, and the bounds are found as follows.
calibration-warning-inadequate = The model { $model } does not fit the data: χ² = { $chi2 } where { $limit } is allowed. { $outcome }

## Word

label-hash = SHA-256
word-is-editable = This document can be edited; protokol verify checks only the protocol in PDF. SHA-256 of the record:

## Workbook forms

blank-sheet = Readings
blank-only-numbers = This cell takes only a number, without its unit.
