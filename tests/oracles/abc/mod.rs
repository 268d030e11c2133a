//! ABC's functions and printing.

mod functions;
mod printing;
