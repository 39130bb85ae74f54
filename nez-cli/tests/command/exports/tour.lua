local rules = {}

-- Sums between matching tags.
rules.Element
  = block(P"<" * symbol("Name", V"Name") * P">" * V"ListSum" * P"</" * is("Name", V"Name") * P">")

rules.Sum = V"Atom" * (P"+" * V"Atom")^0

-- With Nested set.
rules.Sum_Nested = V"Atom_Nested" * (P"+" * V"Atom_Nested")^0

rules.Atom = rep(R"09", 1, 3) + P"(" * V"Sum_Nested" * P")" + V"class"

-- With Nested set.
rules.Atom_Nested = rep(R"09", 1, 3) + V"class"

rules.class = S"Nn" * S"Ii" * S"Ll"

rules.Name = (R"az" + U{ 0x1F600, 0x1F600 }) * advance((any - S">")^-1)^0

rules.t_comma = P"," * P" "^0

rules.ListSum = V"Sum" * (V"t_comma" * V"Sum")^0

local entries = { "Element" }
