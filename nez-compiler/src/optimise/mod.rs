//! Makes the IR faster. No pass changes what is accepted or what is built.
//!
//! Errors need no care here: they come from the machine running the IR as it was before.

mod calls;
mod chains;
mod dispatch;
mod drops;
mod factor;
mod gates;
mod inline;
mod keywords;
mod locals;
mod lookahead;
mod nodes;
mod pairs;
mod retries;
mod sets;
mod spines;
mod strip;

pub use calls::{Call, CallPolicy};
pub use dispatch::{Branch, MAX_VECTOR_RANGES};
pub use inline::uses;
pub use locals::Locals;
pub use nodes::drop_unused_names;
pub use retries::Retries;

use crate::ir::Ir;

/// One optimisation. Tests switch each on and off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    /// Flattens chains of precedence rules.
    Chains,
    /// Does not build the nodes that `~e` and `!e` drop.
    Drops,
    /// Matches a keyword without reading its word again.
    Keywords,
    /// Copies small rules, and rules with one caller, into their callers.
    Inline,
    /// Drops from a `!e` the parts that cannot change its answer.
    Lookahead,
    /// Fuses one-character alternatives and `!'x' .` into sets.
    Sets,
    /// Settles a node's tag and slot at compile time.
    Nodes,
    /// Matches the shared start of alternatives once.
    Factor,
    /// Passes a run of options and loops with one look at the next token.
    Gates,
    /// Copies the levels of an expression into each other, without what they seldom match.
    Spines,
    /// Picks alternatives by the next byte.
    Dispatch,
    /// Runs a loop over a set as a scan.
    Scan,
    /// Keeps a symbol in a variable if only its own block reads it.
    Locals,
}

impl Pass {
    /// Every pass.
    pub const ALL: &[Self] = &[
        Self::Chains,
        Self::Drops,
        Self::Keywords,
        Self::Inline,
        Self::Lookahead,
        Self::Sets,
        Self::Nodes,
        Self::Factor,
        Self::Gates,
        Self::Spines,
        Self::Dispatch,
        Self::Scan,
        Self::Locals,
    ];
}

/// Which rules remember their results from the start of a parse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Memoise {
    /// Those that may be called twice at one position, and cost enough.
    #[default]
    Selective,
    /// None.
    Off,
    /// All.
    Everything,
}

/// How a grammar is compiled. It never changes a result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tuning {
    /// The passes to run. Their order here does not matter.
    pub passes: Vec<Pass>,
    /// Which rules are memoised.
    pub memo: Memoise,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { passes: Pass::ALL.to_vec(), memo: Memoise::default() }
    }
}

impl Tuning {
    pub(crate) fn has(&self, pass: Pass) -> bool {
        self.passes.contains(&pass)
    }
}

/// The IR for a parse that only needs to know whether it failed.
pub fn optimise(ir: Ir, tuning: &Tuning) -> Ir {
    let mut ir = Pass::ALL.iter().filter(|&&pass| tuning.has(pass)).fold(strip::run(ir), |ir, pass| match pass {
        Pass::Chains => chains::run(ir),
        Pass::Drops => drops::run(ir),
        Pass::Keywords => keywords::run(ir),
        Pass::Inline => inline::run(ir),
        Pass::Lookahead => lookahead::run(ir),
        Pass::Sets => sets::run(ir),
        Pass::Nodes => nodes::run(ir),
        Pass::Factor => factor::run(ir),
        Pass::Gates => gates::run(ir),
        Pass::Spines => spines::run(ir),
        // The emitters apply these.
        Pass::Dispatch | Pass::Scan | Pass::Locals => ir,
    });
    ir.analyse();
    ir
}
