//! Reading and writing the user's files.

use super::{Failure, usage};
use incunabula::Source;
use incunabula::media::text::LONGEST_TEXT;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// TXT-6. It is more than a reel could hold, and keeps a wrong file from filling memory.
const LARGEST_IMAGE: usize = 64 << 20;

/// `-` is standard input.
pub fn read(path: &Path) -> Result<Source, Failure> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
    let mut bytes = Vec::new();
    let file =
        if is_stdin { Ok(Box::new(io::stdin()) as Box<dyn Read>) } else { File::open(path).map(|f| Box::new(f) as _) };
    let (most, limit) = match extension(path).as_str() {
        "p7b" | "tap" | "cbn" | "bcd" | "bin" => (LARGEST_IMAGE, "64 MiB, the limit of an image"),
        _ => (LONGEST_TEXT, "20 million bytes, the limit of all but the 704's binary tapes and decks"),
    };
    match file.and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes)) {
        Ok(size) if size > most => Err(Failure::File(format!("{name} is larger than {limit} (TXT-6)"))),
        Ok(_) => Ok(Source::from_bytes(name, &bytes)),
        Err(error) => Err(Failure::File(format!("cannot read {name}: {error}"))),
    }
}

/// In lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether two names are of one file, which need not exist yet.
pub fn same(a: &Path, b: &Path) -> bool {
    let full = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    a == b || full(a).is_some_and(|a| Some(a) == full(b))
}

/// Refuses to write over a file that the same command reads.
pub fn protect<'a>(output: Option<&PathBuf>, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Failure> {
    let Some(output) = output.and_then(|path| path.canonicalize().ok()) else { return Ok(()) };
    // Standard input may have been redirected from a file.
    let file = |input: &PathBuf| if input.as_os_str() == "-" { "/dev/stdin".into() } else { input.clone() };
    match inputs.into_iter().find(|input| file(input).canonicalize().is_ok_and(|input| input == output)) {
        Some(input) if input.as_os_str() == "-" && !output.is_file() => Ok(()),
        Some(input) if input.as_os_str() == "-" => {
            Err(usage(format!("{} is standard input, and would be overwritten", output.display())))
        }
        Some(input) => Err(usage(format!("{} is an input, and would be overwritten", input.display()))),
        None => Ok(()),
    }
}

/// An existing file is replaced whole or not at all. `-` is standard output.
pub fn write(path: &Path, text: impl AsRef<[u8]>) -> Result<(), Failure> {
    if path == Path::new("-") {
        return print(text);
    }
    let replace = || match fs::metadata(path) {
        Ok(old) if old.is_file() && !old.permissions().readonly() => {
            let target = path.canonicalize()?;
            let mut new = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
            new.write_all(text.as_ref())?;
            new.as_file().set_permissions(old.permissions())?;
            new.persist(target).map(drop).map_err(|failure| failure.error)
        }
        _ => fs::write(path, &text),
    };
    replace().map_err(|error| Failure::File(format!("cannot write {}: {error}", path.display())))
}

pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_ref())?;
    Ok(stdout.flush()?)
}
