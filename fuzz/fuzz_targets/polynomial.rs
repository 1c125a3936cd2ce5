#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    colorfull_fuzz::read_and_print::<colorfull::classic::Monomial>(bytes);
    colorfull_fuzz::read_and_print::<colorfull::classic::Polynomial>(bytes);
});
