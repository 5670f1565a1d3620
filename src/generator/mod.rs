//! The registry of generators, and outside streams.
