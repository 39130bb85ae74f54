//! The blocks of a rule's `///` text. It is never read as Markdown, but a list or a sample must not
//! run together into one line.

/// A part of a doc comment. Its text is as the author wrote it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DocBlock {
    /// Lines up to an empty one, joined with spaces.
    Paragraph(String),
    /// Likewise, from a line that starts with a mark such as `-` or `1.`, which is kept.
    Item(String),
    /// The lines between two fences of backquotes, or indented ones that continue nothing.
    Code(String),
}

/// The blocks in the lines of a doc comment.
pub fn doc_blocks(lines: &[String]) -> Vec<DocBlock> {
    let is_blank = |line: &&str| line.trim().is_empty();
    let is_indented = |line: &&str| line.starts_with("    ") || line.starts_with('\t');
    let fence_of = |line: &str| {
        let rest = line.trim().trim_start_matches('`');
        Some(line.trim().len() - rest.len()).filter(|&len| len >= 3 && !rest.contains('`'))
    };
    let (mut lines, mut blocks) = (lines.iter().map(String::as_str).peekable(), Vec::new());
    while let Some(first) = lines.find(|line| !is_blank(line)) {
        let mut own = vec![first];
        blocks.push(if let Some(fence) = fence_of(first) {
            own.extend(lines.by_ref().take_while(|line| fence_of(line) < Some(fence)));
            DocBlock::Code(own[1..].join("\n"))
        } else if is_indented(&first) {
            own.extend(std::iter::from_fn(|| lines.next_if(is_indented)));
            DocBlock::Code(own.join("\n"))
        } else {
            let goes_on = |line: &&str| !is_blank(line) && !starts_item(line) && fence_of(line).is_none();
            own.extend(std::iter::from_fn(|| lines.next_if(goes_on)));
            let text = own.into_iter().map(str::trim).collect::<Vec<_>>().join(" ");
            if starts_item(first) { DocBlock::Item(text) } else { DocBlock::Paragraph(text) }
        });
    }
    blocks
}

fn starts_item(line: &str) -> bool {
    let mark = line.trim_start().split_once(' ').map_or("", |(mark, _)| mark);
    matches!(mark, "-" | "*" | "+") || mark.strip_suffix(['.', ')']).is_some_and(|it| it.parse::<u8>().is_ok())
}
