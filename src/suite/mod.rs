//! The conformance cases as other implementations meet them: as files, flags and an expected page.
//!
//! Imports `spec`'s clauses, and the public interface.

pub mod case;
pub mod figures;
pub mod task;
