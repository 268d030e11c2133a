//! What each language and machine means: clauses, grammars and deliberately simple semantics.
//!
//! Nothing here imports from outside `spec/`. `tests/structure.rs` enforces that.

pub mod abc;
pub mod act3;
pub mod clause;
pub mod fault;
pub mod g15;
pub mod ibm704;
pub mod intercom;
pub mod laning_zierler;
pub mod lgp30;
pub mod neliac;
pub mod run;
pub mod sap;
pub mod share;
pub mod whirlwind;
