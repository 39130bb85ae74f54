-- LPeg's default, 400, is enough only for shallow nesting. This setting is global.
lpeg.setmaxstack(1000000)

local compiled = {}

-- Whether a rule matches all of `text`, which must be UTF-8. The default is the start rule.
local function accepts(text, rule)
  rule = rule or entries[1]
  if not compiled[rule] then
    rules[1] = P"\u{FEFF}"^-1 * V(rule) * -P(1)
    compiled[rule] = P(rules)
  end
