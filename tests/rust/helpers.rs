//! Small private parts, whose cases would be laborious to reach from outside.

use colorfull::internals;

#[test]
fn sizes_have_units() {
    let sizes =
        [("2", 2e9), ("2G", 2e9), ("0.5 gb", 5e8), ("1e-1", 1e8), ("500M", 5e8), ("1MiB", 1_048_576.0)];
    sizes.into_iter().for_each(|(text, size)| assert_eq!(internals::bytes(text), Some(size), "{text}"));
    for text in ["lots", "G", "-2", "0", "nan", "inf", "2,5", "2X", "2GiBs", "1e999"] {
        assert_eq!(internals::bytes(text), None, "{text}");
    }
}

#[test]
fn openmp_lists_count_from_the_outside() {
    assert_eq!(["4", "4, 2", "4,x"].map(internals::outermost_threads), [Some(4), Some(4), None]);
}

#[test]
fn general_digits_are_those_of_printf() {
    let cases = [
        (0.0, "0"),
        (1.0 / 3.0, "0.333333"),
        (-2.5, "-2.5"),
        (1e-4, "0.0001"),
        (1e-5, "1e-05"),
        (100_000.0, "100000"),
        (999_999.5, "1e+06"),
        (1.234_567e120, "1.23457e+120"),
    ];
    for (number, expected) in cases {
        assert_eq!(internals::six_digits(number), expected);
    }
}

#[cfg(feature = "bridge")]
#[test]
fn a_panic_becomes_an_error() {
    let outcome = internals::guard(|| panic!("index {} is out of range", 7));
    assert!(outcome.unwrap_err().to_string().ends_with("index 7 is out of range"));
}
