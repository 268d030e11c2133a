//! The compilers, each with its run-time library as source text.
//!
//! Imports the assemblers, and all of `spec` but its semantics.

pub mod abc;
pub mod act3;
pub mod intercom;
pub mod laning_zierler;
pub mod neliac;
pub mod sap;
mod share;
