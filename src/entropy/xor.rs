//! XOR of taps, exactly and for any cuts, by Walsh functions.
//!
//! The Walsh coefficient of `r < t` at a function whose finest digit is d + 1 is, up to the sign that the first d
//! digits of t give it, the distance g_d(t) from t to the nearest multiple of 2^-d. Summing over those functions,
//!
//! P(r_j < t_j for the inputs and the output) = prod t_j + sum over d of 2^d prod g_d(t_j),
//!
//! where d runs as long as the first d digits of all the t_j XOR to 0.

use super::cells::Cells;
use super::tuples::JointLaw;
use crate::rule::MAX_TAPS;
use crate::stream::Range;

pub(super) struct Walsh {
    taps: usize,
    /// The cells' edges in units of 2^-64. The edge 1 wraps to 0, where g_d is 0 as well.
    edges: Vec<u64>,
    /// g_d of each edge.
    distances: Vec<[f64; 64]>,
    shares: Vec<f64>,
}

impl Walsh {
    pub(super) fn new(taps: usize, cells: &Cells, range: Range) -> Self {
        let edges: Vec<u64> = cells.firsts().iter().map(|first| first << (64 - range.width())).chain([0]).collect();
        let distance = |edge: u64, d: usize| ((edge << d) as i64).unsigned_abs() as f64 * 0.5f64.powi(64 + d as i32);
        let distances = edges.iter().map(|&edge| std::array::from_fn(|d| distance(edge, d))).collect();
        Self { taps, edges, distances, shares: cells.shares.clone() }
    }

    /// The sum over d, for these edges.
    fn excess(&self, corner: &[usize]) -> f64 {
        let agreeing = corner.iter().fold(0, |sum, &edge| sum ^ self.edges[edge]).leading_zeros().min(63) as usize;
        let term = |d: usize| corner.iter().fold((1u64 << d) as f64, |product, &e| product * self.distances[e][d]);
        (0..=agreeing).map(term).sum()
    }
}

impl JointLaw for Walsh {
    fn taps(&self) -> usize {
        self.taps
    }

    fn shares(&self) -> &[f64] {
        &self.shares
    }

    fn output(&self, tuple: &[usize], law: &mut [f64]) {
        let weight: f64 = tuple.iter().map(|&state| self.shares[state]).product();
        law.copy_from_slice(&self.shares);
        let mut corner = [0; MAX_TAPS + 1];
        for lower_edges in 0..1usize << self.taps {
            for (tap, state) in tuple.iter().enumerate() {
                corner[tap] = state + 1 - (lower_edges >> tap & 1);
            }
            let scale = if lower_edges.count_ones() % 2 == 0 { 1.0 } else { -1.0 } / weight;
            for edge in 1..law.len() {
                corner[self.taps] = edge;
                let excess = scale * self.excess(&corner[..=self.taps]);
                law[edge - 1] += excess;
                law[edge] -= excess;
            }
        }
        // Rounding can swamp the law of a tuple whose weight is itself below the rounding of H.
        law.iter_mut().for_each(|p| *p = p.clamp(0.0, 1.0));
    }
}
