//! Every kind of test, by name.

use super::design::Kind;
use super::{classic, physics, plain, rows, samplers, streams, structure};
use crate::error::{Fault, Result};

const SIMULATIONS: &[Kind] = &[
    physics::wolff::KIND,
    physics::n_block::KIND,
    physics::random_walk::KIND,
    physics::directed_walk::KIND,
    physics::blume_capel::KIND,
    physics::swendsen_wang::KIND,
    physics::self_avoiding_walk::KIND,
    physics::hull_walk::KIND,
    physics::metropolis::KIND,
];

const OTHERS: &[Kind] = &[
    streams::aliases::KIND,
    streams::equal_counts::KIND,
    streams::overlap::KIND,
    streams::pairs::KIND,
    streams::kth_output::KIND,
    classic::bit_frequency::KIND,
    classic::byte_tuples::KIND,
    classic::collisions::KIND,
    classic::birthday_spacings::KIND,
    classic::hamming_weight::KIND,
    classic::linear_complexity::KIND,
    classic::lattice_planes::KIND,
    classic::differences::KIND,
    structure::cycle::KIND,
    structure::repeats::KIND,
    structure::long_recurrence::KIND,
    structure::window_rank::KIND,
    structure::walsh::KIND,
    structure::residues::KIND,
    structure::weight_signatures::KIND,
    structure::xor_weights::KIND,
    structure::phase_weights::KIND,
    structure::strided_differences::KIND,
    structure::gaps::KIND,
    structure::echo::KIND,
    structure::extremes::KIND,
    samplers::support::KIND,
    samplers::shape::KIND,
    samplers::tails::KIND,
    samplers::moments::KIND,
    samplers::successive::KIND,
    samplers::langevin::KIND,
    samplers::floats::KIND,
    samplers::bounded::KIND,
    rows::shuffles::KIND,
    rows::directions::KIND,
    plain::replays::KIND,
    plain::bits::KIND,
    plain::uniformity::KIND,
    plain::drift::KIND,
    plain::correlation::KIND,
    plain::triplets::KIND,
    plain::quadruplets::KIND,
];

pub(crate) fn kinds() -> impl Iterator<Item = &'static Kind> {
    SIMULATIONS.iter().chain(OTHERS)
}

pub(crate) fn kind(name: &str) -> Result<&'static Kind> {
    let found = kinds().find(|kind| kind.name == name);
    found.ok_or_else(|| Fault::unknown("test", name, kinds().map(|kind| kind.name)))
}

pub(crate) fn is_simulation(name: &str) -> bool {
    SIMULATIONS.iter().any(|kind| kind.name == name)
}
