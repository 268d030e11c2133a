//! `incunabula example`

use super::{Failure, Status, files, usage};
use include_dir::{Dir, File, include_dir};
use incunabula::Language;

static EXAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples");

/// List the bundled programs, or print one
#[derive(clap::Args)]
pub struct Example {
    /// A file's name, as the list has it
    name: Option<String>,
}

impl Example {
    pub fn execute(self) -> Result<Status, Failure> {
        let Some(name) = self.name else {
            files::print(EXAMPLES.files().filter_map(row).collect::<String>())?;
            return Ok(Status::Success);
        };
        let missing = || usage(format!("there is no example `{name}`: `incunabula example` lists them"));
        files::print(EXAMPLES.get_file(&name).ok_or_else(missing)?.contents())?;
        Ok(Status::Success)
    }
}

/// A program, its language, and its data.
fn row(file: &File) -> Option<String> {
    let (path, name) = (file.path(), file.path().to_str()?);
    let kind = match files::extension(path).as_str() {
        "ww" => "whirlwind",
        "lgp" => "lgp30",
        _ => Language::of_path(path)?.name(),
    };
    let data =
        [path.with_extension("in"), format!("{name}.in").into()].into_iter().find(|data| EXAMPLES.contains(data));
    let data = data.map(|data| format!("reads {}", data.display())).unwrap_or_default();
    Some(format!("{name:16} {kind:16} {data}").trim_end().to_owned() + "\n")
}
