//! Finds the stored points near a probe, on a torus of eight dimensions.
//!
//! The torus is cut into cells along its first few axes. A point is stored in every cell that its tolerance reaches,
//! so a probe looks into one cell, and most probes end at one bit of a bitmap.

pub(super) const AXES: usize = 8;
/// Keys this long keep the bitmap in the processor's cache.
const MAX_KEY_BITS: u32 = 24;
pub(super) const BATCH: usize = 256;
/// Moves the cells' walls off the round values on which narrow words would all sit.
const WALL_OFFSET: u16 = 0x55;

/// Coordinates in units of 2^-16 of a turn.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point(pub(super) [u16; AXES]);

impl Point {
    #[inline]
    pub(super) fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|axis| self.0[axis].wrapping_add(other.0[axis])))
    }

    #[inline]
    pub(super) fn minus(self, other: Self) -> Self {
        Self(std::array::from_fn(|axis| self.0[axis].wrapping_sub(other.0[axis])))
    }
}

/// How the torus is cut.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    axes: usize,
    bits: u32,
    tolerance: u16,
    /// How many entries the points make.
    entries: usize,
    /// The entries written and read, if the points are uniform.
    pub(super) steps: usize,
}

impl Cut {
    /// The cheapest cut of coordinates that have `resolution` bits, if any has cells wider than the tolerance.
    pub(super) fn cheapest(points: usize, probes: usize, tolerance: u32, resolution: u32) -> Option<Self> {
        let cut = |bits: u32, axes: usize| {
            let overlap = 2.0 * f64::from(tolerance) / f64::from(1u32 << (16 - bits));
            let (entries, cells) =
                (points as f64 * (1.0 + overlap).powi(axes as i32), 2f64.powi(bits as i32 * axes as i32));
            let steps = (entries * (1.0 + 3.0 * probes as f64 / cells) + cells / 256.0) as usize;
            (overlap < 1.0).then_some(Self {
                axes,
                bits,
                tolerance: tolerance as u16,
                entries: entries as usize,
                steps,
            })
        };
        let shapes = (2..=resolution.min(8))
            .flat_map(|bits| (1..=AXES.min((MAX_KEY_BITS / bits) as usize)).map(move |axes| (bits, axes)));
        shapes.filter_map(|(bits, axes)| cut(bits, axes)).min_by_key(|cut| cut.steps)
    }

    #[inline]
    fn key(self, point: Point, shift: u16) -> u32 {
        let cell = |x: &u16| u32::from(x.wrapping_add(WALL_OFFSET).wrapping_add(shift) >> (16 - self.bits));
        point.0[..self.axes].iter().fold(0, |key, x| key << self.bits | cell(x))
    }
}

struct Entry<T> {
    key: u32,
    /// The entry before it in its bucket, counted from 1.
    previous: u32,
    label: T,
}

/// A probe on its way through the entries of its bucket.
#[derive(Clone, Copy, Default)]
struct Walk {
    place: u32,
    key: u32,
    /// Counted from 1.
    next: u32,
}

pub(super) struct Buckets<T> {
    cut: Cut,
    occupied: Vec<u64>,
    /// The last entry of each bucket of cells, counted from 1.
    buckets: Vec<u32>,
    entries: Vec<Entry<T>>,
}

impl<T: Copy> Buckets<T> {
    pub(super) fn new(cut: Cut) -> Self {
        let cells = 1usize << (cut.bits as usize * cut.axes);
        Self {
            cut,
            occupied: vec![0; cells.div_ceil(64)],
            buckets: vec![0; (cut.entries / 2).next_power_of_two().min(cells)],
            entries: Vec::with_capacity(cut.entries + cut.entries / 8),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(super) fn insert(&mut self, point: Point, label: T) {
        let Cut { bits, tolerance, .. } = self.cut;
        let (low, high) = (self.cut.key(point, tolerance.wrapping_neg()), self.cut.key(point, tolerance));
        // Neighbouring cells differ in their lowest bit, so `straddled` marks each axis that has two.
        let straddled = (low ^ high) & (0..self.cut.axes).fold(0, |ones, _| ones << bits | 1);
        let mut subset = straddled;
        loop {
            let from_high = subset * ((1 << bits) - 1);
            let key = low & !from_high | high & from_high;
            let bucket = self.bucket(key);
            self.occupied[key as usize / 64] |= 1 << (key % 64);
            self.entries.push(Entry { key, previous: self.buckets[bucket], label });
            self.buckets[bucket] = self.entries.len() as u32;
            if subset == 0 {
                return;
            }
            subset = (subset - 1) & straddled;
        }
    }

    /// Visits every point within the tolerance of each of up to [`BATCH`] probes, and some others, with the probe's
    /// place. Returns how many entries it read, or `None` if that would be over `most_read`.
    ///
    /// Each step is done for the whole batch and without a branch, so that its waits for memory overlap.
    #[inline]
    pub(super) fn near(&self, probes: &[Point], most_read: usize, mut visit: impl FnMut(usize, T)) -> Option<usize> {
        let mut walks = [Walk::default(); BATCH];
        let mut count = 0;
        for (place, &probe) in (0..).zip(probes) {
            let key = self.cut.key(probe, 0);
            walks[count] = Walk { place, key, next: 0 };
            count += (self.occupied[key as usize / 64] >> (key % 64) & 1) as usize;
        }
        walks[..count].iter_mut().for_each(|walk| walk.next = self.buckets[self.bucket(walk.key)]);
        let mut read = 0;
        let mut matches = [Walk::default(); BATCH];
        while count > 0 {
            read += count;
            (read <= most_read).then_some(())?;
            let mut matched = 0;
            for index in 0..std::mem::take(&mut count) {
                let walk = walks[index];
                let entry = &self.entries[walk.next as usize - 1];
                matches[matched] = walk;
                matched += usize::from(entry.key == walk.key);
                walks[count] = Walk { next: entry.previous, ..walk };
                count += usize::from(entry.previous != 0);
            }
            for found in &matches[..matched] {
                visit(found.place as usize, self.entries[found.next as usize - 1].label);
            }
        }
        Some(read)
    }

    #[inline]
    fn bucket(&self, key: u32) -> usize {
        key as usize & (self.buckets.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded_cases(256))]
        #[test]
        fn the_grid_misses_no_point_that_a_scan_finds(
            probe: [u16; AXES],
            offsets in prop::collection::vec(prop::array::uniform8(-1.1f64..1.1), 1..40),
            tolerance in 0u32..3000,
            planned_for in 1usize..1_000_000,
        ) {
            let offsets: Vec<[i16; AXES]> = offsets.iter().map(|o| o.map(|x| (x * f64::from(tolerance)) as i16)).collect();
            let mut grid = Buckets::new(Cut { entries: 16, ..Cut::cheapest(planned_for, planned_for, tolerance, 8).unwrap() });
            for (label, offset) in offsets.iter().enumerate() {
                grid.insert(Point(probe).plus(Point(offset.map(|x| x as u16))), label);
            }
            let mut visited = Vec::new();
            let probes = [Point::default(), Point(probe), Point(probe)];
            grid.near(&probes, usize::MAX, |place, label| visited.push((place, label)));
            for (label, offset) in offsets.iter().enumerate() {
                let is_near = offset.iter().all(|x| u32::from(x.unsigned_abs()) <= tolerance);
                prop_assert!(!is_near || (visited.contains(&(1, label)) && visited.contains(&(2, label))));
            }
        }
    }
}
