struct Element; struct Sum; struct Sum_Nested; struct Atom; struct Atom_Nested; struct class_;
struct Name; struct t_comma; struct ListSum;

// Sums between matching tags.
struct Element : nez::block<
  seq<
    one<'<'>, nez::symbol<kind::Name, Name>, one<'>'>, ListSum, string<'<', '/'>,
    nez::is<kind::Name, Name>, one<'>'>
  >
> {};

struct Sum : seq<Atom, star<one<'+'>, Atom>> {};

// With Nested set.
struct Sum_Nested : seq<Atom_Nested, star<one<'+'>, Atom_Nested>> {};

struct Atom : sor<
  seq<rep<1, range<'0', '9'>>, rep_opt<2, range<'0', '9'>>>,
  seq<one<'('>, Sum_Nested, one<')'>>,
  class_
> {};

// With Nested set.
struct Atom_Nested : sor<seq<rep<1, range<'0', '9'>>, rep_opt<2, range<'0', '9'>>>, class_> {};

struct class_ : seq<one<'N', 'n'>, one<'I', 'i'>, one<'L', 'l'>> {};

struct Name : seq<
  sor<range<'a', 'z'>, utf8::one<0x1F600>>,
  star<nez::advance<opt<seq<not_at<one<'>'>>, utf8::any>>>>
> {};

struct t_comma : seq<one<','>, star<one<' '>>> {};

struct ListSum : seq<Sum, star<t_comma, Sum>> {};
