//! The conditions under which a method's formulas hold, and whether they were met.

use clap::ValueEnum;
use schemars::JsonSchema;
use serde::Serialize;

/// The stable name of a requirement, and of the warning that it is not met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Code {
    FewReadings,
    FewCheckpoints,
    RandomUnchecked,
    RandomSignificant,
    WeakStandard,
    NoStandard,
    ExpiredStandard,
    ValidityUnchecked,
    ConditionsOutOfRange,
    ConditionsUnrecorded,
    UnplannedCheckpoint,
    MissingCheckpoint,
    MissingGroup,
    MissingReading,
    RowSkipped,
    ColumnIgnored,
    SharedData,
    FitInadequate,
    OutlierRemoved,
    NotNormal,
    Extrapolation,
    RoundingChangesVerdict,
    MonteCarloDisagrees,
    InsensitiveInput,
    DoubtfulSource,
    DoubtfulRow,
    DoubtfulUnit,
    SplitCheckpoint,
    OutsideRange,
    NotCounted,
    TemperatureScales,
    RangeNotCovered,
    BelowResolution,
    PointOutsideLimit,
    StrokeOutsideLimit,
    BetweenPoints,
    ExactFit,
    CombinationsUnchecked,
    NotReferred,
    Unstable,
    Approximation,
    DigitalDynamic,
    LowProbability,
    BiasUntested,
    ValuesApart,
    SmallAddition,
    ClosePortions,
    SignDropped,
    NegativePoint,
    FewDof,
    CorrelationDiffers,
    HiddenInhomogeneity,
    Assumption,
}

impl Code {
    /// As programmes and records spell it.
    pub fn key(self) -> String {
        self.to_possible_value().map_or(String::new(), |value| value.get_name().to_owned())
    }

    pub fn all() -> impl Iterator<Item = Code> {
        Code::value_variants().iter().copied()
    }

    /// Whether it is MI 3592's advice on how many points and readings a type test should have.
    pub fn advises_counts(self) -> bool {
        matches!(self, Code::FewReadings | Code::FewCheckpoints | Code::RandomUnchecked)
    }

    /// Whether the programme alone can show that it is not met, before anything is measured.
    pub fn concerns_plan(self) -> bool {
        matches!(
            self,
            Code::FewCheckpoints
                | Code::WeakStandard
                | Code::NoStandard
                | Code::ExpiredStandard
                | Code::SharedData
                | Code::NotCounted
                | Code::TemperatureScales
                | Code::RangeNotCovered
                | Code::BelowResolution
                | Code::NotReferred
                | Code::Unstable
                | Code::DigitalDynamic
                | Code::LowProbability
                | Code::BiasUntested
                | Code::ClosePortions
        )
    }

    /// Whether it is a limit that is broken, which no programme can waive.
    pub fn breaks_limit(self) -> bool {
        matches!(self, Code::PointOutsideLimit | Code::StrokeOutsideLimit | Code::BetweenPoints)
    }
}

/// From worst to best, so what holds for several findings is their minimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// The data or the programme break it.
    Unmet,
    /// It is not met, and the programme gives the reason for departing from it.
    Waived,
    /// There is nothing to check it by.
    Unchecked,
    /// It was checked, and holds.
    Met,
}

/// A condition under which the formulas of a method hold.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Requirement {
    /// Its stable name, which `waive` takes.
    pub code: Code,
    /// The standard and clause that it comes from.
    pub clause: String,
    /// What is required.
    pub text: String,
    /// Whether the characteristic cannot conform while it is unmet; otherwise it is advice.
    pub essential: bool,
    /// What was found.
    pub status: Status,
    /// The programme's reason, if it is waived.
    pub reason: Option<String>,
}
