//! Any bytes are either a program, or are refused with a place and a clause that exists.

#![no_main]

#[path = "../front_end.rs"]
mod front_end;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| front_end::check(incunabula::Language::Intercom, bytes));
