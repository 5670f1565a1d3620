//! The uses that a failure puts at risk, to follow "this endangers".

use crate::battery::finding::Uses;

pub(in crate::report) fn in_words(uses: Uses) -> &'static str {
    match uses {
        Uses::XorOfBits => "any use that combines single bits by XOR, such as random binary matrices",
        Uses::OwnSimulation => "the simulation that this test stands for",
        Uses::LongSums => "random walks, diffusion and any long sum of numbers",
        Uses::Waiting => "simulations that wait for a rare event, such as cluster growth and particle transport",
        Uses::Sweeps => "Metropolis updates that sweep a lattice in order",
        Uses::Clusters => "cluster updates, and other simulations that branch on accepted moves",
        Uses::Percolation => "percolation and other lattice growth",
        Uses::Polymers => "polymer simulations and other depth-first sampling",
        Uses::PointsAndBits => "any use that samples points in several dimensions, or reads single bits",
        Uses::NamedBits => "any use that combines the numbers or bits named",
        Uses::Choices => "shuffles, resampling and every choice of a site, a particle or an index",
        Uses::Averages => "every average over these values, such as the temperature that a thermostat holds",
        Uses::SuccessiveValues => {
            "any use of successive values together, such as the components of a velocity or the steps of a path"
        }
        Uses::LongRuns => "every simulation that runs long enough to meet such a value",
        Uses::EdgesOfFloats => {
            "code that takes a logarithm of a float, scales it to an index, or needs its values to differ"
        }
        Uses::WeightedAverages => "every average over these values, and most of all those that weigh the stretch named",
        Uses::Thermostats => "thermostats, Brownian dynamics and other stochastic differential equations",
        Uses::RareEvents => "estimates of rare events, such as barrier crossings, failure rates and risks",
        Uses::Independence => "every error bar, and any use that takes the values as independent",
        Uses::Steadiness => "every average, and any comparison of early values with late ones",
        Uses::UniformDraws => "every average over these values, and every chance that is decided by them",
        Uses::Shuffles => "permutation tests, random assignments, and every order of updates that should be fair",
        Uses::Isotropy => "scattering, emission, spin updates and every use that takes all directions as alike",
        Uses::EveryBit => "every use that relies on all the bits",
        Uses::ParallelRuns => "parallel and repeated runs, whose results would not be independent",
    }
}
