//! Finds the combination of steps that takes most of its own limit, without trying them all.
//!
//! Where the limit is a straight line, the decades do not interact, and each can be chosen alone. So the search
//! goes down the decades from the largest, and stops wherever the limit is straight over all that is left.

/// So many branches are opened before the search gives up.
const MOST_BRANCHES: usize = 100_000;
/// A limit counts as straight while it leaves its chord by less than this share of its half-width.
const STRAIGHT: f64 = 1e-9;

/// One position of a decade.
#[derive(Clone, Copy)]
pub struct Step {
    /// Its row on the worksheet; none for the decade left at zero.
    pub row: Option<usize>,
    pub value: f64,
    /// Its error on the side that is searched, counted outward.
    pub error: f64,
}

/// The limit at one value, on the side that is searched.
#[derive(Clone, Copy)]
pub struct Room {
    pub middle: f64,
    pub half_width: f64,
}

impl Room {
    /// The share of it that an error takes: above 1 the limit is broken.
    fn load(self, error: f64) -> f64 {
        (error - self.middle) / self.half_width
    }
}

/// The search was stopped, and may have missed a worse combination.
pub struct Unfinished;

pub struct Search<'a> {
    /// From the largest to the smallest.
    decades: &'a [Vec<Step>],
    /// None where no limit is set.
    room: &'a dyn Fn(f64) -> Option<Room>,
    /// The values at which the limit may jump or bend.
    breaks: &'a [f64],
    branches: usize,
    worst_load: f64,
    pub worst: Vec<Step>,
}

fn total(steps: &[Step], part: fn(&Step) -> f64) -> f64 {
    steps.iter().map(part).sum()
}

/// The step of each decade for which `gain` is largest.
fn best(decades: &[Vec<Step>], gain: impl Fn(&Step) -> f64) -> Vec<Step> {
    decades.iter().filter_map(|steps| steps.iter().copied().max_by(|a, b| gain(a).total_cmp(&gain(b)))).collect()
}

impl<'a> Search<'a> {
    pub fn new(decades: &'a [Vec<Step>], room: &'a dyn Fn(f64) -> Option<Room>, breaks: &'a [f64]) -> Search<'a> {
        Search { decades, room, breaks, branches: 0, worst_load: f64::NEG_INFINITY, worst: Vec::new() }
    }

    /// Says whether the combination is the worst so far.
    fn try_out(&mut self, steps: Vec<Step>) -> bool {
        let room =
            (self.room)(total(&steps, |step| step.value)).filter(|_| steps.iter().any(|step| step.row.is_some()));
        let load = room.map_or(f64::NAN, |room| room.load(total(&steps, |step| step.error)));
        let is_worse = load > self.worst_load;
        if is_worse {
            (self.worst_load, self.worst) = (load, steps);
        }
        is_worse
    }

    /// Searches the combinations that begin with `chosen`.
    pub fn descend(&mut self, chosen: &[Step]) -> Result<(), Unfinished> {
        let (rest, with) = (&self.decades[chosen.len()..], |more: &[Step]| [chosen, more].concat());
        let most_error = with(&best(rest, |step| step.error));
        self.try_out(most_error.clone());
        let Some(next) = rest.first() else { return Ok(()) };
        self.branches += 1;
        if self.branches > MOST_BRANCHES {
            return Err(Unfinished);
        }

        let [low, high] =
            [-1.0, 1.0].map(|sign| total(&with(&best(rest, |step| sign * step.value)), |step| step.value));
        let unbroken = !self.breaks.iter().any(|at| (low..=high).contains(at));
        let samples = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| (self.room)(low + (high - low) * share));
        match samples.into_iter().collect::<Option<Vec<Room>>>().filter(|_| unbroken) {
            Some(rooms) if is_straight(&rooms) => {
                self.settle(chosen, rooms[0], rooms[4], high - low);
                Ok(())
            }
            // Even the largest error that is left would take less of the tightest limit here.
            Some(rooms) if is_monotonic(&rooms) && self.is_harmless(&rooms, total(&most_error, |step| step.error)) => {
                Ok(())
            }
            None if unbroken && samples.iter().all(Option::is_none) => Ok(()),
            _ => next.iter().try_for_each(|step| self.descend(&with(&[*step]))),
        }
    }

    fn is_harmless(&self, rooms: &[Room], error: f64) -> bool {
        rooms.iter().all(|room| room.load(error) <= self.worst_load)
    }

    /// Dinkelbach's method: a combination is worse than the worst so far if its error less that many limits is
    /// positive, and under a straight limit each decade adds to that by itself.
    fn settle(&mut self, chosen: &[Step], first: Room, last: Room, width: f64) {
        let slope = |rise: f64| if width > 0.0 { rise / width } else { 0.0 };
        loop {
            let price = slope(last.middle - first.middle) + self.worst_load * slope(last.half_width - first.half_width);
            let steps = best(&self.decades[chosen.len()..], |step| step.error - price * step.value);
            if !self.try_out([chosen, &steps].concat()) {
                return;
            }
        }
    }
}

fn is_straight(rooms: &[Room]) -> bool {
    let bends = |three: &[Room], part: fn(&Room) -> f64| {
        (part(&three[0]) - 2.0 * part(&three[1]) + part(&three[2])).abs() > STRAIGHT * three[1].half_width
    };
    !rooms.windows(3).any(|three| bends(three, |room| room.middle) || bends(three, |room| room.half_width))
}

fn is_monotonic(rooms: &[Room]) -> bool {
    rooms.is_sorted_by_key(|room| room.half_width) || rooms.is_sorted_by_key(|room| -room.half_width)
}
