//! Each child reaches its own field, whether or not the children come in the order of the fields.

use crate::typed;

/// Requires each input of a grammar with the fields `a` and `b` to give them these digits.
macro_rules! fills {
    ($source:tt, $($input:literal => $expected:literal),+) => {{
        grammar!(G = $source, no_spans, allow(warnings));
        $(
            let shown = format!("{:?}", typed(g::rules::S, $input));
            let digits = shown.split(" a: ").skip(1).map(|it| it.replace(" b: ", "|"));
            let digits = digits.map(|it| it.replace(|c: char| c != '|' && !c.is_ascii_digit(), ""));
            assert_eq!(digits.collect::<Vec<_>>().join(" "), $expected, "{shown}");
        )+
    }};
}

#[test]
fn fields_in_order_may_be_empty() {
    fills!("S = { $a(N)* (',' $b(N))? #S }  N = { [0-9] #N }", "" => "|", ",1" => "|1", "12" => "12|", "1,2" => "1|2");
    fills!("S = { $a(N)? ',' $b(N)* #S }  N = { [0-9] #N }", ",12" => "|12", "1,23" => "1|23");
    fills!("S = { $a(N) $a(N) $b(N)* #S }  N = { [0-9] #N }", "12" => "12|", "1234" => "12|34");
}

#[test]
fn loops_and_recursion_mix_fields() {
    fills!("S = { ($a(N) $b(N))* #S }  N = { [0-9] #N }", "1234" => "13|24");
    fills!("S = { ($a(N) $b(N)){2} #S }  N = { [0-9] #N }", "1234" => "13|24");
    fills!("S = { R #S }  R = $a(N) $b(N) R?  N = { [0-9] #N }", "123456" => "135|246");
    fills!("S = { R #S }  R = $a(N) (',' R)? $b(N)  N = { [0-9] #N }", "1,2,3456" => "123|456");
}

#[test]
fn sequences_and_choices_mix_fields() {
    fills!("S = { $a(N) $b(N) $a(N) #S }  N = { [0-9] #N }", "123" => "13|2");
    fills!("S = { ('<' $a(N) $b(N) / '>' $b(N) $a(N)) #S }  N = { [0-9] #N }", "<12" => "1|2", ">12" => "2|1");
}

#[test]
fn an_outer_link_keeps_the_order_of_what_it_takes() {
    fills!("S = { $a(N) $(N $b(N)) $a(N) #S }  N = { 'n' #N } / { [0-9] #N }", "1n23" => "13|2");
    fills!("S = { $a($b(N) N) $b($a(N) N) $a(N) #S }  N = { [0-9] #N }", "12345" => "125|34");
}

#[test]
fn one_struct_serves_rules_with_different_orders() {
    fills!(
        "S = { X Y #S }  X = { $a(N) $b(N) #P }  Y = { $b(N) $a(N) #P }  N = { [0-9] #N }",
        "1234" => "1|2 4|3"
    );
}
