use super::*;

fn run(command: &str, input: &Input) -> Result<Contents> {
    drain(outside(&format!("exec:{command}"), input).open(0)?)
}

#[test]
fn each_stream_gets_its_seed_and_the_layout_of_the_first() {
    let source = outside("exec:echo seed {seed}; yes {seed}", &Input::default());
    assert!(source.is_seedable());
    let first = |reader: Result<Reader>| {
        let mut numbers = [0; 2];
        assert_eq!(reader.unwrap().read(&mut numbers), Ok(2));
        numbers
    };
    assert_eq!(first(source.reopen(1000, Range::U32)), [1000; 2]);
    assert_eq!(first(source.open(2000)), [2000; 2]);
    assert_eq!(first(source.reopen(3000, Range::U32)), [3000; 2]);
}

#[test]
fn a_reopened_stream_waits_for_no_more_than_is_asked() {
    let source = outside("exec:cat tests/streams/dieharder-r250.bin; sleep {seed}", &Input::default());
    let range = source.open(0).unwrap().range();
    let mut numbers = [0; 2];
    assert_eq!(source.reopen(600, range).unwrap().read(&mut numbers), Ok(2));
    assert_eq!(numbers, [985332332, 2548108996]);
}

#[test]
fn a_command_that_dies_is_reported_with_its_status_and_last_lines() {
    let death = |command| run(command, &Input::default());
    let ending = "status 3; its last error lines:\n  99996\n  99997\n  99998\n  99999\n  100000";
    assert_refused(death("seq 100000 >&2; exit 3"), ending);
    assert_refused(death("seq 100000; echo out of memory >&2; kill -s KILL $$"), "signal 9; its last error lines");
    assert_refused(death("./no-such-program"), "status 127");
}

#[test]
fn a_command_that_is_silent_or_stalls_is_incomplete() {
    let impatient = Input { timeout: Some(Duration::from_millis(10)), ..Input::default() };
    for (command, input, words) in [
        ("echo usage >&2", &Input::default(), "standard output; its last error lines:\n  usage"),
        ("sleep 600", &impatient, "raise `timeout=`"),
        ("yes >&2", &impatient, "raise `timeout=`"),
    ] {
        let outcome = run(command, input);
        assert!(
            matches!(&outcome, Err(fault) if fault.is_incomplete && fault.to_string().contains(words)),
            "{outcome:?}"
        );
    }
}

#[test]
fn words_may_be_split_between_writes() {
    let contents = run("dd if=tests/streams/dieharder-r250.bin bs=7", &Input::default()).unwrap();
    assert_eq!(contents.numbers, detected(sample("dieharder-r250.bin")).numbers);
}

#[test]
fn a_long_dieharder_pipe_has_the_length_in_its_header() {
    let source = outside("exec:printf 'type: d\\ncount: 900000\\nnumbit: 32\\n'; seq 900000", &Input::default());
    assert_eq!(source.open(0).unwrap().length(), Some(900_000));
}
