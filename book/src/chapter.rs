//! A chapter of `spec/`, and its page.

use crate::cases::Case;
use crate::grammar::Rule;
use crate::sources::{Mentions, Sources};
use crate::text::{Ids, escaped};
use crate::{Result, read};

/// A folder, its part of the book, the manual that its ids follow, and the file that gives it its meaning.
type Entry = (&'static str, &'static str, Option<&'static str>, &'static str);

const THESIS: &str = "Computer Simulation: A Simulation Language and Example";

pub const CHAPTERS: [Entry; 11] = [
    ("laning_zierler", "Languages", Some("Engineering Memorandum E-364"), "spec/laning_zierler/semantics.rs"),
    ("act3", "Languages", Some("ACT III Programmer's Manual"), "spec/act3/semantics.rs"),
    ("abc", "Languages", Some("The ABC Automatic Coding System"), "spec/abc/semantics/mod.rs"),
    ("sap", "Languages", None, "spec/sap/assemble.rs"),
    ("neliac", "Languages", Some(THESIS), "spec/neliac/semantics/mod.rs"),
    ("intercom", "Languages", Some(THESIS), "spec/intercom/semantics/mod.rs"),
    ("text", "Languages", None, "src/media/typography.rs"),
    ("whirlwind", "Machines", None, "spec/whirlwind/semantics.rs"),
    ("lgp30", "Machines", None, "spec/lgp30/semantics.rs"),
    ("ibm704", "Machines", None, "spec/ibm704/semantics.rs"),
    ("g15", "Machines", None, "spec/g15/semantics.rs"),
];

pub struct Chapter {
    pub folder: &'static str,
    pub part: &'static str,
    manual: Option<&'static str>,
    semantics: &'static str,
    pub title: String,
    preface: String,
    pub clauses: Vec<Clause>,
}

pub struct Clause {
    pub id: String,
    title: String,
    text: String,
    /// The heading that it stands under.
    section: String,
    /// Any such heading that comes next, with its text.
    sequel: String,
}

impl Clause {
    fn is_ruling(&self) -> bool {
        self.section.starts_with("Rulings")
    }
}

impl Chapter {
    pub fn read(&(folder, part, manual, semantics): &Entry) -> Result<Chapter> {
        let text = read(&format!("spec/{folder}/README.md"))?;
        let mut pieces = text.split("\n### ");
        let (preface, mut clauses) = (pieces.next().unwrap_or_default().to_owned(), Vec::new());
        let heading = |text: &str| text.lines().rev().find_map(|line| line.strip_prefix("## ")).map(str::to_owned);
        let mut section = heading(&preface).unwrap_or_default();
        for piece in pieces {
            let (line, rest) = piece.split_once('\n').ok_or("a clause has no text")?;
            let (id, title) = line.split_once(' ').ok_or("a clause has no title")?;
            let (text, sequel) = rest.split_at(rest.find("\n## ").unwrap_or(rest.len()));
            let [id, title, text, sequel] = [id, title, text.trim(), sequel].map(str::to_owned);
            let next = heading(&sequel).unwrap_or(section.clone());
            clauses.push(Clause { id, title, text, section: std::mem::replace(&mut section, next), sequel });
        }
        let title = text.lines().next().and_then(|line| line.strip_prefix("# ")).ok_or("a chapter has no title")?;
        Ok(Chapter { folder, part, manual, semantics, title: title.into(), preface, clauses })
    }

    pub fn page(
        &self,
        ids: &Ids,
        rules: &[Rule],
        mentions: &Mentions,
        cases: &[Case],
        sources: &mut Sources,
    ) -> Result<String> {
        let mut page = ids.linked(&self.preface);
        for clause in &self.clauses {
            let Clause { id, title, section, .. } = clause;
            // The clauses about Bendix's tape follow no manual.
            let manual = self.manual.filter(|_| !clause.is_ruling() && !id.starts_with("INT-G"));
            let manual = manual.map(|manual| format!("<cite>{manual}</cite>, {}", escaped(section)));
            let rules = rules.iter().filter(|rule| rule.clauses.contains(id));
            let rules = rules.map(|rule| format!("<a href=\"{}-grammar.html#{1}\">{1}</a>", self.folder, rule.name));
            let places = mentions.get(id).cloned().unwrap_or(vec![(self.semantics.into(), 1)]);
            let places =
                places.iter().map(|place| sources.link(place, &place.0.replace(&format!("spec/{}/", self.folder), "")));
            let places = places.collect();
            let own = Vec::from_iter(cases.iter().filter(|case| case.cites(id).is_some()));
            let example = own.iter().min_by_key(|case| case.unfitness(id)).ok_or(format!("{id} has no case"))?;

            let rows: [(&str, Vec<String>); 4] = [
                ("Manual", Vec::from_iter(manual)),
                ("Grammar", rules.collect()),
                ("Semantics", places),
                ("Cases", own.iter().map(|case| sources.link(&case.place, &case.name)).collect()),
            ];
            let rows = rows.iter().filter(|(_, items)| !items.is_empty());
            let links: String =
                rows.map(|(name, items)| format!("<div><b>{name}</b> {}</div>", items.join(" · "))).collect();
            let [text, sequel] = [&clause.text, &clause.sequel].map(|text| ids.linked(text));
            page += &format!("\n### {id} {title} {{#{id}}}\n\n{text}\n\n<div class=\"links\">{links}</div>\n");
            page += &format!("{}\n{sequel}", example.example());
        }
        Ok(page)
    }
}

pub fn rulings(chapters: &[Chapter], ids: &Ids) -> Result<String> {
    let mut page = String::from(
        "# Rulings\n\nA ruling settles what a manual leaves open. Its basis says how far it can be trusted.\n",
    );
    for chapter in chapters.iter().filter(|chapter| chapter.clauses.iter().any(Clause::is_ruling)) {
        page += &format!("\n## {}\n\n| Ruling | On | Basis |\n|---|---|---|\n", chapter.title);
        for Clause { id, title, text, .. } in chapter.clauses.iter().filter(|clause| clause.is_ruling()) {
            let basis = text.split_once("*Basis: ").and_then(|(_, rest)| rest.rsplit_once('*'));
            let [title, basis] = [title, basis.ok_or(format!("{id} has no basis"))?.0]
                .map(|it| it.replace('\n', " ").replace('|', "\\|"));
            page += &ids.linked(&format!("| {id} | {title} | {basis} |\n"));
        }
    }
    Ok(page)
}
