#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    colorfull_fuzz::evaluate_each(bytes);
});
