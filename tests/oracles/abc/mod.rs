//! ABC's functions and printing.

pub mod functions;
mod printing;
