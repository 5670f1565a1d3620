//! Recovers a rule from a bare stream.
