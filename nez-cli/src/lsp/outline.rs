//! What a whole document has: its rules, and its colours.

use lsp_types::{self as lsp, SemanticToken, SemanticTokenType as Type, SymbolKind};
use nez_compiler::source::Span;
use nez_compiler::syntax::{Modifier, Rule, RuleName};
use nez_tools::editing::{self, Colour};
use nez_tools::spell;

use super::Answer;
use super::workspace::Workspace;

const LEGEND: [(Colour, Type); 12] = [
    (Colour::Comment, Type::COMMENT),
    (Colour::Keyword, Type::KEYWORD),
    (Colour::Text, Type::STRING),
    (Colour::Class, Type::REGEXP),
    (Colour::Number, Type::NUMBER),
    (Colour::Sign, Type::OPERATOR),
    (Colour::Rule, Type::FUNCTION),
    (Colour::Parameter, Type::PARAMETER),
    (Colour::Prefix, Type::NAMESPACE),
    (Colour::Tag, Type::TYPE),
    (Colour::Label, Type::PROPERTY),
    (Colour::Flag, Type::VARIABLE),
];

pub(super) fn legend() -> lsp::SemanticTokensLegend {
    lsp::SemanticTokensLegend { token_types: LEGEND.map(|it| it.1).into(), token_modifiers: Vec::new() }
}

pub(super) fn tokens(
    workspace: &Workspace,
    params: lsp::SemanticTokensParams,
) -> Answer<Option<lsp::SemanticTokensResult>> {
    let view = workspace.view(&params.text_document.uri)?;
    let (file, mut data, mut last) = (view.index.main, Vec::new(), lsp::Position::default());
    for (range, colour) in editing::highlight(view.index, file) {
        let token_type = LEGEND.iter().take_while(|it| it.0 != colour).count() as u32;
        // Few clients take a token that spans lines.
        let mut start = range.start;
        for line in view.index.sources[file].text[range].split(['\n', '\r']) {
            let at = view.places.range(Span { file, start, end: start }).start;
            start += line.len() + 1;
            if line.is_empty() {
                continue;
            }
            let delta_line = at.line - last.line;
            let delta_start = at.character - if delta_line == 0 { last.character } else { 0 };
            let length = line.encode_utf16().count() as u32;
            data.push(SemanticToken { delta_line, delta_start, length, token_type, token_modifiers_bitset: 0 });
            last = at;
        }
    }
    Ok(Some(lsp::SemanticTokens { result_id: None, data }.into()))
}

pub(super) fn symbols(
    workspace: &Workspace,
    params: lsp::DocumentSymbolParams,
) -> Answer<Option<lsp::DocumentSymbolResponse>> {
    let view = workspace.view(&params.text_document.uri)?;
    let symbol = |rule: &Rule| {
        let name = rule.name.span();
        let whole = Span { start: rule.span.start.min(name.start), end: rule.span.end.max(name.end), ..name };
        #[allow(deprecated, reason = "the struct has no constructor")]
        lsp::DocumentSymbol {
            name: if let RuleName::Token(_) = rule.name {
                spell::name(&rule.name)
            } else {
                view.index.text(name).into()
            },
            detail: rule.doc.first().map(|line| line.trim().into()),
            kind: match (rule.modifier, &rule.name) {
                (Some((Modifier::Enum, _)), _) => SymbolKind::ENUM,
                (Some(_), _) | (_, RuleName::Token(_)) => SymbolKind::CONSTANT,
                _ => SymbolKind::FUNCTION,
            },
            tags: None,
            deprecated: None,
            range: view.places.range(whole),
            selection_range: view.places.range(name),
            children: None,
        }
    };
    Ok(Some(view.index.rules(view.index.main).map(symbol).collect::<Vec<_>>().into()))
}
