//! ABC on its two engines.

mod library;
mod programs;
