//! NumPy's array files. tests/python has files that NumPy itself wrote.

use colorfull::text::read_amplitudes;
use colorfull::{Complex64, Matrix};

/// An array whose doubles are 0, 1, 2, … as they are stored.
fn array(number: &str, order: &str, shape: &str, doubles: u32, padding: usize) -> Vec<u8> {
    let header =
        format!("{{'descr': '{number}', 'fortran_order': {order}, 'shape': ({shape}), }}{:padding$}\n", "");
    let data = Vec::from_iter((0..doubles).flat_map(|k| f64::from(k).to_le_bytes()));
    [b"\x93NUMPY\x02\x00", &(header.len() as u32).to_le_bytes()[..], header.as_bytes(), &data].concat()
}

fn read(bytes: &[u8], size: usize) -> Result<Matrix<Complex64>, String> {
    read_amplitudes(bytes.into(), size).map_err(|error| error.to_string())
}

#[test]
fn leading_dimensions_become_rows() {
    let z = |k: f64| Complex64::new(2.0 * k, 2.0 * k + 1.0);
    let rows = read(&array("<c16", "False", "3, 2, 2", 24, 5000), 2).unwrap();
    assert_eq!((rows.row_count(), rows.row(3)), (6, &[z(6.0), z(7.0)][..]));
    let rows = read(&array("<c16", "True", "3, 2, 2", 24, 0), 2).unwrap();
    assert_eq!((rows.row_count(), rows.row(3)), (6, &[z(4.0), z(10.0)][..]));
    let parts = read(&array("<f8", "False", "2, 1, 3, 2", 12, 0), 3).unwrap();
    assert_eq!((parts.row_count(), parts.row(1)), (2, &[z(3.0), z(4.0), z(5.0)][..]));
    assert!(read(&array("<c16", "False", "3, 2, 2", 24, 0), 4).unwrap_err().contains("6 rows of 2 complex"));
    assert!(read(&array("<f8", "False", "3, 2, 2", 12, 0), 2).unwrap_err().contains("save complex numbers"));
}

#[test]
fn arrays_in_one_file_follow_each_other() {
    let both = [array("<f8", "False", "3,", 3, 0), array("<c16", "False", "2, 3", 12, 0)].concat();
    let rows = read(&both, 3).unwrap();
    assert_eq!((rows.row_count(), rows[(0, 2)], rows[(2, 2)]), (3, 2.0.into(), Complex64::new(10.0, 11.0)));
    assert!(read(&both[..both.len() - 1], 3).unwrap_err().contains("array 2: the file is cut off"));
    assert!(
        read(&[&both[..], b"more"].concat(), 3).unwrap_err().contains("array 3: the .npy header is damaged")
    );
}

#[test]
fn damaged_headers_are_refused() {
    for (number, order, shape, words) in [
        ("<U3", "False", "3,", "the type '<U3'"),
        ("<f8", "Maybe", "3,", "damaged"),
        ("<f8", "False", "-3,", "damaged"),
        ("<f8", "False", "4294967296, 4294967296, 3", "damaged"),
        ("<f8", "False", "1000000000000, 3", "cut off"),
        ("<f8", "False", "0, 3", "no numbers"),
        ("<f8", "False", "(3,),", "damaged"),
        ("<f8", "False", "", "a single number"),
    ] {
        let message = read(&array(number, order, shape, 3, 0), 3).unwrap_err();
        assert!(message.contains(words), "{message}");
    }
    for cut_off in [&b"\x93NUMPY"[..], b"\x93NUMPY\x02\x00\xff\xff\xff\xff{"] {
        assert!(read(cut_off, 3).unwrap_err().contains("damaged"));
    }
}
