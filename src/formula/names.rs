//! The names that formulas go by, and the order in which formulas that name each other are evaluated.

/// Whether a formula can name it.
pub fn is_identifier(name: &str) -> bool {
    let belongs = |letter: char| letter.is_alphabetic() || letter.is_ascii_digit() || letter == '_';
    name.starts_with(|letter: char| letter.is_alphabetic() || letter == '_') && name.chars().all(belongs)
}

/// The items that can be ordered, each after those it needs, and a cycle among the rest if there are any.
pub fn evaluation_order(needs: &[Vec<usize>]) -> (Vec<usize>, Vec<usize>) {
    let (mut order, mut done) = (Vec::new(), vec![false; needs.len()]);
    while let Some(next) = (0..needs.len()).find(|item| !done[*item] && needs[*item].iter().all(|need| done[*need])) {
        done[next] = true;
        order.push(next);
    }
    let mut path: Vec<usize> = Vec::new();
    let mut next = done.iter().position(|done| !done);
    while let Some(item) = next {
        if let Some(start) = path.iter().position(|seen| *seen == item) {
            return (order, path.split_off(start));
        }
        path.push(item);
        next = needs[item].iter().copied().find(|need| !done[*need]);
    }
    (order, path)
}
