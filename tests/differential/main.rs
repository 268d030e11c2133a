//! Each fast or compiled thing against its simple definition, on seeded random inputs.

#[path = "../support/generate/mod.rs"]
mod generate;
#[path = "../support/mod.rs"]
mod support;

mod abc;
mod act3;
mod g15;
mod ibm704;
mod intercom;
mod laning_zierler;
mod lgp30;
mod media;
mod neliac;
mod optimisations;
mod programs;
mod whirlwind;
