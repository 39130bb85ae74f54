//! Programs as bytes: one literal compiles far faster than thousands of instructions.
//!
//! The format is internal. A program is decoded only by the runtime version that it was
//! generated for, so malformed bytes are a bug and panic.

use alloc::string::String;
use alloc::vec::Vec;

use super::byte_set::{ByteSet, ByteTable};
use crate::Expected;
use crate::engine::flags::Flags;
use crate::engine::record::{Kind, Slot};
use crate::engine::symbols::SymbolKind;

pub(super) const MALFORMED: &str = "nez: the parser was generated for another version of nez-runtime";

pub(super) trait Wire: Sized {
    fn write(&self, out: &mut Vec<u8>);
    fn read(bytes: &mut &[u8]) -> Self;
}

impl Wire for u8 {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(*self);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        *bytes.split_off_first().expect(MALFORMED)
    }
}

/// Seven bits to a byte, lowest first.
macro_rules! wire_integers {
    ($($type:ty),*) => {$(
        impl Wire for $type {
            fn write(&self, out: &mut Vec<u8>) {
                let mut rest = *self;
                while rest >= 0x80 {
                    out.push(rest as u8 | 0x80);
                    rest >>= 7;
                }
                out.push(rest as u8);
            }

            fn read(bytes: &mut &[u8]) -> Self {
                let (mut value, mut shift) = (0, 0);
                loop {
                    let byte = u8::read(bytes);
                    value |= Self::from(byte & 0x7F) << shift;
                    if byte < 0x80 {
                        return value;
                    }
                    shift += 7;
                }
            }
        }
    )*};
}
wire_integers!(u16, u32, u128);

impl Wire for i32 {
    fn write(&self, out: &mut Vec<u8>) {
        self.cast_unsigned().write(out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        u32::read(bytes).cast_signed()
    }
}

impl Wire for bool {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    fn read(bytes: &mut &[u8]) -> Self {
        u8::read(bytes) != 0
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        (self.len() as u32).write(out);
        self.iter().for_each(|item| item.write(out));
    }

    fn read(bytes: &mut &[u8]) -> Self {
        (0..u32::read(bytes)).map(|_| T::read(bytes)).collect()
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(input: &mut &[u8]) -> Self {
        bool::read(input).then(|| T::read(input))
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        (A::read(bytes), B::read(bytes))
    }
}

impl Wire for String {
    fn write(&self, out: &mut Vec<u8>) {
        self.as_bytes().to_vec().write(out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        Self::from_utf8(Vec::read(bytes)).expect(MALFORMED)
    }
}

impl Wire for ByteTable {
    fn write(&self, out: &mut Vec<u8>) {
        self.to_set().write(out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        ByteSet::read(bytes).into()
    }
}

/// Implements `Wire` for a struct, from its fields.
macro_rules! wire_struct {
    ($name:ident { $($field:tt),* }) => {
        impl Wire for $name {
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$field.write(out);)*
            }

            fn read(bytes: &mut &[u8]) -> Self {
                Self { $($field: Wire::read(bytes)),* }
            }
        }
    };
}
pub(super) use wire_struct;

/// Implements `Wire` for an enum, from its variants and a name for each of their fields.
macro_rules! wire_enum {
    ($name:ident { $($variant:ident $(($($field:ident),*))?),* $(,)? }) => {
        const _: () = {
            enum Code { $($variant),* }

            impl Wire for $name {
                fn write(&self, out: &mut Vec<u8>) {
                    match self {$(
                        Self::$variant $(($($field),*))? => {
                            out.push(Code::$variant as u8);
                            $($($field.write(out);)*)?
                        }
                    )*}
                }

                fn read(bytes: &mut &[u8]) -> Self {
                    match u8::read(bytes) {
                        $(code if code == Code::$variant as u8 => {
                            $($(let $field = Wire::read(bytes);)*)?
                            Self::$variant $(($($field),*))?
                        })*
                        _ => panic!("{}", $crate::machine::wire::MALFORMED),
                    }
                }
            }
        };
    };
}
pub(super) use wire_enum;

wire_struct!(ByteSet { 0, 1 });
wire_struct!(Flags { 0 });
wire_struct!(Kind { 0 });
wire_struct!(Slot { 0 });
wire_struct!(SymbolKind { 0 });
wire_enum!(Expected { Literal(text), Class(text), Rule(text), Description(text), AnyCharacter, EndOfInput });
