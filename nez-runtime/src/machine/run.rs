//! The instruction loop.

use super::failure::{Failure, What};
use super::guard::Guarded;
use super::program::{Address, Class, ExpectedId, Frame, Inst, KindsId, OnFailure, OnMatch, Program, Saves};
use super::state::{Machine, NO_LEAD, Skipped, pack, unpack};
use super::{Goal, Observer};
use crate::engine::parser::{Open, Scope};
use crate::engine::record::Slot;
use crate::engine::scan::{self, END};
use crate::engine::trivia::{Gap, TriviaMark};
use crate::lines::content_start;
use crate::{Error, Span};

/// The frame of a fold starts with 1 if it has an operand, or with this if no text has come with or since that operand.
const EMPTY_OPERAND: u32 = 2;

impl Machine<'_, '_> {
    /// Runs the rule at `entry` from `pos`, and gives the end of its match. The farthest
    /// failure is tracked only with `EXPLAIN`.
    pub(super) fn run<const EXPLAIN: bool>(
        &mut self,
        entry: Address,
        mut pos: usize,
        observer: &mut impl Observer,
    ) -> Result<Option<usize>, Error> {
        let program = self.program;
        let (code, bytes) = (program.code.as_slice(), self.input.as_bytes());
        let peek = |pos: usize| bytes.get(pos).copied().unwrap_or(END);
        let mut pc = entry.0 as usize;
        self.push_choice(Program::REJECT, Saves::default(), pos);
        self.push([Program::ACCEPT.0]);

        macro_rules! fail {
            () => {{
                observer.backtracking(pos);
                (pc, pos) = self.backtrack();
                continue;
            }};
            ($failure:expr) => {{
                if EXPLAIN {
                    let failure = $failure;
                    self.failure = self.lists.merge(self.failure, failure);
                }
                fail!()
            }};
        }

        loop {
            let inst = &code[pc];
            pc += 1;
            match *inst {
                Inst::Accept => return Ok(Some(pos)),
                Inst::Reject => return Ok(None),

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
                Inst::Span(class, expected) => {
                    let class = &program.classes[class.0 as usize];
                    while let Some(end) = self.class(class, pos) {
                        pos = end;
                    }
                    if EXPLAIN {
                        let failure = self.lists.soften(Failure::new(pos, expected));
                        self.failure = self.lists.merge(self.failure, failure);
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
                Inst::Call(rule) => {
                    self.stack.push(pc as u32);
                    pc = rule.0 as usize;
                }
                Inst::Return => pc = self.pop_index(),
                Inst::Choice(otherwise, saves) => self.push_choice(otherwise, saves, pos),
                Inst::Round(_) if self.choice_position() == pos => fail!(),
                Inst::Commit(to) | Inst::Round(to) => {
                    self.commit();
                    pc = to.0 as usize;
                }
                Inst::Refuse(expected) => {
                    (_, pos) = self.backtrack();
                    fail!(Failure::new(pos, expected));
                }
                Inst::RefuseQuietly => {
                    (_, pos) = self.backtrack();
                    fail!();
                }
                Inst::Fail => fail!(Failure::new(pos, ExpectedId::default())),
                Inst::FailQuietly => fail!(),
                Inst::BeginCount => self.stack.push(0),
                Inst::Count(limit, done) => match self.stack.last_mut() {
                    Some(count) if *count < limit => *count += 1,
                    _ => pc = done.0 as usize,
                },
                Inst::Pop => drop(self.stack.pop()),
                Inst::PushPosition => self.stack.push(pos as u32),
                Inst::PopPosition => pos = self.pop_index(),

                Inst::Leaf(kind, slot) => {
                    let [start] = self.pop();
                    if self.goal != Goal::Verdict {
                        self.log.leaf(kind, slot, Span::new(start, pos as u32));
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
                    if program.words[words.0 as usize].contains(&self.input[start..pos]) != among {
                        fail!(Failure::new(start, ExpectedId::default()));
                    }
                }

                Inst::Define(kind) => {
                    let start = self.pop_index();
                    self.symbols.push(kind, Some(&bytes[start..pos]));
                }
                Inst::Is(kind, expected) => {
                    let start = self.pop_index();
                    let matched = &bytes[start..pos];
                    match self.symbols.latest(kind) {
                        Some(symbol) if symbol == matched => {}
                        Some(symbol) => fail!(self.lists.single(start, What::Symbol(symbol, Some(matched)))),
                        None => fail!(Failure::new(start, expected)),
                    }
                }
                Inst::Isa(kind, expected) => {
                    let start = self.pop_index();
                    if !self.symbols.contains(kind, &bytes[start..pos]) {
                        fail!(Failure::new(start, expected));
                    }
                }
                Inst::Match(kind) => {
                    let symbol = self.symbols.latest(kind).unwrap_or_default();
                    if !bytes[pos..].starts_with(symbol) {
                        fail!(self.lists.single(pos, What::Symbol(symbol, None)));
                    }
                    pos += symbol.len();
                }
                Inst::Exists(kind) => {
                    if self.symbols.latest(kind).is_none() {
                        fail!(Failure::new(pos, ExpectedId::default()));
                    }
                }
                Inst::Contains(kind, text) => {
                    if !self.symbols.contains(kind, program.literals[text.0 as usize].as_bytes()) {
                        fail!(Failure::new(pos, ExpectedId::default()));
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
                        fail!(Failure::new(pos, ExpectedId::default()));
                    }
                }
                Inst::MatchSlice(kind, slice) => match self.symbols.match_slice(kind, slice, bytes, pos) {
                    Some(end) => pos = end,
                    None => fail!(Failure::new(pos, ExpectedId::default())),
                },
                Inst::CommitIfShrunk(to) => {
                    let len = self.pop_index();
                    if self.symbols.has_shrunk(len) {
                        self.commit();
                        pc = to.0 as usize;
                    }
                }
                Inst::Start if pos == content_start(self.input) => {}
                Inst::Start => fail!(Failure::new(pos, ExpectedId::default())),

                Inst::BeginRegion(otherwise, saves) => {
                    self.push_failure();
                    self.push_choice(otherwise, saves, pos);
                }
                Inst::EndRegion(action, to) => {
                    self.commit();
                    let inner = match action {
                        OnMatch::Soften if self.failure.pos as usize == pos => self.lists.soften(self.failure),
                        OnMatch::Keep | OnMatch::Soften => self.failure,
                        OnMatch::Forget => Failure::NONE,
                    };
                    let outer = self.pop_failure();
                    self.failure = self.lists.merge(outer, inner);
                    pc = to.0 as usize;
                }
                Inst::AbortRegion(action) => {
                    let inner = match action {
                        OnFailure::Name(name) if self.failure.pos as usize <= pos => Failure::new(pos, name),
                        OnFailure::Replace(name) => Failure::new(pos, name),
                        OnFailure::Keep | OnFailure::Name(_) => self.failure,
                    };
                    self.failure = self.pop_failure();
                    fail!(inner);
                }
                Inst::IfRecovering(otherwise) => {
                    if self.goal != Goal::Recovery {
                        pc = otherwise.0 as usize;
                    }
                }
                Inst::Recovered => {
                    let start = self.commit();
                    let failure = self.lists.merge(Failure::new(start, ExpectedId::default()), self.failure);
                    self.errors.push(Skipped { failure, span: Span::new(start as u32, pos as u32) });
                    self.failure = self.pop_failure();
                }

                Inst::Guard(memo) => match self.guard(pc as u32 - 1, memo, pos) {
                    Ok(Guarded::Run) => pc += 2,
                    Ok(Guarded::Known(end)) => {
                        observer.reused();
                        let Some(end) = end else { fail!() };
                        (pc, pos) = (self.pop_index(), end);
                    }
                    Err(kind) => return Err(Error::limit(kind, self.input, pos)),
                },
                Inst::Store(memo) => {
                    let start = self.commit();
                    self.store(pc as u32 - 2, start, Some((memo, pos)));
                    pc = self.pop_index();
                }
                Inst::StoreFailure => {
                    self.store(pc as u32 - 3, pos, None);
                    fail!();
                }

                Inst::Enter(probe) => observer.enter(probe, pos),
                Inst::Matched(probe) => observer.matched(probe, pos),
                Inst::Failed(probe) => {
                    observer.failed(probe);
                    (pc, pos) = self.backtrack();
                }
            }
        }
    }

    #[inline(always)]
    fn class(&self, class: &Class, pos: usize) -> Option<usize> {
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

    #[inline(always)]
    fn open_node(&mut self, start: usize, from: u32) {
        self.push([start as u32, from, pack(self.open)]);
        self.open = Open::NEW;
    }

    /// Closes the open node at `end`, and gives its start.
    #[inline(always)]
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
        }
        start as usize
    }
}
