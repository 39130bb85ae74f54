//! Each operator, each known pitfall and each limit, on both engines from the same cases.

#[macro_use]
mod case;
mod asides;
#[allow(dead_code, reason = "other packages use the rest")]
mod engines;
mod flags;
mod grammars;
mod layout;
mod limits;
mod operators;
mod pitfalls;
mod shortcuts;
mod stack;
mod tables;
