#![no_main]

use colorfull::{Basis, Operator, Request};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let (Ok(operator), Ok(basis)) = (text.parse::<Operator>(), Basis::trace(1, 2, None)) {
        drop(basis.operator(&operator, &Request::default()).and_then(|rows| rows.to_complex()));
    }
});
