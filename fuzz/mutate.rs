//! Gives the fuzzer whole programs to work on. Left alone, it starts from nothing and lets its inputs grow only when
//! it finds no new path, so in five minutes they do not pass a few dozen bytes.

/// How many choices a generator is given. There may be one more, since a target can choose by the length.
const CHOICES: usize = 1500;

/// Mutates as usual, but one time in 32 starts anew from what `fresh` makes of random choices. Gives the new size.
pub fn or_renew(data: &mut [u8], size: usize, max_size: usize, seed: u32, fresh: fn(&[u8]) -> Vec<u8>) -> usize {
    let mut random = oorandom::Rand32::new(seed.into());
    if random.rand_range(0..32) > 0 {
        return libfuzzer_sys::fuzzer_mutate(data, size, max_size);
    }
    let choices = Vec::from_iter((0..CHOICES + random.rand_range(0..2) as usize).map(|_| random.rand_u32() as u8));
    let input = fresh(&choices);
    let size = input.len().min(max_size);
    data[..size].copy_from_slice(&input[..size]);
    size
}
