//! What went wrong in a simulation.

use crate::battery::finding::Symptom;

/// `measured` is the name of the statistic.
pub(super) fn sentence(symptom: Symptom, measured: &str) -> String {
    match symptom {
        Symptom::Quantity(error) => format!("the {} comes out {}", measured.replace('-', " "), off_by(error)),
        Symptom::WalkCount(error) => format!("the number of walks comes out {}", off_by(error)),
        Symptom::BondChance => "the chance of adding a bond depends on how the cluster has grown".into(),
        Symptom::StepChance => "the chance of accepting a step depends on the length of the walk".into(),
        Symptom::StopChance => "the chance that a walk stops depends on its length".into(),
        Symptom::SpinDirection => "spins prefer one direction, though the model is symmetric".into(),
        Symptom::Quadrant { steps } => format!("walks of {steps} steps end in one quadrant too often"),
        Symptom::HullExit { side, is_top } => {
            format!(
                "hulls reach the {} of a square of side {side} too often",
                if is_top { "top" } else { "right side" }
            )
        }
        Symptom::BlockMean { length, is_above } => {
            format!("means of {length} numbers lie {} 1/2 too often", if is_above { "above" } else { "below" })
        }
        Symptom::OnesAfterOnes => "the count of ones in a number depends on the numbers before it".into(),
        Symptom::UnevenByte(byte) => format!("byte {byte} from the top is not uniform"),
        Symptom::ByteAfterByte(byte) => {
            format!("byte {byte} from the top depends on the same byte of the number before")
        }
    }
}

/// As in "3.5% too low".
fn off_by(share: f64) -> String {
    let percent = 100.0 * share.abs();
    let decimals = (1.0 - percent.log10().floor()).clamp(0.0, 9.0) as usize;
    format!("{percent:.decimals$}% too {}", if share < 0.0 { "low" } else { "high" })
}
