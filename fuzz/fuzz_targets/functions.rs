#![no_main]

use colorfull::Notation;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for notation in [Notation::Ufo, Notation::FeynCalc, Notation::Form, Notation::FormCalc]
        .map(Some)
        .into_iter()
        .chain([None])
    {
        colorfull_fuzz::contract_and_print(bytes, notation);
    }
});
