//! The conditions of a method's formulas. They are the only way to a warning, or to a verdict that no limit gave.

use super::{Clause, Worksheet};
use crate::diagnostic::{Message, Span, msg};
use crate::record::{self, Code, Status, Verdict};

/// A warning that has no place in the record yet.
pub type Raised = (Code, Message, Span);

/// A condition as a method states it.
#[derive(Clone, Debug)]
pub struct Requirement {
    code: Code,
    clause: Clause,
    text: Message,
    /// The best verdict while it is unmet; none for advice.
    cap: Option<Verdict>,
}

impl Requirement {
    /// The bound holds without it.
    pub fn advice(code: Code, clause: Clause, text: Message) -> Requirement {
        Requirement { code, clause, text, cap: None }
    }

    /// Without it, the printed bound does not bound the error.
    pub fn essential(code: Code, clause: Clause, text: Message) -> Requirement {
        Requirement { code, clause, text, cap: Some(Verdict::Inconclusive) }
    }

    /// Essential, and only more readings can meet it.
    pub fn of_readings(code: Code, clause: Clause, text: Message) -> Requirement {
        Requirement { code, clause, text, cap: Some(Verdict::Incomplete) }
    }

    pub fn only_advice_if(self, harmless: bool) -> Requirement {
        Requirement { cap: self.cap.filter(|_| !harmless), ..self }
    }
}

/// What the evidence says of a requirement.
#[derive(Clone, Debug)]
pub enum Finding {
    Met,
    /// There is nothing to check it by.
    Unchecked,
    /// With the warning, and the place that it points to.
    Unmet(Message, Span),
    /// Unmet for the whole protocol, which warns of it once.
    UnmetThroughout,
}

impl Finding {
    pub fn unmet(warning: Message) -> Finding {
        Finding::Unmet(warning, Span::NOWHERE)
    }

    pub fn unmet_if(broken: bool, warning: Message) -> Finding {
        if broken { Finding::unmet(warning) } else { Finding::Met }
    }

    /// Met unless there are points at which it is not.
    pub fn unmet_at(points: Vec<f64>, warning: impl FnOnce(Vec<f64>) -> Message) -> Finding {
        if points.is_empty() { Finding::Met } else { Finding::unmet(warning(points)) }
    }
}

/// The programme's reason for departing from the requirements of one code.
#[derive(Clone, Debug)]
pub struct Waiver {
    pub code: Code,
    pub reason: String,
    pub span: Span,
}

impl Worksheet {
    /// States a requirement with what was found. Says whether the method may go on as if it held.
    pub fn require(&mut self, requirement: Requirement, finding: Finding) -> bool {
        let Requirement { code, clause, text, cap } = requirement;
        if self.is_routine && cap.is_none() && code.advises_counts() {
            return true;
        }
        // Before anything is measured, only the programme itself can break a requirement.
        let broken =
            matches!(finding, Finding::Unmet(..) | Finding::UnmetThroughout) && (self.measured || code.concerns_plan());
        let waiver = self.waivers.iter().find(|waiver| waiver.code == code && (broken || !self.measured));
        let reason = waiver.map(|waiver| waiver.reason.clone());
        let status = match finding {
            _ if reason.is_some() => Status::Waived,
            _ if broken => Status::Unmet,
            Finding::Met if self.measured => Status::Met,
            _ => Status::Unchecked,
        };

        if let (true, Finding::Unmet(warning, span)) = (broken, finding) {
            let warning = match &reason {
                Some(reason) => msg!("warning-waived", warning = warning, reason = reason.trim_end_matches('.')),
                None => warning,
            };
            if !self.done.warnings.iter().any(|(_, known, _)| *known == warning) {
                self.done.warnings.push((code, warning, span));
            }
        }
        if let Some(cap) = cap.filter(|_| status == Status::Unmet) {
            self.done.cap = self.done.cap.min(cap);
        }
        let cited: Vec<String> =
            [clause.citation()].into_iter().chain(clause.remark()).map(|part| self.text(&part)).collect();
        let (clause, text) = (cited.join("; "), self.text(&text));
        self.done.list_requirement(record::Requirement {
            code,
            clause,
            text,
            essential: cap.is_some(),
            status,
            reason,
        });
        status != Status::Unmet
    }

    /// States a condition that no data can confirm, so that whoever signs knows what they vouch for.
    pub fn assume(&mut self, clause: Clause, text: Message) {
        self.require(Requirement::advice(Code::Assumption, clause, text), Finding::Unchecked);
    }

    /// Has the conclusion say that the verdict holds over `span` only.
    pub fn confine_claim(&mut self, span: String) {
        self.done.tested_span = Some(span);
    }
}
