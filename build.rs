//! Compiles the library that `audit` preloads, so that the product can carry it inside.

use std::env;
use std::path::PathBuf;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=watcher");
    let variable = |name: &str| env::var(name).unwrap_or_default();
    let library = PathBuf::from(variable("OUT_DIR")).join("watcher.so");
    let is_served = variable("TARGET").contains("linux-gnu") && variable("CARGO_CFG_TARGET_POINTER_WIDTH") == "64";
    if !is_served || env::var_os("CARGO_FEATURE_CLI").is_none() {
        // An empty file tells `audit` that it cannot watch.
        return std::fs::write(library, []).expect("the build folder is writable");
    }
    let mut rustc = Command::new(variable("RUSTC"));
    rustc.args(["watcher/lib.rs", "--crate-name=watcher", "--crate-type=cdylib", "--edition=2024"]);
    rustc.args(["-Copt-level=3", "-Cpanic=abort", "-Clto", "-Cstrip=symbols", "--target", &variable("TARGET")]);
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    let status = rustc.arg("-o").arg(library).status().expect("cargo names its compiler");
    assert!(status.success(), "the watcher in watcher/ did not compile");
}
