//! The code that looks at the input: literals, sets, switches and scans.

use nez_compiler::char_set::CharSet;
use nez_compiler::collect::CollectVec;
use nez_compiler::interner::Interner;
use nez_compiler::ir::{Expr, ExprId, Wrapper};
use nez_compiler::optimise::MAX_VECTOR_RANGES;
use nez_compiler::syntax::Repetition;
use nez_runtime::__private::machine::ByteSet;
use nez_runtime::__private::{END, Pairs};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Failure, Writer, advance};
use crate::rust::number;

/// A switch with more bytes goes through a table.
const MAX_SWITCH_BYTES: u32 = 24;

/// No character starts with these bytes, so a test may answer as it likes.
const NEVER_FIRST: [ByteSet; 2] = [ByteSet::range(0x80, 0xC1), ByteSet::range(0xF5, END - 1)];

/// The data and the helper functions that the rules share.
#[derive(Default)]
pub(super) struct Tables {
    /// Eight sets to a table, one in each bit.
    sets: Interner<ByteSet>,
    switches: Interner<Vec<u8>>,
    characters: Interner<Vec<(u32, u32)>>,
    scans: Interner<ByteSet>,
    pairs: Interner<Pairs>,
}

impl Tables {
    /// Whether `byte` is in `set`.
    fn test(&mut self, set: ByteSet, byte: &TokenStream) -> TokenStream {
        if let Some(listed) = compared(set) {
            let (pattern, matched, other) = (pattern(listed), listed == set, listed != set);
            return match listed.len() {
                1 if matched => quote!(#byte == #pattern),
                1 => quote!(#byte != #pattern),
                _ => quote!((match #byte { #pattern => #matched, _ => #other })),
            };
        }
        let index = self.sets.intern(set);
        let (table, bit) = (format_ident!("SETS{}", index / 8), number(1 << (index % 8)));
        quote!(#table[#byte as usize] & #bit != 0)
    }

    /// Whether the byte at `pos`, or the end of the input, is in `set`.
    pub(super) fn test_at(&mut self, set: ByteSet, pos: &TokenStream) -> TokenStream {
        let test = self.test(set, &quote!(p.peek(#pos)));
        // The optimiser sees through a comparison with `END`, but not through a table.
        match set.contains(END) {
            _ if compared(set).is_some() => test,
            true => quote!(p.ends(#pos) || #test),
            false => quote!(!p.ends(#pos) && #test),
        }
    }

    pub(super) fn items(mut self) -> TokenStream {
        let mut items = TokenStream::new();
        for (index, set) in std::mem::take(&mut self.scans).iter().copied().enumerate() {
            let (name, body) = (format_ident!("scan{index}"), self.scan_body(set));
            // Inlined, a scan with many ranges would load all their constants in every loop around it.
            let inline =
                if set.ranges().count() > 3 && set.len() < 128 { quote!(#[inline(never)]) } else { quote!(#[inline]) };
            items.extend(quote!(#inline fn #name(input: &[u8], pos: usize) -> usize { #body }));
        }
        let packed = self.sets.chunks(8).map(|sets| {
            let mut table = vec![0; 256];
            for (bit, set) in sets.iter().enumerate() {
                for byte in set.bytes() {
                    table[usize::from(byte)] |= 1 << bit;
                }
            }
            table
        });
        let sets = packed.enumerate().map(|(index, table)| (format_ident!("SETS{index}"), table));
        let switches =
            self.switches.iter().enumerate().map(|(index, table)| (format_ident!("SWITCH{index}"), table.clone()));
        for (name, table) in sets.chain(switches) {
            let table = Literal::byte_string(&table);
            items.extend(quote!(static #name: [u8; 256] = *#table;));
        }
        for (index, Pairs(firsts, seconds)) in self.pairs.iter().enumerate() {
            let (name, [firsts, seconds]) =
                (format_ident!("PAIRS{index}"), [firsts, seconds].map(|it| Literal::byte_string(it)));
            items.extend(quote!(static #name: rt::Pairs = rt::Pairs(*#firsts, *#seconds);));
        }
        for (index, ranges) in self.characters.iter().enumerate() {
            let (name, ranges) = (format_ident!("CHARACTERS{index}"), pairs(ranges.iter().copied()));
            items.extend(quote!(static #name: &[(u32, u32)] = &#ranges;));
        }
        items
    }

    fn scan_body(&mut self, set: ByteSet) -> TokenStream {
        // The input never holds `END`, so a scan need not stop at it.
        let (inside, outside): (Vec<_>, Vec<_>) =
            (set.ranges().collect_vec(), (!set - ByteSet::of(END)).ranges().collect_vec());
        let cost =
            |ranges: &[(u8, u8)]| ranges.iter().map(|(low, high)| if low == high { 2 } else { 3 }).sum::<usize>();
        let (run, ranges) =
            if cost(&inside) < cost(&outside) { (quote!(While), inside) } else { (quote!(Until), outside) };
        if ranges.len() > MAX_VECTOR_RANGES {
            let test = self.test(set, &quote!(byte));
            return quote!(rt::skip_while(input, pos, |byte| #test));
        }
        let ranges = pairs(ranges.into_iter());
        quote!(rt::skip(input, pos, &rt::Run::#run(#ranges)))
    }
}

/// The set or its complement, if it is one range or two bytes. Others are tested in a table.
fn compared(set: ByteSet) -> Option<ByteSet> {
    let listed = if set.len() <= 128 { set } else { !set };
    (listed.ranges().count() == 1 || listed.len() == 2).then_some(listed)
}

fn pairs<T: Into<u64>>(pairs: impl Iterator<Item = (T, T)>) -> TokenStream {
    let (lows, highs): (Vec<_>, Vec<_>) = pairs.map(|(low, high)| (number(low.into()), number(high.into()))).unzip();
    quote!([#((#lows, #highs)),*])
}

fn pattern(set: ByteSet) -> TokenStream {
    let ranges = set.ranges().map(|(low, high)| {
        let (first, last) = (Literal::byte_character(low), Literal::byte_character(high));
        if low == high { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}

impl Writer<'_> {
    /// Runs `code` if the next byte is in `set`.
    pub(super) fn when(&mut self, set: ByteSet, known: ByteSet, code: &TokenStream) -> TokenStream {
        let known = known - NEVER_FIRST[0] - NEVER_FIRST[1];
        if known.within(set) {
            return quote!({ #code });
        }
        if !known.overlaps(set) {
            return TokenStream::new();
        }
        let wider = set | NEVER_FIRST[0] | NEVER_FIRST[1];
        let simplest = if wider.ranges().count() < set.ranges().count() { wider } else { set };
        let test = self.tables.test_at(simplest, &quote!(pos));
        quote!(if #test { #code })
    }

    /// Runs `code` if the byte after the next is in `set`.
    pub(super) fn when_second(&mut self, set: ByteSet, code: TokenStream) -> TokenStream {
        if set == ByteSet::ALL {
            return code;
        }
        let test = self.tables.test_at(set, &quote!(pos + 1));
        quote!(if #test { #code })
    }

    /// Runs `code`, unless there are `pairs` and none of them is next.
    pub(super) fn when_pair(&mut self, pairs: Option<Pairs>, code: TokenStream) -> TokenStream {
        let Some(pairs) = pairs else { return code };
        let table = format_ident!("PAIRS{}", self.tables.pairs.intern(pairs));
        quote!(if p.may_have(pos, &#table) { #code })
    }

    /// Runs the arm whose set has the next byte, if one has.
    pub(super) fn switch(&mut self, arms: Vec<(ByteSet, TokenStream)>, known: ByteSet) -> TokenStream {
        if let [(set, code)] = &arms[..] {
            return self.when(*set, known, code);
        }
        let (sets, codes): (Vec<_>, Vec<_>) = arms.into_iter().unzip();
        if sets.iter().map(|set| set.len()).sum::<u32>() <= MAX_SWITCH_BYTES {
            let patterns = sets.iter().map(|set| set.bytes().map(Literal::byte_character).collect_vec());
            return quote!(match p.peek(pos) { #(#(#patterns)|* => { #codes })* _ => {} });
        }
        // Text uses fewer than 255 different first bytes, so there are never more arms.
        let mut table = vec![0; 256];
        for (set, arm) in sets.iter().zip(1..=u8::MAX) {
            for byte in set.bytes() {
                table[usize::from(byte)] = arm;
            }
        }
        let (table, arms) =
            (format_ident!("SWITCH{}", self.tables.switches.intern(table)), (1..=sets.len()).map(number));
        quote!(match #table[p.peek(pos) as usize] { #(#arms => { #codes })* _ => {} })
    }

    pub(super) fn scan(&mut self, set: ByteSet, known: ByteSet) -> TokenStream {
        let function = format_ident!("scan{}", self.tables.scans.intern(set));
        let code = quote!(pos = #function(p.bytes(), pos););
        // A predicted branch costs less than a vector's latency, and runs over small sets, such
        // as digits and layout, are often one byte long or empty.
        match set.len() {
            129.. => code,
            17.. => self.when(set, known, &code),
            _ => {
                let second = self.when(set, ByteSet::ALL, &quote!(pos = #function(p.bytes(), pos + 1);));
                self.when(set, known, &quote!(pos += 1; #second))
            }
        }
    }

    pub(super) fn literal(&mut self, text: &str, fail: Failure<'_>, known: ByteSet) -> TokenStream {
        let len = number(text.len());
        let check = match text.as_bytes() {
            &[byte] if known.within(ByteSet::of(byte)) => TokenStream::new(),
            &[byte] => self.when(!ByteSet::of(byte), known, fail),
            bytes => {
                let bytes = Literal::byte_string(bytes);
                quote!(if !p.has(pos, #bytes) { #fail })
            }
        };
        quote!(#check pos += #len;)
    }

    pub(super) fn class(&mut self, set: &CharSet, fail: Failure<'_>, known: ByteSet) -> TokenStream {
        let (some, whole) = set.leads();
        let wide = (some & known) - ByteSet::ASCII;
        if wide.is_empty() {
            let check = self.when(!whole, known, fail);
            return quote!(#check pos += 1;);
        }
        let code = if wide.within(whole) {
            quote!(pos = p.after(pos, p.peek(pos));)
        } else {
            let table = format_ident!("CHARACTERS{}", self.tables.characters.intern(set.wide_ranges()));
            advance(&quote!(p.char_in(pos, #table)), fail)
        };
        let (check, narrow) = (self.when(!wide, known - (whole & ByteSet::ASCII), fail), whole & ByteSet::ASCII);
        self.one_byte_or(narrow, known, quote!(#check #code))
    }

    /// Returns from the function of a `layout` that is one byte long, which is quicker to see than to look up.
    pub(super) fn one_blank(&mut self, layout: ExprId) -> Option<TokenStream> {
        let round = match self.ir[layout] {
            Expr::Wrap(Wrapper::Trivia, body) => return self.one_blank(body),
            Expr::Wrap(Wrapper::Repeat(Repetition::STAR), round) => self.ir.facts(round),
            _ => return None,
        };
        let first = self.tables.test_at(round.step & ByteSet::ASCII, &quote!(pos));
        let second = self.tables.test_at(!round.viable(), &quote!(pos + 1));
        Some(quote!(if (#first) && (#second) { return pos + 1; }))
    }

    /// Skips the next byte if it is in `set`, and runs `code` otherwise.
    pub(super) fn one_byte_or(&mut self, set: ByteSet, known: ByteSet, code: TokenStream) -> TokenStream {
        if !set.overlaps(known) {
            return code;
        }
        let test = self.tables.test_at(set, &quote!(pos));
        quote!(if #test { pos += 1; } else { #code })
    }
}
