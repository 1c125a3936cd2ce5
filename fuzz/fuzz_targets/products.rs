#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    colorfull_fuzz::contract_and_print(bytes, Some(colorfull::Notation::ColorFull));
    colorfull_fuzz::compare_with_doubles(bytes);
});
