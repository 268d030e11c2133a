//! ACT III on its two engines.

mod package;
mod programs;
