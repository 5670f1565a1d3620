//! Usage, its errors, and the commands that run no suite.

use crate::Shell;

#[test]
fn an_unknown_name_gets_the_nearest_one() {
    let shell = Shell::new();
    for (flags, nearest) in [
        ("--gen r205", "r250"),
        ("--gen r250 --suite clustre", "cluster"),
        ("--gen r250 --test wolf", "wolff"),
        ("--gen r250 --test wolff:sied=8", "side"),
        ("--gen lfg:add:13:33:alhpa=3", "alpha"),
    ] {
        shell.refuses(2, &format!("prng-bench run {flags}"), &format!("did you mean `{nearest}`?"));
    }
}

#[test]
fn a_bad_suite_value_gets_its_line() {
    let shell = Shell::new();
    for (last, words) in [
        ("side = 1", "`side` is `1`"),
        ("side = \"8\"", "`side` is the text \"8\""),
        ("sides = 8", "unknown key `sides`; did you mean `side`?"),
        ("side = ", "this is not TOML"),
    ] {
        shell.write("my.toml", format!("version = 1\n\n[[test]]\nname = \"wolff\"\n{last}\n"));
        shell.refuses(2, "prng-bench run --gen r250 --suite my.toml", &format!("my.toml, line 5: {words}"));
    }
}

#[test]
fn what_cannot_work_is_refused_with_the_reason() {
    let shell = Shell::new();
    for (line, words) in [
        ("emit --gen lfg:add:13:33:alpha=2", "is even"),
        ("emit --gen lfg:add:0:33", "lag of 0"),
        ("emit --gen lfg:xor:33:33", "given twice"),
        ("run --gen r250 --scale 1e-6", "give --scale"),
        ("run --gen r250 --scale 1e30", "the limit is 2^50"),
        ("run --gen all --scale 1000 --out no/such/folder.json", "cannot write"),
        ("run --gen r250 --out results.doc", "gives no format"),
        ("gate --gen all", "takes one"),
        ("run --gen pcg64 --test differences:seeds=first-outputs:numbers=3e9", "use up the 2^31 small seeds"),
        ("run --gen lcg:a=2:m=1048577 --test bit-frequency:numbers=1e12", "the range 1048577 is no power of two"),
        ("entropy --gen pcg64 --macrostates 2 --input-bias 0.9", "no known rule"),
    ] {
        shell.refuses(2, &format!("prng-bench {line}"), words);
    }
}

#[test]
fn emit_gives_the_originals_outputs_and_stops_quietly() {
    let shell = Shell::new();
    assert_eq!(shell.run("prng-bench emit --gen mt19937 --count 10000 --format text | tail -n 1"), "4123659995\n");
    assert_eq!(shell.exits(0, "(prng-bench emit --gen r250; echo $? >&2) | head -c 1 >/dev/null").1, "0\n");
}

#[test]
fn entropy_answers_the_designers_questions() {
    let shell = Shell::new();
    let answer = shell.json("prng-bench entropy --gen lfg:add:24:55 --input-bias 0.975");
    assert!(
        answer["h"] == 1.0 && answer["method"] == "exact" && answer["entropy_by_macrostates"][7]["macrostates"] == 256
    );
    assert!((answer["bias"]["output_gamma"].as_f64().unwrap() - 0.999908).abs() < 1e-6);
    let multiplier = answer["smallest_multiplier"].as_u64().unwrap();
    let deficit = |alpha| {
        shell.json(&format!("prng-bench entropy --gen lfg:add:24:55:alpha={alpha}"))["deficit"].as_f64().unwrap()
    };
    assert!(deficit(multiplier) <= 0.04 && deficit(multiplier - 2) > 0.04);
    assert!(shell.run("prng-bench entropy --gen model:6:-9 --macrostates 16").contains("3.6599169"));
}

#[test]
fn every_command_has_examples_and_completes() {
    let shell = Shell::new();
    let completions = shell.run("prng-bench completions bash");
    for name in "run gate check entropy identify list emit report merge slurm calibrate paper completions".split(' ') {
        assert!(
            shell.run(&format!("prng-bench {name} --help")).contains("Examples:") && completions.contains(name),
            "{name}"
        );
    }
    assert!(shell.run("prng-bench list").lines().all(|line| line.len() <= 100));
}

#[test]
fn paper_writes_its_page_with_every_plot_and_its_data() {
    let shell = Shell::new();
    shell.run("prng-bench paper --scale 0.0001 --out here");
    let page = shell.read("here/README.md");
    let stems: Vec<&str> = page.split("](./").skip(1).map(|link| link.split_once(".svg)").unwrap().0).collect();
    assert_eq!(stems.len(), 15);
    for stem in stems {
        assert!(
            shell.read(&format!("here/{stem}.svg")).contains("</svg>")
                && shell.read(&format!("here/{stem}.csv")).lines().count() > 4
        );
    }
    assert!(page.contains("unresolved") && !page.contains("NaN"), "{page}");
}

#[test]
fn the_name_of_a_function_gives_its_generator_and_says_which_library_is_meant() {
    let shell = Shell::new();
    let first = |name: &str| shell.exits(0, &format!("prng-bench emit --gen {name} --count 3 --format text"));
    for (function, generator, library) in
        [("rand", "glibc", "glibc"), ("random", "glibc", "glibc"), ("random_number", "xoshiro256ss", "gfortran")]
    {
        let (numbers, note) = first(function);
        assert!(numbers == first(generator).0 && note.contains(library), "{note}");
    }
    assert!(shell.run("prng-bench run --gen rand --test differences:numbers=65536").contains("C's rand() in glibc"));
    // A file of that name was read before the name meant anything else.
    shell.run("prng-bench emit --gen chacha8 --count 100000 > random");
    assert_eq!(first("random").0, first("chacha8").0);
}

#[test]
fn a_generator_that_hides_bits_of_its_state_still_has_its_rule() {
    let shell = Shell::new();
    let [java, drand48] = ["java", "drand48"].map(|name| shell.json(&format!("prng-bench entropy --gen {name}")));
    assert_eq!(java["rule"]["op"], "lcg");
    assert_eq!([&java["h"], &java["forecast"]], [&drand48["h"], &drand48["forecast"]]);
}
