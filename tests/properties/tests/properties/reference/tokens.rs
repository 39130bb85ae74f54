//! Layout, which is skipped anew before each token, and keywords.

use random_grammars::model::{Expr, Modifier, Operator, Text};

use super::{Outcome, Reference, State, Trivium};

impl<'a> Reference<'a> {
    /// Calls the rule that a parse starts with.
    pub(super) fn enter(&mut self, rule: usize, mut state: State<'a>) -> Outcome<'a> {
        if let (Some(layout), Some(Modifier::Token)) = (self.grammar.lexicon.layout, self.grammar.rules[rule].modifier)
        {
            state = self.skip(layout, state);
        }
        self.named(rule, state)
    }

    /// Skips layout, if nothing else is left.
    pub(super) fn last_layout(&mut self, state: State<'a>) -> State<'a> {
        let after = self.grammar.lexicon.layout.map(|layout| self.skip(layout, state.clone()));
        after.filter(|after| after.pos == self.input.len()).unwrap_or(state)
    }

    /// Matches the layout rule any number of times.
    pub(super) fn skip(&mut self, layout: usize, mut state: State<'a>) -> State<'a> {
        let start = state.pos;
        while let Some(after) = self.aside(|this| this.call(layout, state.clone())).0.filter(|it| it.pos > state.pos) {
            state = after;
        }
        state.trivia.iter_mut().for_each(|it| it.is_closed |= state.pos > start);
        state.gaps.extend((state.pos > start).then_some(start..state.pos));
        state
    }

    /// Moves to where the skip of `<recover body …>` starts: past the layout of the body's first token.
    pub(super) fn before_skip(&mut self, body: &Expr, state: State<'a>) -> State<'a> {
        match body {
            Expr::Token(layout, _) => self.skip(*layout, state),
            Expr::Sequence(items) if matches!(items[0], Expr::Token(..)) => self.before_skip(&items[0], state),
            Expr::Apply(Operator::Node | Operator::Link(_) | Operator::Fold(_), body) => self.before_skip(body, state),
            _ => {
                // Whether this has one first token is a matter of analysis, so it counts only where no layout starts.
                let has_layout = self.grammar.rules.iter().any(|rule| rule.modifier == Some(Modifier::Layout));
                self.is_unsure |= has_layout && self.input[state.pos..].starts_with([' ', '\n', '#', ',']);
                state
            }
        }
    }

    /// Matches the layout rule's body once. Its nodes are trivia.
    pub(super) fn layout(&mut self, body: &Expr, state: State<'a>) -> Outcome<'a> {
        let earlier = state.trivia.iter().take_while(|it| it.is_closed || it.end < state.pos).count();
        let (mut after, nodes) = self.shielded(body, state)?;
        let end = after.pos;
        after.trivia[earlier..].iter_mut().for_each(|it| it.end = end);
        after.trivia.extend(nodes.into_iter().map(|child| Trivium { node: child.node, end, is_closed: false }));
        Some(after)
    }

    /// Finds the texts that their file's word rule matches whole; a caseless one, in either case.
    pub(super) fn find_keywords(&mut self) {
        let mut pending: Vec<_> = self.grammar.rules.iter().map(|rule| &rule.body).collect();
        while let Some(expr) = pending.pop() {
            pending.extend(expr.parts());
            let &Expr::Quoted(text) = expr else { continue };
            let Some(word) = text.lexicon.word.filter(|_| !self.keywords.contains(&text)) else { continue };
            let cases = [text.text.to_owned(), text.text.to_lowercase(), text.text.to_uppercase()];
            let is_word = |input: &String| {
                let (leaves, keywords, failure) = (self.leaves.clone(), Vec::new(), Default::default());
                let errors = &mut Default::default();
                Reference { input, leaves, keywords, failure, errors, ..*self }.word_end(word, State::default())
                    == Some(input.len())
            };
            if cases[..if text.is_caseless { 3 } else { 1 }].iter().any(is_word) {
                self.keywords.push(text);
            }
        }
    }

    /// Where the body of the word rule would end.
    fn word_end(&mut self, word: usize, state: State<'a>) -> Option<usize> {
        let body = &self.grammar.rules[word].body;
        self.aside(|this| this.eval(body, state)).0.map(|after| after.pos)
    }

    /// Whether `rule` is a word rule, and `found` one of its keywords.
    pub(super) fn is_keyword(&self, rule: usize, found: &str) -> bool {
        let spells = |it: &Text| it.text == found || it.is_caseless && it.text.to_lowercase() == found.to_lowercase();
        self.keywords.iter().any(|it| it.lexicon.word == Some(rule) && spells(it))
    }

    pub(super) fn quoted(&mut self, text: Text, state: State<'a>) -> Outcome<'a> {
        let literal = if text.is_caseless { Expr::Caseless(text.text) } else { Expr::Literal(text.text) };
        let (start, after) = (state.pos, self.eval(&literal, state.clone())?);
        let is_whole = match (text.lexicon.word, text.lexicon.layout) {
            (Some(word), _) => !self.keywords.contains(&text) || self.word_end(word, state) == Some(after.pos),
            // On the letters of these tests, this is `XID_Continue`.
            (None, Some(_)) => {
                !(text.text.ends_with(char::is_alphanumeric)
                    && self.input[after.pos..].starts_with(char::is_alphanumeric))
            }
            (None, None) => true,
        };
        if is_whole { Some(after) } else { self.fail(start, None) }
    }
}
