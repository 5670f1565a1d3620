//! The `prng-bench` command.

fn main() -> std::process::ExitCode {
    prng_bench::cli::main()
}
