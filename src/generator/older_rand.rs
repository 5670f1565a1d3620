//! Generators that implement the traits of earlier versions of `rand_core`.

macro_rules! constructors {
    ($feature:literal, $version:literal, $rand_core:ident, $wide:ident, $narrow:ident) => {
        #[cfg(any(test, feature = $feature))]
        impl super::definition::Generator {
            #[doc = concat!("As [`Self::from_rng`], for `rand_core` ", $version, ".")]
            pub fn $wide<R: $rand_core::RngCore + $rand_core::SeedableRng + 'static>(name: &str) -> Self {
                Self::from_fn(name, crate::stream::Range::U64, |seed| {
                    let mut rng = R::seed_from_u64(seed);
                    move || rng.next_u64()
                })
            }

            #[doc = concat!("As [`Self::from_rng32`], for `rand_core` ", $version, ".")]
            pub fn $narrow<R: $rand_core::RngCore + $rand_core::SeedableRng + 'static>(name: &str) -> Self {
                Self::from_fn(name, crate::stream::Range::U32, |seed| {
                    let mut rng = R::seed_from_u64(seed);
                    move || u64::from(rng.next_u32())
                })
            }
        }
    };
}

constructors!("rand_core_06", "0.6", rand_core_06, from_rng_06, from_rng32_06);
constructors!("rand_core_09", "0.9", rand_core_09, from_rng_09, from_rng32_09);

#[cfg(test)]
mod tests {
    use crate::generator::definition::Generator;
    use crate::stream::Kernels;

    /// It tells which of its methods was called, and the seed.
    struct Echo(u8);

    macro_rules! implement {
        ($rand_core:ident, $($more:item)?) => {
            impl $rand_core::RngCore for Echo {
                fn next_u32(&mut self) -> u32 {
                    3200 + u32::from(self.0)
                }
                fn next_u64(&mut self) -> u64 {
                    6400 + u64::from(self.0)
                }
                fn fill_bytes(&mut self, _: &mut [u8]) {}
                $($more)?
            }

            impl $rand_core::SeedableRng for Echo {
                type Seed = [u8; 1];
                fn from_seed([seed]: [u8; 1]) -> Self {
                    Self(seed)
                }
                fn seed_from_u64(seed: u64) -> Self {
                    Self(seed as u8)
                }
            }
        };
    }

    implement!(rand_core_09,);
    implement!(
        rand_core_06,
        fn try_fill_bytes(&mut self, _: &mut [u8]) -> Result<(), rand_core_06::Error> {
            Ok(())
        }
    );

    #[test]
    fn each_version_is_seeded_and_read_at_its_width() {
        let first = |new: fn(&str) -> Generator| {
            let mut numbers = [0];
            new("echo").in_process().unwrap().open(7, Kernels::Tuned).unwrap().fill(&mut numbers);
            numbers[0]
        };
        assert_eq!([Generator::from_rng_06::<Echo>, Generator::from_rng_09::<Echo>].map(first), [6407; 2]);
        assert_eq!([Generator::from_rng32_06::<Echo>, Generator::from_rng32_09::<Echo>].map(first), [3207; 2]);
    }
}
