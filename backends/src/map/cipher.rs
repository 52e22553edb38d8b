//! The hash function for MPQ file names and the cipher for MPQ tables. The MPQ library does not
//! export its own.

use std::sync::LazyLock;

/// What a hash is used for. Each type has its own row of [`CRYPT_TABLE`].
#[derive(Clone, Copy)]
pub(super) enum HashType {
    Slot,
    NameA,
    NameB,
    Key,
}

const CIPHER_ROW: usize = 4;
const INITIAL_SEED: u32 = 0xEEEE_EEEE;

/// The format's fixed table of pseudorandom numbers, which is generated column by column.
static CRYPT_TABLE: LazyLock<[[u32; 256]; 5]> = LazyLock::new(|| {
    let (mut rows, mut state) = ([[0; 256]; 5], 0x10_0001_u32);
    let mut next_random = || {
        state = (state * 125 + 3) % 0x2A_AAAB;
        state & 0xFFFF
    };
    for column in 0..256 {
        rows.iter_mut().for_each(|row| row[column] = (next_random() << 16) | next_random());
    }
    rows
});

/// `name` must use backslashes as separators.
pub(super) fn hash(name: &str, hash_type: HashType) -> u32 {
    let (mut hash, mut seed) = (0x7FED_7FED_u32, INITIAL_SEED);
    for byte in name.bytes().map(|it| it.to_ascii_uppercase()) {
        hash = CRYPT_TABLE[hash_type as usize][usize::from(byte)] ^ hash.wrapping_add(seed);
        seed = next_seed(seed, hash.wrapping_add(byte.into()));
    }
    hash
}

/// Encrypts a table with the key that is derived from its `name`.
pub(super) fn encrypt(name: &str, words: impl Iterator<Item = u32>) -> impl Iterator<Item = u8> {
    let (mut key, mut seed) = (hash(name, HashType::Key), INITIAL_SEED);
    words.flat_map(move |word| {
        seed = seed.wrapping_add(CRYPT_TABLE[CIPHER_ROW][key as usize % 256]);
        let encrypted = word ^ key.wrapping_add(seed);
        (key, seed) = ((!key << 21).wrapping_add(0x1111_1111) | (key >> 11), next_seed(seed, word));
        encrypted.to_le_bytes()
    })
}

fn next_seed(seed: u32, input: u32) -> u32 {
    seed.wrapping_mul(33).wrapping_add(input).wrapping_add(3)
}
