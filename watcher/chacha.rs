//! ChaCha with 8 rounds (Bernstein, 2008). A test of the product holds it equal to `rand_chacha`.

/// The eight numbers of a block, under a key of which two words are not 0.
pub fn block(key: [u64; 2], counter: u64) -> [u64; 8] {
    const EXPAND_32_BYTE_K: [u64; 2] = [0x3320_646e_6170_7865, 0x6b20_6574_7962_2d32];
    let wide = [EXPAND_32_BYTE_K[0], EXPAND_32_BYTE_K[1], key[0], key[1], 0, 0, counter, 0];
    let start: [u32; 16] = std::array::from_fn(|place| (wide[place / 2] >> (place % 2 * 32)) as u32);
    let mut x = start;
    for _ in 0..4 {
        for column in 0..4 {
            quarter_round(&mut x, [column, 4 + column, 8 + column, 12 + column]);
        }
        for diagonal in 0..4 {
            quarter_round(&mut x, [diagonal, 4 + (diagonal + 1) % 4, 8 + (diagonal + 2) % 4, 12 + (diagonal + 3) % 4]);
        }
    }
    let word = |place: usize| u64::from(x[place].wrapping_add(start[place]));
    std::array::from_fn(|pair| word(2 * pair) | word(2 * pair + 1) << 32)
}

#[inline(always)]
fn quarter_round(x: &mut [u32; 16], [a, b, c, d]: [usize; 4]) {
    for (sum, term, mixed, turn) in [(a, b, d, 16), (c, d, b, 12), (a, b, d, 8), (c, d, b, 7)] {
        x[sum] = x[sum].wrapping_add(x[term]);
        x[mixed] = (x[mixed] ^ x[sum]).rotate_left(turn);
    }
}
