//! The conditional entropy of a rule.
