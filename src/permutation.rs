//! Orderings of the letters 0, 1, 2, …, and their ranks.

/// The most letters whose orderings fit in memory.
pub(crate) const MAX_LETTERS: usize = 11;

/// An ordering, followed by letters that mean nothing.
pub(crate) type Word = [u8; 20];

pub(crate) fn factorial(n: usize) -> usize {
    (1..=n).product()
}

#[inline]
pub(crate) fn lexicographic_rank(word: &[u8]) -> usize {
    let mut unused = (1_u32 << word.len()) - 1;
    word.iter().zip((1..=word.len()).rev()).fold(0, |rank, (&letter, left)| {
        unused ^= 1 << letter;
        rank * left + (unused & ((1 << letter) - 1)).count_ones() as usize
    })
}

/// The inverse of [`lexicographic_rank`].
pub(crate) fn lexicographic(mut rank: usize, letters: usize) -> Word {
    let (mut word, mut later): (Word, _) = (std::array::from_fn(|at| at as u8), factorial(letters));
    for at in 0..letters {
        later /= letters - at;
        word[at..=at + rank / later].rotate_right(1);
        rank %= later;
    }
    word
}

/// Calls `visit` with each ordering and its rank, in lexicographic order.
#[inline]
pub(crate) fn for_each_ordering(letters: usize, mut visit: impl FnMut(usize, &[u8])) {
    let word = &mut lexicographic(0, letters)[..letters];
    for rank in 0..factorial(letters) {
        visit(rank, word);
        let Some(rise) = word.windows(2).rposition(|pair| pair[0] < pair[1]) else { return };
        let next = word.iter().rposition(|&letter| letter > word[rise]).unwrap_or(rise);
        word.swap(rise, next);
        word[rise + 1..].reverse();
    }
}

/// The rank by where each letter stands among the smaller ones, the largest letter counting most. The orderings
/// that differ only in the first few letters are adjacent, as the Fourier transform wants them.
#[inline]
pub(crate) fn insertion_rank(word: &[u8]) -> usize {
    const FACTORIALS: [usize; 16] = {
        let (mut table, mut n) = ([1; 16], 1);
        while n < 16 {
            table[n] = table[n - 1] * n;
            n += 1;
        }
        table
    };
    // Four bits for each letter count the smaller ones so far.
    let (mut smaller, mut rank) = (0_u64, 0);
    for letter in word.iter().map(|&letter| usize::from(letter) % 16) {
        rank += (smaller >> (4 * letter) & 15) as usize * FACTORIALS[letter];
        smaller += 0x1111_1111_1111_1110 << (4 * letter);
    }
    rank
}

/// The ordering in which a letter and the next one have changed places.
pub(crate) fn with_next_letter_swapped(word: Word, letter: usize) -> Word {
    word.map(|other| other + u8::from(other == letter as u8) - u8::from(other == letter as u8 + 1))
}
