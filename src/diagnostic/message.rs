//! A text that has no language yet: a catalogue key and its arguments.

use super::{Diagnostic, Faults, Location, Severity, Span};
use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub key: Cow<'static, str>,
    pub arguments: Vec<(Cow<'static, str>, Argument)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Text(String),
    /// Printed with the language's decimal mark.
    Number(f64),
    Message(Message),
    List(Vec<Argument>),
}

macro_rules! msg {
    ($key:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::diagnostic::Message {
            key: $key.into(),
            arguments: vec![$((stringify!($name).into(), $crate::diagnostic::Argument::from($value))),*],
        }
    };
}
pub(crate) use msg;

impl Message {
    /// A user's own words, the same in every language.
    pub fn verbatim(text: &str) -> Message {
        msg!("verbatim", text = text)
    }

    pub fn at(self, span: Span) -> Faults {
        Faults(vec![Diagnostic::new(Severity::Error, span, self)])
    }

    pub fn located(self, location: Location) -> Faults {
        Faults(vec![Diagnostic { location: Some(location), ..Diagnostic::new(Severity::Error, Span::NOWHERE, self) }])
    }
}

macro_rules! argument_from {
    ($($kind:ty => |$value:ident| $made:expr;)*) => {
        $(impl From<$kind> for Argument {
            fn from($value: $kind) -> Self {
                $made
            }
        })*
    };
}

argument_from! {
    String => |text| Argument::Text(text);
    &String => |text| Argument::Text(text.clone());
    &str => |text| Argument::Text(text.to_owned());
    char => |letter| Argument::Text(letter.to_string());
    usize => |count| Argument::Text(count.to_string());
    f64 => |number| Argument::Number(number);
    Message => |message| Argument::Message(message);
}

impl<T: Into<Argument>> From<Vec<T>> for Argument {
    fn from(items: Vec<T>) -> Self {
        Argument::List(items.into_iter().map(Into::into).collect())
    }
}
