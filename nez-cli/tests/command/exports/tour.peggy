// Entry points. The first is the default; name the others in `allowedStartRules`.
parse_Element = _mark? e:Element { return root(e); }

// A byte-order mark. The lookahead keeps it out of error messages.
_mark = &"\uFEFF" .

// Sums between matching tags.
Element
  = _try "<" (_try Name &{ return define("Name"); } / _undo) ">" ListSum "</"
    (_try Name &{ return find("Name") === matched() && keep(); } / _undo) ">" _restore
  / _undo

Sum
  = e:(
      (e:Atom { return operand(e); })
      (e:("+" (e:Atom { return link("right", e); })) { return fold("left", e, tag("Add")); })*
    ) { return scope(e); }

// With Nested set.
Sum_Nested
  = e:(
      (e:Atom_Nested { return operand(e); })
      (
        e:("+" (e:Atom_Nested { return link("right", e); })) { return fold("left", e, tag("Add")); }
      )*
    ) { return scope(e); }

Atom = [0-9]|1..3| { return node(tag("Int")); } / "(" Sum_Nested ")" / class

// With Nested set.
Atom_Nested = [0-9]|1..3| { return node(tag("Int")); } / class

class = [Nn] [Ii] [Ll] { return node(replace("0")); }

Name
  = [a-z\u{1F600}]u
    (_try [^>]u? &{ return matched() !== "" && keep(); } / _undo)|0..{ return input.length; }|

t_comma "\",\"" = "," " "*

ListSum
  = e:((e:Sum { return link(null, e); }) (t_comma (e:Sum { return link(null, e); }))*)
    { return node(e, tag("List")); }
