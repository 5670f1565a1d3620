//! The uses of a generator that a failure puts at risk.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Uses {
    XorOfBits,
    OwnSimulation,
    LongSums,
    Waiting,
    Sweeps,
    Clusters,
    Percolation,
    Polymers,
    PointsAndBits,
    NamedBits,
    Choices,
    Averages,
    SuccessiveValues,
    LongRuns,
    EdgesOfFloats,
    WeightedAverages,
    Thermostats,
    RareEvents,
    ParallelRuns,
    Independence,
    Steadiness,
    UniformDraws,
    EveryBit,
}
