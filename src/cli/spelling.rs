//! Words as a shell takes them: the library's settings as flags, and quoting.

use crate::front::Front;
use crate::setting::{Proposal, Setting};

/// The front of the command line.
pub(super) struct Flags;

impl Front for Flags {
    fn name(&self, setting: Setting) -> String {
        format!("--{}", setting.keyword().replace('_', "-"))
    }

    fn write(&self, proposal: &Proposal) -> String {
        let flag = |(setting, value): &(Setting, String)| format!("{} {}", self.name(*setting), shell_line([&**value]));
        proposal.0.iter().map(flag).collect::<Vec<String>>().join(" ")
    }

    fn command(&self, name: &str) -> String {
        format!("`prng-bench {name}`")
    }
}

/// Joins words so that a POSIX shell reads each back as it is.
pub(super) fn shell_line<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let plain =
        |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./:=,+@".contains(c));
    let quoted = |word: &str| if plain(word) { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) };
    words.into_iter().map(quoted).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_front_writes_a_proposal_as_its_users_would() {
        let proposal = Setting::Column.to("first `try`").and(Setting::Bits, 32);
        assert_eq!(Flags.write(&proposal), "--column 'first `try`' --bits 32");
        assert_eq!(crate::front::Keywords.write(&proposal), "`column=\"first `try`\", bits=32`");
    }
}
