//! Sums over every tuple of input macrostates.

use super::partition::shannon;

/// The steps that an exact sum may take, about half a second's worth.
const AFFORDABLE_STEPS: f64 = 1.5e8;

/// A rule whose output law is known exactly for each tuple of input macrostates.
pub(super) trait JointLaw {
    fn taps(&self) -> usize;

    /// The probability of each macrostate under a uniform number.
    fn shares(&self) -> &[f64];

    /// Writes the probability of each output macrostate, for inputs uniform inside the macrostates `tuple`.
    fn output(&self, tuple: &[usize], law: &mut [f64]);

    /// H in bits, unless it costs too much.
    fn entropy(&self) -> Option<f64> {
        self.entropy_by_corners()
    }

    /// H from every tuple, for a law in which each costs a term for every corner, tap and output.
    fn entropy_by_corners(&self) -> Option<f64> {
        let (m, taps) = (self.shares().len(), self.taps());
        if (m * taps) as f64 * (2.0 * m as f64).powi(taps as i32) > AFFORDABLE_STEPS {
            return None;
        }
        Some(self.mean(self.shares(), &shannon))
    }

    /// The mean of `f` of the output law, when each input has the law `input`.
    fn mean(&self, input: &[f64], f: &dyn Fn(&[f64]) -> f64) -> f64 {
        let (mut law, mut sum) = (vec![0.0; input.len()], 0.0);
        for_each_tuple(input, self.taps(), |tuple, weight| {
            if weight > 0.0 {
                self.output(tuple, &mut law);
                sum += weight * f(&law);
            }
        });
        sum
    }
}

/// Visits every tuple of `taps` macrostates, with its probability.
pub(super) fn for_each_tuple(shares: &[f64], taps: usize, mut visit: impl FnMut(&[usize], f64)) {
    let mut tuple = vec![0; taps];
    loop {
        visit(&tuple, tuple.iter().map(|&state| shares[state]).product());
        let Some(place) = tuple.iter().position(|&state| state + 1 < shares.len()) else { return };
        tuple[..place].fill(0);
        tuple[place] += 1;
    }
}
