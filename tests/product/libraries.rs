//! Generators in shared libraries.

use crate::Shell;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn compile(shell: &Shell, source: &str) {
    shell.write("g.c", source);
    shell.run(&format!("rm -f g.so; cc -O1 -shared -fPIC -I'{ROOT}/include' g.c -o g.so"));
}

fn example() -> String {
    std::fs::read_to_string(format!("{ROOT}/examples/library.c")).unwrap()
}

/// A plugin that counts up from its seed, written from the layout of the interface.
fn plugin(bits: u32, state: &str) -> String {
    format!(
        r#"#include <stdint.h>
        #include <stddef.h>
        struct caller {{ uint32_t (*seed32)(void); uint64_t (*seed64)(void); const char *(*param)(void);
            void *(*malloc)(size_t); void (*free)(void *); int (*printf)(const char *, ...); }};
        struct info {{ const char *name, *text; unsigned bits; void *create, *free, *next, *rest[3]; }};
        static void *create(void *info, struct caller *caller) {{
            uint64_t *state = caller->malloc(8);
            caller->printf("chatter %d\n", 1);
            *state = *caller->param() ? *caller->param() : caller->seed32();
            return {state};
        }}
        static void release(void *state, void *info, struct caller *caller) {{ caller->free(state); }}
        static uint64_t next(uint64_t *state) {{ return (*state)++; }}
        int gen_getinfo(struct info *info, struct caller *caller) {{
            *info = (struct info){{"counter", "", {bits}, create, release, next}};
            return 1;
        }}"#
    )
}

#[test]
fn the_example_runs_with_its_streams_and_one_that_ignores_them_has_none() {
    let shell = Shell::new();
    let skipped = |source: &str| {
        compile(&shell, source);
        let found = shell.json("prng-bench gate --gen lib:g.so --suite neighbours")["generators"][0].take();
        found["notes"].to_string().contains("no parallel streams")
    };
    assert!(!skipped(&example()));
    assert!(skipped(&example().replace("{seed, stream,", "{seed, 0,")));
}

#[test]
fn a_smokerand_plugin_gets_its_seed_and_its_parameter_and_prints_nothing() {
    let shell = Shell::new();
    compile(&shell, &plugin(64, "state"));
    assert_eq!(shell.run("prng-bench emit --gen lib:./g.so:param=A --count 2 --format text"), "65\n66\n");
    let first = |seed| shell.run(&format!("prng-bench emit --gen lib:./g.so --seed {seed} --count 1 --format text"));
    assert!(first(1) == first(1) && first(1) != first(2));
    assert!(shell.exits(1, "prng-bench gate --gen lib:./g.so --fail-fast").0.contains("only count up"));
}

#[test]
fn a_missing_symbol_a_wrong_width_and_a_null_state_are_named() {
    let shell = Shell::new();
    for (source, words) in [
        ("int other;".into(), "exports neither"),
        (example().replace("prng_bench_free", "forgotten"), "lacks the function `prng_bench_free`"),
        (example().replace("return 64", "return 65"), "a width of 65 bits; expected 8 to 64"),
        (example().replace("return 64", "return 32"), "states a width of 32 bits, but gave"),
        (example().replace("if (!state)", "if (state)"), "null state for the seed 1"),
        (example().replace("if (!state)", "if (seed > 1)"), "null state for the seed"),
        (plugin(48, "state"), "a width of 48 bits; expected 32 or 64"),
        (plugin(32, "0"), "null state"),
    ] {
        compile(&shell, &source);
        shell.refuses(2, "prng-bench gate --gen lib:./g.so --test n-block:numbers=1e6", words);
    }
    shell.refuses(2, "prng-bench gate --gen lib:g.c", "cannot load the library");
}

#[test]
fn a_library_that_exits_crashes_or_hangs_gives_no_verdict_and_never_the_code_0() {
    let shell = Shell::new();
    let mishaps = [
        ("exit(0)", 2, "ended the process"),
        ("*(volatile int *)0 = 1", 2, "crashed"),
        ("abort()", 2, "crashed"),
        ("pause()", 3, "--timeout"),
    ];
    for (mishap, code, words) in mishaps {
        // Once while it is loaded, and once on the run's threads.
        for calls in [0, 200] {
            let faulty = example().replace("prng_bench_fill", "sound_fill");
            let fill = format!(
                "static _Atomic int calls; if (calls++ >= {calls}) {mishap}; sound_fill(state, numbers, count);"
            );
            compile(
                &shell,
                &format!(
                    "#include <unistd.h>\n{faulty}\nvoid prng_bench_fill(void *state, uint64_t *numbers, size_t count) {{ {fill} }}"
                ),
            );
            shell.refuses(code, "prng-bench gate --gen lib:g.so --timeout 2s --threads 4", words);
        }
    }
}
