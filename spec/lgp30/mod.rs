//! The LGP-30: its words, codes and orders, and what one order does. `README.md` has the clauses.
//!
//! Imports nothing but `spec/`.

pub mod flexowriter;
pub mod in_out;
pub mod orders;
pub mod semantics;
pub mod word;
