//! Turns a written expression into the core operators.

use std::collections::HashMap;

use super::budget::{self, Budget};
use super::files::FileIndex;
use super::lexicon::{self, Lexicon};
use super::scope::{Definition, DefinitionId, Key, Scopes, Suggest};
use super::table::{self, Table, Written};
use super::template::{self, Instances, Use};
use super::{Expr, ExprKind, FlagId, Grammar, Origin, Part, RuleId, Shown, SymbolId, TagId, characters};
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{self, Case, Fixity, Modifier, Name, Repetition, RuleName, SymbolOperator};

/// Beyond this many errors, nobody reads the suggestions.
const MOST_SUGGESTIONS: usize = 100;

/// Whether each written alternative is ended with an [`ExprKind::CoverageMark`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Marks {
    With,
    Without,
}

/// A grammar whose rules are getting their bodies.
pub(super) struct Lowering<'a> {
    pub(super) scopes: Scopes<'a>,
    /// The rule of each definition; a template has none.
    pub(super) rule_of: Vec<Option<RuleId>>,
    pub(super) grammar: Grammar,
    pub(super) errors: &'a mut Vec<Diagnostic>,
    /// One for each file.
    lexicons: Vec<Lexicon>,
    instances: Instances,
    tags: HashMap<String, TagId>,
    flags: HashMap<String, FlagId>,
    /// Each is named after a rule, except the stack's.
    symbols: HashMap<Option<RuleId>, SymbolId>,
    budget: Budget,
    marks: Marks,
}

/// Where an expression stands.
#[derive(Clone)]
struct Context<'c> {
    file: FileIndex,
    owner: RuleId,
    /// The layout that is skipped before a token here.
    layout: Option<RuleId>,
    /// Whether it is written in a `soft` rule.
    is_soft: bool,
    /// What `<operand>` calls here.
    operand: Option<RuleId>,
    /// The argument for each parameter; none while a template that nothing uses is checked.
    parameters: HashMap<&'c str, Option<&'c Expr>>,
}

impl Marks {
    /// The alternative `expr`, which was written at `span`.
    fn end(self, expr: Expr, span: Span) -> Expr {
        match self {
            Self::With => Expr::sequence(vec![expr, Expr::new(ExprKind::CoverageMark, span)], span),
            Self::Without => expr,
        }
    }
}

impl Context<'_> {
    /// `token`, after any layout.
    fn token(&self, token: Expr) -> Expr {
        let Some(layout) = self.layout else { return token };
        let span = token.span;
        Expr::new(ExprKind::Token(Expr::new(ExprKind::Call(layout), span).into(), token.into()), span)
    }

    fn parameter(&self, name: &RuleName) -> Option<Option<&Expr>> {
        let RuleName::Plain(name) = name else { return None };
        self.parameters.get(name.text.as_str()).copied()
    }
}

impl<'a> Lowering<'a> {
    /// Declares a rule for each definition without parameters.
    pub(super) fn new(scopes: Scopes<'a>, files: usize, marks: Marks, errors: &'a mut Vec<Diagnostic>) -> Self {
        let mut grammar = Grammar { tags: vec![String::new()], ..Grammar::default() };
        let declare = |definition: &Definition<'_>| {
            let origin = if let Key::Token(_) = definition.key { Origin::Token } else { Origin::Plain };
            definition
                .parameters()
                .is_empty()
                .then(|| grammar.add(definition.declared(definition.name.clone(), origin)))
        };
        let rule_of: Vec<_> = scopes.definitions.iter().map(declare).collect();
        let rules: Vec<_> =
            scopes.definitions.iter().zip(&rule_of).filter_map(|(&it, &rule)| Some((it, rule?))).collect();
        let lexicons = lexicon::of_files(files, &rules, &mut grammar, errors);
        let (instances, flags, symbols, budget) = Default::default();
        let tags = [(String::new(), TagId::NONE)].into();
        Self { scopes, rule_of, grammar, errors, lexicons, instances, tags, flags, symbols, budget, marks }
    }

    /// Gives each rule its body, and then each use of a template.
    pub(super) fn rules(&mut self) {
        for (definition, id) in self.scopes.definitions.clone().into_iter().zip(self.rule_of.clone()) {
            if let Some(id) = id {
                self.grammar.rules[id.0].body = self.body(definition, id, &[]);
            }
        }
        while let Some((rule, Use { template, arguments, .. })) = self.instances.pending.pop_front() {
            let (definition, errors) = (self.scopes.definitions[template.0], self.errors.len());
            if self.budget.is_spent() {
                break;
            }
            let body = self.body(definition, rule, &arguments.into_iter().map(Some).collect_vec());
            self.budget.charge(&body, definition.name.span, self.errors);
            self.grammar.rules[rule.0].body = body;
            // An error in one round of a recursive template would be met again in each later one.
            self.instances.closed |=
                self.errors.len() > errors && self.instances.pending.iter().any(|(_, next)| next.template == template);
        }
        self.instances.closed = true;
    }

    /// Finds the errors in templates that nothing uses.
    pub(super) fn check_unused_templates(&mut self) {
        let (used, flags, symbols) = (self.instances.used(), self.grammar.flags.len(), self.grammar.symbols.len());
        for (index, definition) in self.scopes.definitions.clone().into_iter().enumerate() {
            if self.rule_of[index].is_none() && !used.contains(index) {
                self.body(definition, RuleId(0), &vec![None; definition.parameters().len()]);
            }
        }
        self.grammar.flags.truncate(flags);
        self.grammar.symbols.truncate(symbols);
    }

    /// The body of a definition, as part of the rule `owner`.
    pub(super) fn body(&mut self, definition: Definition<'a>, owner: RuleId, arguments: &[Option<Expr>]) -> Expr {
        let names = definition.parameters().iter().map(|name| name.text.as_str());
        let parameters = names.zip(arguments.iter().map(Option::as_ref)).collect();
        let layout = self.lexicons[definition.file].layout.filter(|_| !definition.is_lexical);
        let (written, modifier) = (definition.body.ungrouped(), definition.rule.and_then(|rule| rule.modifier));
        let is_soft = matches!(modifier, Some((Modifier::Soft, _)));
        let cx = Context { file: definition.file, owner, layout, is_soft, operand: None, parameters };
        let is_plain = modifier.is_none() && !definition.is_lexical && arguments.is_empty();
        let body = match &written.kind {
            syntax::ExprKind::Operators(parts) if is_plain => self.table(parts, written.span, &cx),
            _ => self.lower(written, &cx),
        };
        let body =
            if let syntax::ExprKind::Choice(_) = written.kind { body } else { self.marks.end(body, written.span) };
        let body = match modifier {
            Some((Modifier::Enum, _)) => Expr::new(ExprKind::Node(owner, body.into()), written.span),
            _ => body,
        };
        budget::within_depth(body, self.errors)
    }

    /// `parts` are the primary and the levels.
    fn table(&mut self, parts: &[syntax::Expr], span: Span, cx: &Context<'_>) -> Expr {
        let levels = Vec::from_iter(parts.iter().filter_map(|part| match &part.kind {
            syntax::ExprKind::Level(fixity, body) => Some((*fixity, &**body)),
            _ => None,
        }));
        let alternatives =
            |body: &'_ syntax::Expr| if let syntax::ExprKind::Choice(items) = &body.kind { items.len() } else { 1 };
        if levels.len() > table::MAX_LEVELS
            || levels.iter().map(|(_, body)| alternatives(body)).sum::<usize>() > table::MAX_ALTERNATIVES
        {
            let message = format!(
                "a table has at most {} levels and {} alternatives",
                table::MAX_LEVELS,
                table::MAX_ALTERNATIVES
            );
            self.errors
                .push(Diagnostic::error(span, message).with_help("make a tighter table the primary of a looser one"));
            return Expr::stand_in(span);
        }
        let tags = table::TAGS.map(|tag| self.tag(tag));
        let mut table = Table::new(&mut self.grammar, cx.owner, span, levels.iter().map(|it| it.0).collect(), tags);
        for (level, (fixity, body)) in levels.into_iter().enumerate() {
            let alternatives =
                if let syntax::ExprKind::Choice(items) = &body.kind { items } else { std::slice::from_ref(body) };
            for alternative in alternatives {
                let is_node = match alternative.ungrouped().kind {
                    syntax::ExprKind::Node(_) => fixity == Fixity::Prefix,
                    syntax::ExprKind::Fold(..) => fixity != Fixity::Prefix,
                    _ => false,
                };
                let expr = self
                    .lower(alternative, &Context { operand: table.operand(level).filter(|_| is_node), ..cx.clone() });
                let (expr, marks) = (budget::within_depth(expr, self.errors), self.marks);
                let written = if is_node { Written::Node(expr) } else { Written::Operator(expr) };
                table.add(&mut self.grammar, level, written, &|node| marks.end(node, alternative.span));
            }
        }
        let primary = self.lower(&parts[0], cx);
        table.finish(&mut self.grammar, budget::within_depth(primary, self.errors))
    }

    fn lower(&mut self, expr: &syntax::Expr, cx: &Context<'_>) -> Expr {
        if let syntax::ExprKind::Group(inner) = &expr.kind {
            return self.lower(inner, cx);
        }
        if let syntax::ExprKind::Call(name, arguments) = &expr.kind {
            return self.call(name, arguments, expr.span, cx).unwrap_or_else(|| Expr::stand_in(expr.span));
        }
        let mut inner = Vec::new();
        // The body of a `<def>` is a rule of its own, and a table has no place here.
        if !matches!(expr.kind, syntax::ExprKind::Def(..) | syntax::ExprKind::Operators(_)) {
            for child in expr.children() {
                inner.push(self.lower(child, cx));
            }
        }
        self.assemble(expr, inner, cx).map_or_else(|| Expr::stand_in(expr.span), |kind| Expr::new(kind, expr.span))
    }

    /// Puts an operator around its lowered operands. It is apart from `lower` to keep that frame small.
    fn assemble(&mut self, expr: &syntax::Expr, mut inner: Vec<Expr>, cx: &Context<'_>) -> Option<ExprKind> {
        use {ExprKind as K, syntax::ExprKind as S};
        let mut last = || inner.pop().map(Box::new);
        Some(match &expr.kind {
            S::Literal(text, Case::Exact) => K::Literal(text.clone()),
            S::Literal(text, Case::Ignored) => characters::caseless(text),
            S::Literal(text, Case::IgnoredInAscii) => characters::caseless_in_ascii(text),
            S::CaselessToken(text) => self.text(text, Expr::new(characters::caseless(text), expr.span), cx).kind,
            S::Class(class) => characters::class(class, self.errors),
            S::Any => K::Any,
            S::Sequence(_) => K::Sequence(inner),
            S::Choice(written) => {
                K::Choice(inner.into_iter().zip(written).map(|(item, it)| self.marks.end(item, it.span)).collect())
            }
            S::Repeat(_, repetition) => K::Repeat(last()?, *repetition),
            S::Separated(..) | S::Terminated(..) => {
                let (separator, item) = (*last()?, *last()?);
                let repeat = |body: Expr, times| Expr::new(K::Repeat(body.into(), times), expr.span);
                let mut items = Vec::new();
                if let S::Terminated(..) = expr.kind {
                    items.push(repeat(self.budget.copy(&separator, expr.span, self.errors)?, Repetition::OPTIONAL));
                }
                let round = vec![separator, self.budget.copy(&item, expr.span, self.errors)?];
                items.splice(..0, [item, repeat(Expr::sequence(round, expr.span), Repetition::STAR)]);
                K::Sequence(items)
            }
            S::And(_) => K::And(last()?),
            // Looking ahead keeps the last layout out of the nodes around it.
            S::Not(body) if cx.layout.is_some() && matches!(body.ungrouped().kind, S::Any) => {
                K::And(cx.token(Expr::new(K::Not(last()?), expr.span)).into())
            }
            S::Not(_) => K::Not(last()?),
            S::Drop(_) => K::Drop(last()?),
            S::Node(_) => K::Node(cx.owner, last()?),
            S::Fold(label, _) => K::Fold(cx.owner, label.clone(), last()?),
            S::Link(label, _) => K::Link(cx.owner, label.clone(), last()?),
            S::Presence(label, _) => {
                let link = K::Link(self.grammar.add_part(cx.owner, Part::Presence), Some(label.clone()), last()?);
                K::Repeat(Expr::new(link, expr.span).into(), Repetition::OPTIONAL)
            }
            S::Tag(name) => K::Tag(self.tag(&name.text)),
            S::Text(text) => K::Text(text.clone()),
            S::Symbol(operator, name) => self.symbol_operator(*operator, name, cx)?,
            S::Def(name, _) => self.symbol_operator(SymbolOperator::Define, &RuleName::Plain(name.clone()), cx)?,
            S::ExistsText(name, text) => K::ExistsText(self.symbol(name, cx)?.1, text.clone()),
            S::Push(_) => K::Symbol(SymbolOperator::Define, self.symbol_of(None), last()?),
            S::Stack(operator) => K::Stack(self.symbol_of(None), operator.clone()),
            S::Start => K::Start,
            S::Aside(_) => K::Trivia(last()?, Shown::InPlace),
            S::Block(_) => K::Block(last()?),
            S::Local(name, _) => K::Local(self.symbol(name, cx)?.1, last()?),
            S::On(flag, state, _) => K::On(self.flag(flag), *state, last()?),
            S::If(flag, state) => K::If(self.flag(flag), *state),
            S::Expect(text, _) => K::Expect(text.clone(), last()?),
            S::Recover(..) => {
                let skip = last()?;
                K::Recover(last()?, skip)
            }
            S::Operand if cx.operand.is_some() => K::Call(cx.operand?),
            S::Operand | S::Operators(_) => {
                self.errors.push(table::misplaced(expr));
                return None;
            }
            S::Group(_) | S::Call(..) | S::Level(..) | S::Invalid => return None,
        })
    }

    fn call(&mut self, name: &RuleName, written: &[syntax::Expr], span: Span, cx: &Context<'_>) -> Option<Expr> {
        if let Some(argument) = cx.parameter(name) {
            return self.budget.copy(argument?, span, self.errors);
        }
        let arguments: Vec<_> = written.iter().map(|argument| self.lower(argument, cx)).collect();
        if let RuleName::Token(token) = name
            && self.scopes.find(cx.file, name).is_none()
        {
            return Some(self.text(&token.text, Expr::new(ExprKind::Literal(token.text.clone()), span), cx));
        }
        let definition = self.definition(name, cx)?;
        let rule = self.apply(definition, arguments, span)?;
        Some(self.called(rule, span, cx))
    }

    /// The token `"text"`, which `literal` matches.
    fn text(&mut self, text: &str, literal: Expr, cx: &Context<'_>) -> Expr {
        let token = self.lexicons[cx.file].text(text, literal);
        self.grammar.soft_keywords.extend(cx.is_soft.then(|| token.shape()));
        cx.token(token)
    }

    fn called(&self, rule: RuleId, span: Span, cx: &Context<'_>) -> Expr {
        let call = Expr::new(ExprKind::Call(rule), span);
        match self.grammar[rule].modifier {
            Some(Modifier::Layout) if rule != cx.owner => Expr::new(ExprKind::Trivia(call.into(), Shown::Apart), span),
            _ if self.grammar[rule].is_token() => cx.token(call),
            _ => call,
        }
    }

    /// The rule that a definition with these arguments stands for.
    fn apply(&mut self, id: DefinitionId, arguments: Vec<Expr>, span: Span) -> Option<RuleId> {
        let definition = self.scopes.definitions[id.0];
        if arguments.len() != definition.parameters().len() {
            let is_broken = matches!(definition.body.kind, syntax::ExprKind::Invalid);
            self.errors.extend((!is_broken).then(|| template::wrong_count(definition, arguments.len(), span)));
            return None;
        }
        if arguments.is_empty() {
            return self.rule_of[id.0];
        }
        let arguments = arguments.into_iter().map(|expr| budget::within_depth(expr, self.errors)).collect_vec();
        self.instances.of(Use { template: id, arguments, span }, definition, &mut self.grammar, self.errors)
    }

    fn definition(&mut self, name: &RuleName, cx: &Context<'_>) -> Option<DefinitionId> {
        let found = self.scopes.find(cx.file, name);
        if found.is_none() {
            let suggest = if self.errors.len() < MOST_SUGGESTIONS { Suggest::Nearest } else { Suggest::Nothing };
            self.errors.extend(self.scopes.undefined(cx.file, name, suggest));
        }
        found
    }

    fn symbol_operator(&mut self, operator: SymbolOperator, name: &RuleName, cx: &Context<'_>) -> Option<ExprKind> {
        let (rule, symbol) = self.symbol(name, cx)?;
        let kind = match operator {
            SymbolOperator::Define | SymbolOperator::Is | SymbolOperator::Isa => {
                self.called(rule, name.span(), cx).kind
            }
            SymbolOperator::Match | SymbolOperator::Exists => ExprKind::Sequence(Vec::new()),
        };
        Some(ExprKind::Symbol(operator, symbol, Expr::new(kind, name.span()).into()))
    }

    fn symbol(&mut self, name: &RuleName, cx: &Context<'_>) -> Option<(RuleId, SymbolId)> {
        let rule = match cx.parameter(name) {
            Some(argument) => self.rule_argument(argument?, name.span())?,
            None => {
                let definition = self.definition(name, cx)?;
                self.apply(definition, Vec::new(), name.span())?
            }
        };
        Some((rule, self.symbol_of(Some(rule))))
    }

    fn symbol_of(&mut self, rule: Option<RuleId>) -> SymbolId {
        *self.symbols.entry(rule).or_insert_with(|| {
            let name = rule.map_or("the stack", |rule| &self.grammar.rules[rule.0].name.text);
            self.grammar.symbols.push(name.to_owned());
            SymbolId(self.grammar.symbols.len() - 1)
        })
    }

    fn rule_argument(&mut self, argument: &Expr, parameter: Span) -> Option<RuleId> {
        let called = if let ExprKind::Token(_, token) = &argument.kind { token } else { argument };
        match called.kind {
            ExprKind::Call(rule) if !matches!(self.grammar[rule].origin, Origin::Instance(_)) => Some(rule),
            _ => {
                let error = Diagnostic::error(parameter, "a symbol is named by a rule, but this argument is none")
                    .with_note(argument.span, "the argument");
                self.errors.push(error.with_help("make the argument a rule of its own, and pass its name"));
                None
            }
        }
    }

    fn tag(&mut self, name: &str) -> TagId {
        *self.tags.entry(name.to_owned()).or_insert_with(|| {
            self.grammar.tags.push(name.to_owned());
            TagId(self.grammar.tags.len() - 1)
        })
    }

    fn flag(&mut self, name: &Name) -> FlagId {
        *self.flags.entry(name.text.clone()).or_insert_with(|| {
            self.grammar.flags.push(name.text.clone());
            FlagId(self.grammar.flags.len() - 1)
        })
    }
}
