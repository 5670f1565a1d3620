//! The choice, made at run time, between tuned kernels and their plain twins.

/// Which twin of each kernel runs. Both give the same numbers and the same tallies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kernels {
    /// Tuned kernels, with AVX2 where the processor has it.
    Tuned,
    /// Plain kernels, compiled for the oldest processor of the target.
    Plain,
}

impl Kernels {
    pub(crate) fn choose(portable: bool) -> Self {
        if portable { Self::Plain } else { Self::Tuned }
    }

    /// Whether AVX2, BMI1, BMI2, LZCNT and POPCNT are wanted and present.
    #[inline]
    pub(crate) fn has_avx2(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self == Self::Tuned
            && is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    /// Runs `kernel`, with AVX2 if that is wanted. Only inlined code is recompiled, so mark the closure and what it
    /// calls `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if self.has_avx2() {
            // SAFETY: `has_avx2` found every feature that `with_avx2` enables.
            return unsafe { with_avx2(kernel) };
        }
        kernel()
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}
