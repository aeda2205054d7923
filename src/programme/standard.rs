//! Measurement standards and their errors at a point.

use super::{Date, Datum, Limit, Located, Number, Scale, Text, Tolerance};
use crate::diagnostic::{Result, Span, msg};
use crate::quantity::{Conversion, Reckoning, Unit, Wide, compare};
use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Standard {
    /// The name by which characteristics refer to it.
    /// ru: Имя, по которому на эталон ссылаются характеристики.
    pub id: Located<Text>,
    /// Its name in the protocol.
    /// ru: Наименование в протоколе.
    pub name: Option<Text>,
    /// Its serial or registration number.
    /// ru: Заводской или регистрационный номер.
    pub serial: Option<Text>,
    /// Its certificate of verification or calibration.
    /// ru: Свидетельство о поверке или сертификат калибровки.
    pub certificate: Option<Text>,
    /// The last day on which the certificate is valid.
    /// ru: Последний день действия свидетельства.
    pub valid_until: Option<Date>,
    /// The unit of its range and errors, and of `x` in them; by default the characteristic's.
    /// ru: Единица диапазона и погрешностей эталона, а также `x` в них; по умолчанию единица характеристики.
    pub unit: Option<Unit>,
    /// The values that it reproduces, `[lowest, highest]`.
    /// ru: Диапазон воспроизводимых значений, от наименьшего до наибольшего: `[lowest, highest]`.
    pub range: Option<[Number; 2]>,
    /// The step of its last digit, if its error is stated in counts.
    /// ru: Единица младшего разряда эталона, если его погрешность выражена в таких единицах.
    pub resolution: Option<Number>,
    /// The limit of its error.
    /// ru: Предел допускаемой погрешности эталона.
    pub error: Option<Tolerance>,
    /// The part of the error that a set of standards shares (MI 3592, 8.5).
    /// ru: Составляющая погрешности, общая для набора эталонов (МИ 3592, 8.5).
    pub common: Option<Tolerance>,
    /// The uncorrelated part; the items of a list add as the root of a sum of squares (Б.2).
    /// ru: Индивидуальная (некоррелированная) составляющая; элементы списка складываются как корень из суммы квадратов
    /// (Б.2).
    pub individual: Option<Tolerance>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    Common,
    Individual,
}

/// A standard as one characteristic sees it.
#[derive(Debug)]
pub struct Reference<'a> {
    pub standard: &'a Standard,
    pub unit: Unit,
    pub range: Option<[Datum; 2]>,
    pub error: Option<Limit>,
    pub split: Option<(Limit, Vec<Limit>)>,
    /// From the characteristic's unit to the standard's.
    conversion: Conversion,
}

impl Standard {
    pub fn title(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    /// Whether its certificate had run out by `date`.
    pub fn is_expired(&self, date: Option<Date>) -> bool {
        self.valid_until.zip(date).is_some_and(|(until, date)| until < date)
    }

    /// Resolves it for a characteristic with this unit and range, which names it at `named_at`.
    pub fn resolve(&self, unit: &Unit, range: Option<[Datum; 2]>, named_at: Span) -> Result<Reference<'_>> {
        let own = self.unit.clone().unwrap_or_else(|| unit.clone());
        let conversion = unit.conversion_to(&own, Reckoning::Value).map_err(|why| why.at(named_at))?;
        let own_range = self.range.as_ref().map(|range| Number::ends(range, &own)).transpose()?;
        let span = own_range.or(range.map(|ends| ends.map(|end| Datum::derived(conversion.apply(end.value)))));
        let scale = Scale { unit: &own, argument: &own, range: span, resolution: self.resolution.as_ref() };
        let split = match (&self.common, &self.individual) {
            (Some(common), Some(parts)) => {
                Some((Limit::on(common, scale)?.partial(), Limit::parts(parts, &own, span)?))
            }
            (None, None) => None,
            _ => return Err(msg!("standard-half-split").at(self.id.span)),
        };
        let error = self.error.as_ref().map(|error| Limit::on(error, scale)).transpose()?;
        Ok(Reference { standard: self, unit: own, range: own_range, error, split, conversion })
    }
}

impl Reference<'_> {
    pub fn covers(&self, x: Wide) -> bool {
        let x = self.conversion.apply(x).get();
        self.range
            .is_none_or(|[low, high]| x.is_nan() || compare(low.get(), x).is_le() && compare(x, high.get()).is_le())
    }

    /// Whether a negative `x` takes a sub-range of its error that was written for small positive values.
    pub fn catches_by_sign(&self, x: Wide) -> bool {
        self.error.as_ref().is_some_and(|error| error.catches_by_sign(self.conversion.apply(x).get()))
    }

    /// A part of its error at `x`, in the characteristic's unit. Unless it is split, all of it is common (9.7.6).
    pub fn error_at(&self, x: Wide, part: Part) -> Result<Wide> {
        let size = |limit: &Limit| Ok(limit.at(self.conversion.apply(x))?.wider() / self.conversion.factor);
        match (part, &self.error, &self.split) {
            (Part::Individual, _, None) => Ok(Wide::ZERO),
            (Part::Individual, _, Some((_, parts))) => {
                Ok(parts.iter().map(|part| size(part).map(|size| size * size)).sum::<Result<Wide>>()?.sqrt())
            }
            (Part::Common, _, Some((common, _))) => size(common),
            (_, Some(error), _) => size(error),
            (_, None, Some((common, _))) => Ok(size(common)? + self.error_at(x, Part::Individual)?),
            (_, None, None) => Err(msg!("standard-no-error", id = self.standard.title()).at(self.standard.id.span)),
        }
    }
}
