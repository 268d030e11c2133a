//! The clauses and rulings, read from the same `README.md` files that people read.

const CHAPTERS: [&str; 11] = [
    include_str!("laning_zierler/README.md"),
    include_str!("whirlwind/README.md"),
    include_str!("act3/README.md"),
    include_str!("lgp30/README.md"),
    include_str!("abc/README.md"),
    include_str!("sap/README.md"),
    include_str!("neliac/README.md"),
    include_str!("intercom/README.md"),
    include_str!("ibm704/README.md"),
    include_str!("g15/README.md"),
    include_str!("text/README.md"),
];

/// One rule of the specification, or one ruling on a place that a manual leaves open.
///
/// ```
/// let clause = incunabula::Clause::find("LZ-2B.2").unwrap();
/// assert!(clause.text().contains("a/b/c"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clause {
    id: &'static str,
    title: &'static str,
    text: &'static str,
}

impl Clause {
    /// Every clause and ruling, in the order of the specification.
    pub fn all() -> impl Iterator<Item = Clause> {
        CHAPTERS.into_iter().flat_map(|chapter| chapter.split("\n### ").skip(1)).filter_map(|section| {
            let (heading, rest) = section.split_once('\n')?;
            let (id, title) = heading.split_once(' ')?;
            let text = rest.split("\n## ").next()?.trim();
            Some(Clause { id, title: title.trim(), text })
        })
    }

    /// The clause with this id, in either case of letters.
    pub fn find(id: &str) -> Option<Clause> {
        Clause::all().find(|clause| clause.id.eq_ignore_ascii_case(id))
    }

    /// The id, such as `LZ-2B.2`. It keeps its meaning in every release.
    pub fn id(&self) -> &'static str {
        self.id
    }

    /// The heading, without the id.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// The wording, as Markdown.
    pub fn text(&self) -> &'static str {
        self.text
    }
}
