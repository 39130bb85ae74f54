//! The instruction loop.

use super::failure::{Failure, Source, What};
use super::guard::Guarded;
use super::hand_back::PEEK;
use super::program::{Class, ExpectedId, Frame, Inst, KindsId, OnFailure, OnMatch};
use super::state::{Machine, Stop, pack, unpack};
use super::{Goal, Observer};
use crate::Span;
use crate::engine::flags::Flags;
use crate::engine::memo::NO_LEAD;
use crate::engine::parser::{LONG, Open, Scope};
use crate::engine::record::Slot;
use crate::engine::scan::{self, END};
use crate::engine::trivia::{Gap, TriviaMark};
use crate::lines::content_start;

/// The frame of a fold starts with 1 if it has an operand, or with this if no text has come with or since that operand.
const EMPTY_OPERAND: u32 = 2;

impl Machine<'_> {
    /// Runs until it stops. Only with `EXPLAIN` does it track the farthest failure, and can it be thorough.
    pub(super) fn resume<const EXPLAIN: bool>(&mut self, observer: &mut impl Observer) -> Stop {
        let program = self.program;
        let (code, bytes) = (program.code.as_slice(), self.input.as_bytes());
        let peek = |pos: usize| bytes.get(pos).copied().unwrap_or(END);
        let between = |start: usize, end: usize| bytes.get(start..end).unwrap_or_default();
        let (mut pc, mut pos) = (self.pc, self.pos);

        macro_rules! stop {
            ($stop:expr) => {{
                (self.pc, self.pos) = (pc, pos);
                return $stop;
            }};
        }

        // Goes back to the latest choice point, after an attempt that has been as far as `from`.
        macro_rules! unwind {
            ($from:expr) => {{
                let from = $from;
                if EXPLAIN && from >= self.kept.watch.rounds_at {
                    self.watch_rounds();
                }
                (pc, pos) = self.backtrack();
                if EXPLAIN {
                    self.kept.watch.unwound(self.stack.len());
                }
                if from != pos {
                    if EXPLAIN && from - pos >= LONG {
                        self.doom(pc, pos);
                    }
                    if self.back_up(from, pos) {
                        stop!(Stop::Interrupted);
                    }
                }
                continue;
            }};
        }

        macro_rules! fail {
            () => {{
                observer.backtracking(pos);
                unwind!(pos)
            }};
            ($failure:expr) => {{
                if EXPLAIN {
                    let failure = $failure;
                    self.note(failure);
                }
                fail!()
            }};
        }

        macro_rules! choose {
            ($otherwise:expr, $saves:expr) => {
                if !EXPLAIN {
                    self.push_choice($otherwise, $saves, pos);
                } else if self.choose($otherwise, $saves, pos) {
                    fail!();
                }
            };
        }

        macro_rules! guard {
            ($memo:expr) => {
                match self.guard(pc as u32 - 1, $memo, pos) {
                    Ok(Guarded::Run) => pc += 2,
                    Ok(Guarded::Known(end)) => {
                        observer.reused();
                        let Some(end) = end else { fail!() };
                        (pc, pos) = (self.pop_index(), end);
                    }
                    Err(kind) => stop!(Stop::Limit(kind)),
                }
            };
        }

        loop {
            let inst = &code[pc];
            pc += 1;
            match *inst {
                Inst::Accept => stop!(Stop::Matched),
                Inst::Reject => stop!(Stop::Failed),

                Inst::Byte(byte, _) if peek(pos) == byte => pos += 1,
                Inst::Byte(_, expected) => fail!(Failure::new(pos, expected)),
                Inst::Literal(literal, expected) => {
                    let literal = program.literals[literal.0 as usize].as_bytes();
                    if literal.first() != bytes.get(pos) || !bytes[pos..].starts_with(literal) {
                        fail!(Failure::new(pos, expected));
                    }
                    pos += literal.len();
                }
                Inst::Class(class, expected) => match self.class(&program.classes[class.0 as usize], pos) {
                    Some(end) => pos = end,
                    None => fail!(Failure::new(pos, expected)),
                },
                Inst::Span(class, expected, soft) => {
                    let start = pos;
                    pos = self.span(class, pos);
                    if EXPLAIN {
                        let failure = Failure::new(pos, expected);
                        self.note(if soft || pos > start { failure.softened() } else { failure });
                    }
                }

                Inst::Skip(set) => {
                    let set = &program.sets[set.0 as usize];
                    pos = scan::skip_while(bytes, pos, |byte| set.contains(byte));
                }

                Inst::Jump(to) => pc = to.0 as usize,
                Inst::Test(set, otherwise) => {
                    if !program.sets[set.0 as usize].contains(peek(pos)) {
                        pc = otherwise.0 as usize;
                    }
                }
                Inst::Switch(switch) => pc = program.switches[switch.0 as usize][usize::from(peek(pos))].0 as usize,
                Inst::Unless(set, shortcut, otherwise) => {
                    if !program.sets[set.0 as usize].contains(peek(pos)) && pos < self.kept.watch.texts_at {
                        if EXPLAIN {
                            self.note(Failure::of_shortcut(pos, shortcut));
                        }
                        pc = otherwise.0 as usize;
                    }
                }
                Inst::Call(rule) => {
                    self.stack.push(pc as u32);
                    pc = rule.0 as usize;
                }
                Inst::Return => pc = self.pop_index(),
                Inst::Choice(otherwise, saves) => choose!(otherwise, saves),
                Inst::Round(_) if self.choice_position() == pos => fail!(),
                Inst::Commit(to) | Inst::Round(to) => {
                    self.commit();
                    pc = to.0 as usize;
                }
                Inst::Refuse(_) | Inst::RefuseQuietly => {
                    let (end, (_, start)) = (pos, self.backtrack());
                    match *inst {
                        Inst::Refuse(ExpectedId(0)) if EXPLAIN => {
                            let refusal = self.kept.lists.single(start, What::Refused((end - start) as u32));
                            self.note(refusal);
                        }
                        Inst::Refuse(expected) if EXPLAIN => self.note(Failure::new(start, expected)),
                        _ => {}
                    }
                    observer.backtracking(start);
                    unwind!(end);
                }
                Inst::Fail => fail!(Failure::at(pos)),
                Inst::FailQuietly => fail!(),
                Inst::BeginCount => self.stack.push(0),
                Inst::Count(limit, done) => match self.stack.last_mut() {
                    Some(count) if *count < limit => *count += 1,
                    _ => pc = done.0 as usize,
                },
                Inst::Pop => drop(self.stack.pop()),
                Inst::PushPosition => self.stack.push(pos as u32),
                Inst::PopPosition => {
                    let from = core::mem::replace(&mut pos, self.pop_index());
                    if self.back_up(from, pos) {
                        stop!(Stop::Interrupted);
                    }
                }

                Inst::Leaf(kind, slot) => {
                    let [start] = self.pop();
                    if self.goal != Goal::Verdict {
                        self.log.leaf(kind, slot, Span::new(start, pos as u32));
                    } else {
                        self.kept.watch.node(start, pos as u32);
                    }
                }
                Inst::Open => self.open_node(pos, self.nodes()),
                Inst::Close(kinds, slot) => drop(self.close_node(kinds, slot, pos)),
                Inst::OpenFold => {
                    let operand = self.log.stack.len() > self.scope.base;
                    self.stack.push(operand.into());
                    self.open_node(if operand { self.scope.origin } else { pos }, self.nodes() - u32::from(operand));
                }
                Inst::CloseFold(kinds, slot, operand) => {
                    if let [.., 1 | EMPTY_OPERAND, _, from, _] = self.stack[..] {
                        self.log.stack[from as usize].assign(operand);
                    }
                    self.scope.origin = self.close_node(kinds, slot, pos);
                    self.stack.pop();
                }
                Inst::Tag(tag) => self.open.tag = tag,
                Inst::Text(text) => self.open.text = text,
                Inst::PushOpen => self.stack.push(pack(self.open)),
                Inst::PopOpen => self.open = unpack(self.pop::<1>()[0]),
                Inst::Mark => self.stack.push(self.nodes()),
                Inst::Assign(slot) => {
                    let from = self.pop_index();
                    self.log.assign_from(from, slot);
                }
                Inst::AssignTop(slot) => self.log.assign_top(slot),
                Inst::Drop => {
                    let from = self.pop_index();
                    self.log.stack.truncate(from);
                }
                Inst::KeepLinked => {
                    let from = self.pop_index();
                    self.log.keep_linked(from);
                }
                Inst::BeginScope => {
                    self.push([self.scope.base as u32, self.scope.origin as u32]);
                    self.scope = Scope { base: self.log.stack.len(), origin: pos };
                }
                Inst::EndScope => {
                    let [base, origin] = self.pop();
                    self.scope = Scope { base: base as usize, origin: origin as usize };
                }
                Inst::Operand => {
                    let [start, before] = self.pop();
                    self.scope.origin =
                        self.log.origin(before as usize, start as usize, pos).unwrap_or(self.scope.origin);
                }

                Inst::MakeTrivia => {
                    let from = self.pop_index();
                    if self.log.stack.len() > from {
                        self.log.make_trivia(from, pos);
                    }
                }
                Inst::SetAside => {
                    let from = self.pop_index();
                    let matched = Span::new(self.pop::<1>()[0], pos as u32);
                    if self.log.stack.len() > from {
                        self.log.set_aside(from, matched);
                    }
                }
                Inst::Gap(called) => {
                    let gap = Span::new(self.pop::<1>()[0], pos as u32);
                    if self.goal != Goal::Verdict {
                        self.log.trivia.add_gap(if called { Gap::Called(gap) } else { Gap::Skipped(gap) });
                    }
                }
                Inst::PassLayout => {
                    if let [.., operand @ 1, start, _, _] = &mut self.stack[..] {
                        *start = self.log.fold_start(*start as usize, pos) as u32;
                        if *start as usize == pos {
                            *operand = EMPTY_OPERAND;
                        }
                    }
                }
                Inst::Gather => {
                    if let [.., start, from, _] = self.stack[..] {
                        self.log.gather(from as usize, start);
                    }
                }
                Inst::PushTrivia => self.stack.push(self.log.trivia.newest.0),
                Inst::PopTrivia => self.log.trivia.newest = TriviaMark(self.pop::<1>()[0]),
                Inst::BeginTrim => self.stack.push(core::mem::replace(&mut self.lead, NO_LEAD)),
                Inst::EndTrim(frame, shared) => self.end_trim(frame, shared, pos),
                Inst::Lead => {
                    let [start] = self.pop();
                    if pos > start as usize {
                        self.lead = self.lead.min(start);
                    }
                }
                Inst::Root => self.log.root = Some(Span::new(self.pop::<1>()[0], pos as u32)),
                Inst::Spelled(words, among) => {
                    let start = self.pop_index();
                    if program.words[words.0 as usize].contains(self.input.get(start..pos).unwrap_or_default()) != among
                    {
                        fail!(Failure::at(start));
                    }
                }

                Inst::Define(kind) => {
                    let start = self.pop_index();
                    self.symbols.push(kind, Some(between(start, pos)));
                }
                Inst::Is(kind, expected) => {
                    let start = self.pop_index();
                    let matched = between(start, pos);
                    match self.symbols.latest(kind) {
                        Some(symbol) if symbol == matched => {}
                        Some(symbol) => fail!(self.wrong_symbol(symbol, start, pos)),
                        None => fail!(Failure::new(start, expected)),
                    }
                }
                Inst::Isa(kind, expected) => {
                    let start = self.pop_index();
                    if !self.symbols.contains(kind, between(start, pos)) {
                        fail!(Failure::new(start, expected));
                    }
                }
                Inst::Match(kind) => {
                    let symbol = self.symbols.latest(kind).unwrap_or_default();
                    if !between(pos, bytes.len()).starts_with(symbol) {
                        fail!(self.wrong_symbol(symbol, pos, pos));
                    }
                    pos += symbol.len();
                }
                Inst::Exists(kind) => {
                    if self.symbols.latest(kind).is_none() {
                        fail!(Failure::at(pos));
                    }
                }
                Inst::Contains(kind, text) => {
                    if !self.symbols.contains(kind, program.literals[text.0 as usize].as_bytes()) {
                        fail!(Failure::at(pos));
                    }
                }
                Inst::BeginBlock => self.stack.push(self.symbols.len() as u32),
                Inst::Hide(kind) => self.symbols.push(kind, None),
                Inst::EndBlock => {
                    let len = self.pop_index();
                    self.symbols.truncate(len);
                }
                Inst::Put(kind, text) => self.symbols.push(kind, Some(program.literals[text.0 as usize].as_bytes())),
                Inst::PopSymbol(kind) => {
                    if !self.symbols.pop(kind) {
                        fail!(Failure::at(pos));
                    }
                }
                Inst::MatchSlice(kind, slice) => match self.symbols.match_slice(kind, slice, bytes, pos) {
                    Some(end) => pos = end,
                    None => fail!(Failure::at(pos)),
                },
                Inst::CommitIfShrunk(to) => {
                    let len = self.pop_index();
                    if self.symbols.has_shrunk(len) {
                        self.commit();
                        pc = to.0 as usize;
                    }
                }
                Inst::Start if pos == content_start(self.input) => {}
                Inst::Start => fail!(Failure::at(pos)),

                Inst::If(flag, is_set) if self.flags.has(flag) == is_set => {}
                Inst::If(..) => fail!(Failure::at(pos)),
                Inst::BeginOn(flag, is_set) => {
                    self.stack.push(self.flags.0);
                    self.flags = self.flags.with(flag, is_set);
                }
                Inst::EndOn => self.flags = Flags(self.pop::<1>()[0]),
                Inst::AbortOn => {
                    self.flags = Flags(self.pop::<1>()[0]);
                    unwind!(pos);
                }

                Inst::BeginRegion(otherwise, saves) => {
                    self.push_failure();
                    choose!(otherwise, saves);
                }
                Inst::BeginRecover(otherwise, saves) => {
                    if pos >= self.kept.checkpoints.due {
                        self.take_checkpoint(pc - 1, pos);
                    }
                    self.push_failure();
                    choose!(otherwise, saves);
                }
                Inst::EndRegion(action, to) => {
                    let (start, is_at_end) = (self.commit(), self.failure.pos as usize == pos);
                    let inner = match action {
                        OnMatch::Soften if is_at_end => self.failure.softened(),
                        OnMatch::Finish if is_at_end && pos > start => self.failure.softened(),
                        OnMatch::Keep | OnMatch::Soften | OnMatch::Finish => self.failure,
                        OnMatch::Forget => Failure::NONE,
                    };
                    self.failure = self.pop_failure();
                    self.note(inner);
                    pc = to.0 as usize;
                }
                Inst::AbortRegion(action) => {
                    let (lists, inner) = (&mut self.kept.lists, self.failure);
                    let inner = match action {
                        OnFailure::Name(name) if inner.pos as usize <= pos => {
                            lists.name(Failure::new(pos, name), inner)
                        }
                        OnFailure::Replace(name) => Failure::new(pos, name),
                        OnFailure::Mark(byte, name) if inner.pos as usize == pos + 1 && peek(pos) == byte => {
                            Failure::new(pos, name)
                        }
                        OnFailure::Open(bracket) if inner.pos as usize > pos => {
                            let open = lists.single(inner.pos as usize, What::Open(pos as u32, bracket));
                            lists.merge(inner, open)
                        }
                        OnFailure::Keep | OnFailure::Name(_) | OnFailure::Mark(..) | OnFailure::Open(_) => inner,
                    };
                    self.failure = self.pop_failure();
                    fail!(inner);
                }
                Inst::IfRecovering(otherwise) => {
                    if !self.recovers(pc - 1, pos) {
                        pc = otherwise.0 as usize;
                    }
                }
                Inst::Recovered => self.recovered(pos),

                Inst::BeginLoop(done) if self.thorough.is_some() => self.stack.push(done.0),
                Inst::Lap(memo) if self.remembers_lap(memo, pos) => guard!(memo),
                Inst::Lap(_) => pc += 2,
                Inst::EndLoop(_) if self.thorough.is_some() => pc = self.pop_index(),
                Inst::BeginLoop(_) | Inst::EndLoop(_) => {}
                Inst::AbortFirst => unwind!(pos),
                Inst::HandBack(rule) if pos + PEEK < self.helper.horizon => {
                    // The machine may meet no token of its own for as long as the text is valid.
                    if pos >= self.kept.checkpoints.due {
                        self.take_checkpoint(pc - 1, pos);
                    }
                    match self.hand_back(rule, pos) {
                        Some(Some(end)) => (pc, pos) = (self.pop_index(), end),
                        Some(None) => fail!(Failure::at(pos)),
                        None => {}
                    }
                }
                Inst::HandBack(_) => {}
                Inst::BeginToken(token) => {
                    if pos >= self.fences.ceiling {
                        pc -= 1;
                        stop!(Stop::Interrupted);
                    }
                    if pos >= self.kept.checkpoints.due {
                        self.take_checkpoint(pc - 1, pos);
                    }
                    if pos == self.kept.watch.texts_at {
                        self.watch_text(token, pos);
                    }
                    self.stack.push(pos as u32);
                    self.kept.watch.begin_token(pos, self.stack.len());
                }
                Inst::EndToken => {
                    let [start] = self.pop();
                    self.kept.watch.end_token(start, pos);
                }

                Inst::Guard(memo) => guard!(memo),
                Inst::Store(memo) => {
                    let start = self.commit();
                    self.store(pc as u32 - 2, memo, start, Some(pos));
                    pc = self.pop_index();
                }
                Inst::StoreFailure(memo) => {
                    self.store(pc as u32 - 3, memo, pos, None);
                    fail!();
                }

                Inst::Enter(probe) => observer.enter(probe, pos),
                Inst::Matched(probe) => observer.matched(probe, pos),
                Inst::Failed(probe) => {
                    observer.failed(probe);
                    unwind!(pos);
                }
            }
        }
    }

    /// Counts a failure for the error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn note(&mut self, failure: Failure) {
        self.failure = self.kept.lists.merge(self.failure, failure);
    }

    /// The failure of a test that wants `symbol` for the text from `start` to `end`.
    fn wrong_symbol(&mut self, symbol: &[u8], start: usize, end: usize) -> Failure {
        let symbol = Source::of(symbol, self.input, self.program);
        self.kept.lists.single(start, What::Symbol(symbol, (end - start) as u32))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn class(&self, class: &Class, pos: usize) -> Option<usize> {
        let &lead = self.input.as_bytes().get(pos)?;
        if lead.is_ascii() {
            class.whole.contains(lead).then_some(pos + 1)
        } else if class.whole.contains(lead) {
            Some(pos + scan::char_len(lead))
        } else {
            scan::char_in(self.input, pos, &class.ranges)
        }
    }

    fn end_trim(&mut self, frame: Frame, shared: bool, end: usize) {
        let [outer] = self.pop();
        let lead = core::mem::replace(&mut self.lead, outer);
        if shared {
            self.lead = outer.min(lead);
        }
        // A fold with text in or after its operand starts before its own.
        if let (Frame::Position, [.., start])
        | (Frame::Operand, [.., start, _])
        | (Frame::Node, [.., start, _, _])
        | (Frame::Fold, [.., 0 | EMPTY_OPERAND, start, _, _]) = (frame, &mut self.stack[..])
        {
            *start = lead.min(end as u32);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_node(&mut self, start: usize, from: u32) {
        self.push([start as u32, from, pack(self.open)]);
        self.open = Open::NEW;
    }

    /// Closes the open node at `end`, and gives its start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_node(&mut self, kinds: KindsId, slot: Slot, end: usize) -> usize {
        let [start, from, outer] = self.pop();
        let Open { tag, text } = core::mem::replace(&mut self.open, unpack(outer));
        if self.goal != Goal::Verdict {
            let kinds = &self.program.kinds[kinds.0 as usize];
            let (_, kind) = kinds.iter().find(|&&(known, _)| known == tag).unwrap_or(&kinds[0]);
            let span = Span::new(start, end as u32);
            match text {
                0 => self.log.close(*kind, slot, span, from as usize),
                _ => self.log.close_with_text(*kind, slot, span, from as usize, text),
            }
        } else {
            self.kept.watch.node(start, end as u32);
        }
        start as usize
    }
}
