//! Each fast or compiled thing against its simple definition, on seeded random inputs.

#[path = "../support/generate.rs"]
mod generate;
#[path = "../support/mod.rs"]
mod support;

mod arithmetic;
mod limits;
mod orders;
mod programs;
