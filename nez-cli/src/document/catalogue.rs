//! The rules of a grammar and of its imports, each with a name that a link can use.

use std::collections::{BTreeMap, BTreeSet};

use nez_compiler::source::Span;
use nez_compiler::syntax::{ExprKind, Rule, RuleName};
use nez_tools::editing::Index;
use nez_tools::spell;

/// A longer id is cut, since it names a file too.
const LONGEST_ID: usize = 100;

pub(crate) struct Catalogue<'a> {
    pub(crate) index: &'a Index,
    /// In the order of the files and of their text.
    pub(crate) entries: Vec<Entry<'a>>,
    /// The entries that define the name at a span. The translation of a dialect may have several there.
    definitions: BTreeMap<Span, Vec<usize>>,
}

pub(crate) struct Entry<'a> {
    pub(crate) rule: &'a Rule,
    /// As a call spells it.
    pub(crate) name: String,
    /// Safe as a file's name and in a URL, and unique even if case is ignored.
    pub(crate) id: String,
}

impl<'a> Catalogue<'a> {
    pub(crate) fn new(index: &'a Index) -> Self {
        let (mut entries, mut definitions) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        // Windows has no files of these names.
        let devices = (0..10).flat_map(|n| [format!("com{n}"), format!("lpt{n}")]);
        let mut taken: BTreeSet<_> = devices.chain(["con", "prn", "aux", "nul"].map(String::from)).collect();
        for (file, source) in index.sources.iter() {
            let stem = source.path.file_stem().filter(|_| file != index.main);
            let prefix = stem.map_or(String::new(), |stem| safe(&stem.to_string_lossy()) + "-");
            for rule in index.tree(file).rules() {
                let mut base = match &rule.name {
                    RuleName::Token(name) => format!("{prefix}token-{}", safe(&name.text)),
                    RuleName::Plain(name) | RuleName::Imported(_, name) => prefix.clone() + &safe(&name.text),
                };
                base.truncate(LONGEST_ID);
                let (mut id, mut number) = (base.clone(), 1);
                while !taken.insert(id.to_ascii_lowercase()) {
                    number += 1;
                    id = format!("{base}-{number}");
                }
                let symbols = rule.body.descendants().into_iter().filter_map(|expr| match &expr.kind {
                    ExprKind::Def(name, _) => Some(name.span),
                    _ => None,
                });
                symbols.chain([rule.name.span()]).for_each(|it| definitions.entry(it).or_default().push(entries.len()));
                entries.push(Entry { rule, name: spell::name(&rule.name), id });
            }
        }
        Self { index, entries, definitions }
    }

    /// The rule that defines the name at `definition`. Among several, one that is called `name` wins.
    pub(crate) fn at(&self, definition: Span, name: &str) -> Option<&Entry<'a>> {
        let mut entries = self.definitions.get(&definition)?.iter().map(|&it| &self.entries[it]);
        entries.clone().find(|it| it.name == name).or_else(|| entries.next())
    }

    /// What `name` calls from the body of `caller`, unless that is a parameter or a literal.
    pub(crate) fn called(&self, caller: &Rule, name: &RuleName) -> Option<&Entry<'a>> {
        let spelled = spell::name(name);
        let is_parameter = caller.parameters.iter().any(|it| it.text == spelled);
        self.at(self.index.definition(name).filter(|_| !is_parameter)?, &spelled)
    }
}

/// ASCII letters, digits and `_` as they are, and other characters in hex.
fn safe(text: &str) -> String {
    let piece =
        |c: char| if c.is_ascii_alphanumeric() || c == '_' { c.into() } else { format!("{:02x}", u32::from(c)) };
    text.chars().map(piece).collect()
}
