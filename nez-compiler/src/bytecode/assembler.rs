//! Collects instructions and tables, and turns labels into addresses.

use nez_runtime::__private::machine::{
    Address, ByteSet, Class, ClassId, Inst, KindsId, LiteralId, Program, SetId, Shortcut, ShortcutId, SwitchId, WordsId,
};
use nez_runtime::__private::{Kind, Words};

use crate::char_set::CharSet;
use crate::collect::CollectVec;
use crate::interner::Interner;

/// Until [`Assembler::finish`], an [`Address`] is the number of a label.
#[derive(Default)]
pub(super) struct Assembler {
    code: Vec<Inst>,
    labels: Vec<Address>,
    literals: Interner<String>,
    classes: Interner<Class>,
    sets: Interner<ByteSet>,
    switches: Vec<Vec<Address>>,
    kinds: Interner<Vec<(u16, Kind)>>,
    words: Interner<Words>,
    shortcuts: Vec<Address>,
}

impl Assembler {
    pub(super) fn new() -> Self {
        Self { code: vec![Inst::Accept, Inst::Reject], ..Self::default() }
    }

    /// A new label, which can be jumped to before it is placed.
    pub(super) fn label(&mut self) -> Address {
        self.labels.push(Program::REJECT);
        Address(self.labels.len() as u32 - 1)
    }

    pub(super) fn labels<const N: usize>(&mut self) -> [Address; N] {
        std::array::from_fn(|_| self.label())
    }

    /// Makes `label` stand for the next instruction.
    pub(super) fn place(&mut self, label: Address) {
        self.labels[label.0 as usize] = Address(self.code.len() as u32);
    }

    pub(super) fn emit<const N: usize>(&mut self, insts: [Inst; N]) {
        self.code.extend(insts);
    }

    /// Emits `insts` at `label`.
    pub(super) fn at<const N: usize>(&mut self, label: Address, insts: [Inst; N]) {
        self.place(label);
        self.emit(insts);
    }

    /// Goes to `otherwise` unless the next byte is one of `bytes`.
    pub(super) fn test(&mut self, bytes: ByteSet, otherwise: Address) {
        if bytes != ByteSet::ALL {
            let set = self.set(bytes);
            self.emit([Inst::Test(set, otherwise)]);
        }
    }

    /// Goes to the target whose set has the next byte. The first target must be placed next.
    pub(super) fn switch(&mut self, targets: &[(ByteSet, Address)], otherwise: Address) {
        if let [(bytes, _)] = targets {
            return self.test(*bytes, otherwise);
        }
        let mut table = vec![otherwise; 256];
        for &(bytes, target) in targets {
            for byte in bytes.bytes() {
                table[usize::from(byte)] = target;
            }
        }
        self.emit([Inst::Switch(SwitchId(self.switches.len() as u32))]);
        self.switches.push(table);
    }

    pub(super) fn literal(&mut self, text: &str) -> LiteralId {
        LiteralId(self.literals.intern(text.to_owned()) as u32)
    }

    pub(super) fn class(&mut self, set: &CharSet) -> ClassId {
        ClassId(self.classes.intern(set.to_class()) as u32)
    }

    pub(super) fn set(&mut self, bytes: ByteSet) -> SetId {
        SetId(self.sets.intern(bytes) as u32)
    }

    pub(super) fn kinds(&mut self, kinds: &[(u16, Kind)]) -> KindsId {
        KindsId(self.kinds.intern(kinds.to_vec()) as u32)
    }

    pub(super) fn words(&mut self, words: &Words) -> WordsId {
        WordsId(self.words.intern(words.clone()) as u32)
    }

    pub(super) fn shortcut(&mut self, code: Address) -> ShortcutId {
        self.shortcuts.push(code);
        ShortcutId(self.shortcuts.len() as u32 - 1)
    }

    /// Where a label has been placed.
    pub(super) fn address(&self, label: Address) -> Address {
        self.labels[label.0 as usize]
    }

    pub(super) fn finish(mut self, mut entries: Vec<Address>) -> Program {
        let targets = self.code.iter_mut().filter_map(|inst| match inst {
            Inst::Jump(to) | Inst::Call(to) | Inst::Commit(to) | Inst::Round(to) | Inst::IfRecovering(to) => Some(to),
            Inst::Test(_, to) | Inst::Count(_, to) | Inst::EndRegion(_, to) => Some(to),
            Inst::Choice(to, _) | Inst::BeginRegion(to, _) | Inst::CommitIfShrunk(to) => Some(to),
            Inst::Unless(_, _, to) | Inst::BeginLoop(to) | Inst::BeginRecover(to, _) => Some(to),
            _ => None,
        });
        let resolve = |target: &mut Address| *target = self.labels[target.0 as usize];
        targets.for_each(resolve);
        for table in &mut self.switches {
            table.iter_mut().for_each(resolve);
        }
        entries.iter_mut().chain(&mut self.shortcuts).for_each(resolve);
        // A jump to a return or to another jump does that at once.
        for at in (0..self.code.len()).rev() {
            if let Inst::Jump(to) = self.code[at]
                && let next @ (Inst::Jump(_) | Inst::Return) = self.code[to.0 as usize]
            {
                self.code[at] = next;
            }
        }
        let longest = self.literals.iter().map(String::len).max().unwrap_or(0);
        Program {
            code: self.code,
            entries,
            literals: self.literals.to_vec(),
            classes: self.classes.to_vec(),
            sets: self.sets.iter().map(|&set| set.into()).collect_vec(),
            switches: self.switches,
            kinds: self.kinds.to_vec(),
            words: self.words.to_vec(),
            shortcuts: self.shortcuts.into_iter().map(Shortcut::new).collect_vec(),
            reach: (longest + char::MAX.len_utf8()) as u32,
            ..Program::default()
        }
    }
}
