#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    colorfull_fuzz::read_and_print::<Vec<f64>>(bytes);
    colorfull_fuzz::read_and_print::<Vec<colorfull::classic::Polynomial>>(bytes);
    colorfull_fuzz::read_and_print::<colorfull::Matrix<f64>>(bytes);
    colorfull_fuzz::read_and_print::<colorfull::Matrix<colorfull::classic::Polynomial>>(bytes);
});
