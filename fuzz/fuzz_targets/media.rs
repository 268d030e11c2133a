//! Any bytes are refused as a tape or deck, or else come back from each format that takes them.
//! The first byte chooses the format.

#![no_main]

use incunabula::media::medium::{IMAGES, Medium};
use incunabula::media::text::decode;

const TEXTS: [(&str, &str); 4] = [("text", "whirlwind"), ("text", "lgp30"), ("text", "ibm704"), ("dck", "ibm704")];

libfuzzer_sys::fuzz_target!(|input: (u8, &[u8])| {
    let (formats, bytes) = ([&IMAGES[..], &TEXTS].concat(), input.1);
    let (format, machine) = formats[usize::from(input.0) % formats.len()];
    let medium = match Medium::read(machine, format, bytes, &decode(bytes)) {
        Ok(medium) => medium,
        Err(fault) => return assert!(!fault.message.is_empty()),
    };
    if let Err(fault) = medium.program() {
        assert!(!fault.message.is_empty());
    }
    // Cards to tape, and tape to cards, is a change of medium.
    let is_magnetic = matches!(medium, Medium::Magnetic(_));
    let is_alike = |format: &str| format != "dck" && ["p7b", "tap"].contains(&format) == is_magnetic;
    for (other, _) in formats.into_iter().filter(|other| other.1 == machine) {
        if let Ok(written) = medium.write(other)
            && is_alike(other)
            && !medium.is_empty()
        {
            let back = Medium::read(machine, other, &written, &decode(&written));
            assert_eq!(back.as_ref().ok(), Some(&medium), "{format} to {other}: {back:?}");
        }
    }
});
