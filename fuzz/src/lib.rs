//! What the fuzz targets check, beyond that nothing crashes or hangs.

use colorfull::text::{self, Format};

/// Whatever can be read must be printed as text that can be read again, and that then stays the same.
/// Reading strictly may refuse more, but never gives another value.
pub fn read_and_print<T: Format>(bytes: &[u8]) {
    let strict = T::from_text_strictly(bytes).map(|value| value.to_text());
    let value = match T::from_text(bytes) {
        Ok(value) => value,
        Err(error) => return assert!(strict.is_err(), "only the lenient reading fails: {error}"),
    };
    assert!(strict.is_err() || strict.is_ok_and(|strict| strict == value.to_text()));
    let again = |text: &str| match T::from_text(text) {
        Ok(value) => Some(value.to_text()),
        // A product may have reached a power that is too high to be written as an exponent.
        Err(error) if error.to_string().contains("is beyond the limit of") => None,
        Err(error) => panic!("{text} cannot be read back: {error}"),
    };
    // A sign can take two rounds to move from a coefficient's number to its integer.
    if let Some(settled) = again(&value.to_text()).and_then(|text| again(&text)) {
        assert_eq!(again(&settled), Some(settled));
    }
}

/// An amplitude table has whole rows of finite numbers.
pub fn read_table(bytes: &[u8]) {
    for size in [1, 2, 3] {
        if let Ok(table) = text::amplitudes_from_bytes(bytes, "table".as_ref(), size) {
            assert!(table.row_count() > 0 && table.column_count() == size);
            assert!(table.entries().iter().all(|entry| entry.is_finite()));
        }
    }
}
