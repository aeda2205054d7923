//! The parts that a line of maths is made of.

/// A line of maths, or any stretch of one. An empty one stands for a quantity that has no symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Math(pub Vec<Node>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    /// A Latin or Greek letter that stands for a quantity.
    Letter(char),
    /// A whole number of the formula itself, such as an exponent.
    Digits(String),
    /// Words, a unit, or a number as it is shown.
    Text(String),
    /// A user's name of several letters, which stands upright.
    Name(String),
    /// The name of a function.
    Function(String),
    /// An operator, a relation or a mark of punctuation.
    Sign(char),
    /// The d of a derivative or an integral.
    Differential,
    Space(Space),
    Large(Large),
    Bracketed(Bracket, Math),
    Accented(Accent, Math),
    Fraction(Math, Math),
    Root(Math),
    Scripts(Box<Scripts>),
    /// Each value beside its condition.
    Cases(Vec<[Math; 2]>),
    /// A fraction inside a fraction, which is not made smaller.
    FullSize(Math),
}

/// Something with an index, an exponent or primes. What it lacks is empty.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scripts {
    pub base: Node,
    pub primes: usize,
    pub below: Math,
    pub above: Math,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Space {
    /// It shows only beside a text.
    Word,
    Thin,
    Thick,
    Wide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Large {
    Sum,
    Integral,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bracket {
    Round,
    Square,
    Bars,
    Ceiling,
}

impl Bracket {
    pub fn signs(self) -> (char, char) {
        match self {
            Bracket::Round => ('(', ')'),
            Bracket::Square => ('[', ']'),
            Bracket::Bars => ('|', '|'),
            Bracket::Ceiling => ('⌈', '⌉'),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Accent {
    Bar,
    Hat,
    Tilde,
}

#[rustfmt::skip]
const GREEK: [(&str, char); 31] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'),
    ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'), ("rho", 'ρ'),
    ("sigma", 'σ'), ("tau", 'τ'), ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'),
    ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Sigma", 'Σ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
];

/// The Greek letters with their names.
pub fn greek() -> impl Iterator<Item = (&'static str, char)> {
    GREEK.into_iter()
}

impl From<Node> for Math {
    fn from(node: Node) -> Math {
        Math(vec![node])
    }
}

impl From<&Math> for Math {
    fn from(math: &Math) -> Math {
        math.clone()
    }
}

impl From<usize> for Math {
    fn from(number: usize) -> Math {
        Node::Digits(number.to_string()).into()
    }
}

impl Node {
    /// The stretches of maths that it holds.
    fn inner(&self) -> Vec<&Math> {
        match self {
            Node::Bracketed(_, inner) | Node::Accented(_, inner) | Node::Root(inner) | Node::FullSize(inner) => {
                vec![inner]
            }
            Node::Fraction(above, below) => vec![above, below],
            Node::Scripts(scripts) => [scripts.base.inner(), vec![&scripts.below, &scripts.above]].concat(),
            Node::Cases(lines) => lines.iter().flatten().collect(),
            _ => Vec::new(),
        }
    }

    /// In halves of a digit's width.
    fn half_length(&self) -> usize {
        match self {
            Node::Text(text) | Node::Name(text) | Node::Function(text) => 2 * text.chars().count(),
            Node::Sign('+' | '−') => 4,
            Node::Space(Space::Word) => 0,
            Node::Bracketed(Bracket::Round, _) => 1,
            Node::Scripts(scripts) => scripts.base.half_length(),
            _ => 2,
        }
    }
}

impl Math {
    pub fn text(text: &str) -> Math {
        Node::Text(text.to_owned()).into()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn joined(parts: impl IntoIterator<Item = Math>, between: &Math) -> Math {
        let parts: Vec<Vec<Node>> = parts.into_iter().map(|part| part.0).collect();
        Math(parts.join(&between.0[..]))
    }

    fn visit<'a>(&'a self, visitor: &mut dyn FnMut(&'a Node)) {
        for node in &self.0 {
            visitor(node);
            node.inner().into_iter().for_each(|inner| inner.visit(visitor));
        }
    }

    /// Whether any part of it, however deep, passes the test.
    pub fn has(&self, test: impl Fn(&Node) -> bool) -> bool {
        let mut found = false;
        self.visit(&mut |node| found |= test(node));
        found
    }

    pub fn has_index(&self) -> bool {
        self.has(|node| matches!(node, Node::Scripts(scripts) if !scripts.below.is_empty()))
    }

    pub fn has_fraction(&self) -> bool {
        self.has(|node| matches!(node, Node::Fraction(..)))
    }

    /// About how many digits long it would be with its fractions laid flat.
    pub fn length(&self) -> usize {
        let mut halves = 0;
        self.visit(&mut |node| halves += node.half_length());
        halves / 2
    }
}
