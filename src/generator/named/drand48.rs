//! POSIX `drand48`, seeded as by `srand48`. A number is the whole 48-bit state: the double times 2^48.

use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::lcg::Lcg;
use crate::stream::{Kernels, Source};

pub(crate) fn generator() -> Result<Generator> {
    Ok(lcg()?
        .generator(0, |_, seed| u64::from(seed as u32) << 16 | 0x330e)?
        .map_seeded(|seeded| seeded.with_original(unseeded)))
}

fn lcg() -> Result<Lcg> {
    Lcg::new(0x5_deec_e66d, 11, 1 << 48)
}

/// Without a call of `srand48`, glibc starts from the state 0, which no seed gives.
fn unseeded(seed: Option<u64>) -> Option<Box<dyn Source>> {
    Some(lcg().ok().filter(|_| seed.is_none())?.source(0, Kernels::Tuned))
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::ten_thousandth;

    #[test]
    fn matches_glibc() {
        let outputs = [0, 1, 4000000001].map(|seed| ten_thousandth("drand48", seed));
        assert_eq!(outputs, [245020556138270, 261294157928222, 185312562583326]);
    }
}
