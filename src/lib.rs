//! Reference implementations of the first programming systems, on emulators of their own machines.
//!
//! Read a [`Program`] in some [`Language`], run it on either [`Engine`], and look at its page and
//! [`Outcome`]. Each [`Diagnostic`] cites a [`Clause`] of the specification.
//!
//! ```
//! use incunabula::{Ending, Language, Options, Program, Source};
//!
//! let source = Source::new("root.lz", "x = F^1(2), PRINT x. STOP");
//! let options = Options::default();
//! let program = Program::read(Language::LaningZierler, vec![source], &options)?;
//!
//! let mut page = Vec::new();
//! let outcome = program.run(&options, &mut page)?;
//! assert_eq!(outcome.ending, Ending::Stop);
//! assert!(String::from_utf8(page)?.starts_with("\nx=+.1414213"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! What these pages show keeps working in every later release. The hidden modules serve this
//! package's own program, tests and fuzz targets, and may change at any time.

#![forbid(unsafe_code)]

mod api;
#[doc(hidden)]
pub mod compile;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod media;
#[doc(hidden)]
pub mod registry;
#[doc(hidden)]
#[path = "../spec/mod.rs"]
pub mod spec;
#[doc(hidden)]
pub mod suite;

pub use api::diagnostic::{Diagnostic, Error};
pub use api::program::{Compiled, Engine, Options, Outcome, Program};
pub use api::source::Source;
#[doc(hidden)]
pub use api::verify::Verdict;
pub use registry::Language;
pub use spec::clause::Clause;
pub use spec::laning_zierler::check::Edition;
pub use spec::lgp30::word::Console;
pub use spec::run::{Cause, Ending};
