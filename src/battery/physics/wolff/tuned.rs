//! The Wolff loop without a branch per bond, for any side in two or three dimensions.
//!
//! A block of words is compared with P_add into a bit mask. Each site gathers its old-spin neighbours into a mask too,
//! and one table lookup deals the next accept bits onto them: it gives their new spins, and the permutation that packs
//! the accepted ones onto the queue.

use std::arch::x86_64::*;
use std::sync::LazyLock;

use super::kernel::{Acceptance, Clusters, Job, bin};
use super::small::{self, Small};
use crate::battery::physics::ising::{Census, Ising};
use crate::battery::physics::lattice::Lattice;
use crate::stream::{Accepts, Stream};

/// Bytes in a vector.
const LANES: usize = 32;

/// What happens at a site, given which neighbours have the old spin and the accept bits that they draw.
#[derive(Clone, Copy, Default)]
#[repr(C, align(32))]
struct Deal {
    /// The shuffle that puts the accepted neighbours first: of bytes on the square lattice, and of words on the cubic.
    order: [u8; 16],
    /// The neighbours' spins afterwards.
    spins: [u8; 8],
    /// What to add to the acceptance count. Its low half is the number accepted.
    count: u64,
}

/// All bits of a spin are alike, so that a neighbour's bit of a mask takes one AND.
fn spin(is_up: bool) -> u8 {
    if is_up { u8::MAX } else { 0 }
}

/// The deals for `z` neighbours, at `accept bits << z | old-spin mask`.
fn deals(z: usize) -> Vec<Deal> {
    let deal = |index: usize| {
        let (mut deal, mut bits) = (Deal::default(), index >> z);
        for direction in (0..z).filter(|direction| index >> direction & 1 == 1) {
            if bits & 1 == 1 {
                let parts = if z == 4 { 4 } else { 1 };
                let place = parts * deal.count as u32 as usize;
                (0..parts).for_each(|part| deal.order[place + part] = (parts * direction + part) as u8);
            }
            deal.spins[direction] = spin(bits & 1 == 0);
            deal.count += 1 << 32 | (bits & 1) as u64;
            bits >>= 1;
        }
        deal
    };
    (0..1 << (2 * z)).map(deal).collect()
}

static SQUARE: LazyLock<Vec<Deal>> = LazyLock::new(|| deals(4));
static CUBIC: LazyLock<Vec<Deal>> = LazyLock::new(|| deals(6));

/// The bonds from each site that is up in `from` to the site `offset` places on.
struct Bonds {
    offset: usize,
    from: Vec<[u8; LANES]>,
}

/// Made only where AVX2 is present. `Z` is the lattice's coordination.
struct Tuned<'m, 's, 'a, const Z: usize> {
    lattice: &'m Lattice,
    deals: &'static [Deal],
    accepts: Accepts<'s, 'a>,
    /// With padding of 0 that lets whole vectors be read at any bond's offset.
    spins: Vec<u8>,
    /// Up for each site and 0 for the padding.
    inside: Vec<[u8; LANES]>,
    bonds: Vec<Bonds>,
    /// Room for every site and one more vector.
    queue: Vec<u32>,
    /// The faster loop, where it applies.
    small: Option<Box<Small<Z>>>,
}

pub(super) fn run<J: Job>(model: &Ising, stream: &mut Stream, job: J) -> J::Output {
    let kernels = stream.kernels();
    assert!(kernels.has_avx2());
    let lattice = &model.lattice;
    let accepts = Accepts::new(stream, model.threshold(stream.range()).below);
    kernels.run(
        #[inline(always)]
        || match lattice.coordination() {
            4 => job.run(Tuned::<4>::new(lattice, &SQUARE, accepts)),
            _ => job.run(Tuned::<6>::new(lattice, &CUBIC, accepts)),
        },
    )
}

impl<'m, 's, 'a, const Z: usize> Tuned<'m, 's, 'a, Z> {
    fn new(lattice: &'m Lattice, deals: &'static [Deal], accepts: Accepts<'s, 'a>) -> Self {
        let sites = lattice.sites();
        let marks = |marked: &dyn Fn(usize) -> bool| -> Vec<[u8; LANES]> {
            let vector = |v: usize| std::array::from_fn(|i| spin(v * LANES + i < sites && marked(v * LANES + i)));
            (0..sites.div_ceil(LANES)).map(vector).collect()
        };
        // Along each axis a bond is either a step forward or, from the first layer, the step back that wraps around.
        let bonds_in = |direction: usize| {
            let offset = lattice.neighbours()[0][direction] as usize;
            let mut from = marks(&|site| lattice.neighbours()[site][direction] as usize == site + offset);
            from.truncate((sites - offset).div_ceil(LANES));
            Bonds { offset, from }
        };
        let (inside, bonds) = (marks(&|_| true), (0..Z).map(bonds_in).collect());
        let spins = (0..sites.max(small::MOST_SITES) + LANES).map(|site| spin(site < sites)).collect();
        Self { lattice, deals, accepts, spins, inside, bonds, queue: vec![0; sites + 8], small: Small::new(lattice) }
    }

    /// Grows the cluster whose first site is queued and flipped, and returns its size. A draw for every bond must be
    /// reserved. As a function of its own, the loop keeps its state in registers.
    #[inline(never)]
    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
    fn grow(&mut self, acceptance: &mut Acceptance) -> usize {
        let (spins, queue, neighbours) = (self.spins.as_mut_ptr(), self.queue.as_mut_ptr(), self.lattice.neighbours());
        let (deals, mask, mut position) =
            (self.deals.as_ptr(), self.accepts.mask.as_ptr().cast::<u8>(), self.accepts.position);
        let (mut head, mut tail) = (0, 1);
        while head < tail {
            // SAFETY: a site is queued once, as its spin turns 0, so `head < tail <= sites`; the queue holds sites.
            let around = unsafe { neighbours.get_unchecked(*queue.add(head) as usize) };
            head += 1;
            // SAFETY: neighbours are sites.
            let places: [*mut u8; Z] = std::array::from_fn(|d| unsafe { spins.add(around[d] as usize) });
            // The old-spin mask times 4, which an address scales to the size of a deal at no cost.
            // SAFETY: as above.
            let old = (0..Z).fold(0, |old, d| old | usize::from(unsafe { *places[d] }) & 4 << d);
            // SAFETY: `position` stays within what was reserved, and 8 bytes of padding follow that.
            let bits = unsafe { mask.add(position / 8).cast::<u32>().read_unaligned() } as usize >> (position % 8);
            let draws = old.count_ones();
            // In three dimensions, clearing the unused bits keeps the deals in use within the cache.
            let bits = bits & ((1 << if Z == 4 { 4 } else { draws }) - 1);
            // SAFETY: `old / 4` has Z bits, as has `bits`, and there are 4^Z deals.
            let deal = unsafe { &*deals.add(bits << Z).byte_add(old * (size_of::<Deal>() / 4)) };
            for (place, spin) in places.into_iter().zip(deal.spins) {
                // SAFETY: `place` is a site's spin.
                unsafe { *place = spin };
            }
            // SAFETY: `order` has 16 bytes, `around` 8 words, and the queue has 8 words past `tail`.
            unsafe {
                let order = _mm_loadu_si128(deal.order.as_ptr().cast());
                if Z == 4 {
                    let packed = _mm_shuffle_epi8(_mm_loadu_si128(around.as_ptr().cast()), order);
                    _mm_storeu_si128(queue.add(tail).cast(), packed);
                } else {
                    let words = _mm256_loadu_si256(around.as_ptr().cast());
                    let packed = _mm256_permutevar8x32_epi32(words, _mm256_cvtepu8_epi32(order));
                    _mm256_storeu_si256(queue.add(tail).cast(), packed);
                }
            }
            acceptance[bin(tail - head, tail)] += deal.count;
            tail += deal.count as u32 as usize;
            position += draws as usize;
        }
        self.accepts.position = position;
        tail
    }
}

impl<const Z: usize> Clusters for Tuned<'_, '_, '_, Z> {
    #[inline(always)]
    fn flip(&mut self, acceptance: &mut Acceptance) -> usize {
        // A cluster draws at most once a bond.
        self.accepts.reserve(1 + self.lattice.bonds());
        let first = ((u64::from(self.accepts.word()) * self.lattice.sites() as u64) >> 32) as usize;
        // No observable changes if all spins reverse, so the old spin is made up.
        let reverse = !self.spins[first];
        for (spins, inside) in self.spins.as_chunks_mut::<LANES>().0.iter_mut().zip(&self.inside) {
            *spins = std::array::from_fn(|i| spins[i] ^ (inside[i] & reverse));
        }
        self.spins[first] = 0;
        if let (Some(small), Some(spins)) = (&mut self.small, self.spins.first_chunk_mut()) {
            // SAFETY: a `Tuned` exists only where the features are present, and the draws were reserved above.
            return unsafe { small.grow(first as u8, spins, &mut self.accepts, acceptance) };
        }
        self.queue[0] = first as u32;
        // SAFETY: a `Tuned` exists only where these features are present.
        unsafe { self.grow(acceptance) }
    }

    fn drawn(&self) -> u64 {
        self.accepts.drawn()
    }

    #[inline(always)]
    fn census(&self) -> Census {
        let vectors = |offset: usize| self.spins[offset..].as_chunks::<LANES>().0.iter().map(load);
        let (mut broken, mut up) = (0, 0);
        for bonds in &self.bonds {
            for ((here, there), from) in vectors(0).zip(vectors(bonds.offset)).zip(&bonds.from) {
                // SAFETY: AVX2 is present.
                broken += ones(unsafe { _mm256_and_si256(_mm256_xor_si256(here, there), load(from)) });
            }
        }
        for spins in vectors(0).take(self.inside.len()) {
            up += ones(spins);
        }
        Census { broken, up }
    }
}

#[inline(always)]
fn load(bytes: &[u8; LANES]) -> __m256i {
    // SAFETY: both types are 32 bytes in which any pattern is valid.
    unsafe { std::mem::transmute(*bytes) }
}

/// Counts the spins that are up.
#[inline(always)]
fn ones(bytes: __m256i) -> u32 {
    // SAFETY: only `Tuned` calls this, and it exists only where AVX2 is present.
    unsafe { _mm256_movemask_epi8(bytes) }.count_ones()
}
