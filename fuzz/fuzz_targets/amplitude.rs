#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    colorfull_fuzz::read_and_print::<colorfull::QuarkLine>(bytes);
    colorfull_fuzz::read_and_print::<colorfull::Structure>(bytes);
    colorfull_fuzz::read_and_print::<colorfull::Amplitude>(bytes);
});
