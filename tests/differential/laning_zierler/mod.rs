//! Laning and Zierler's language on its two engines.

mod arithmetic;
mod limits;
mod programs;
