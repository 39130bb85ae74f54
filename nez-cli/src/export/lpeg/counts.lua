-- From `min` to `max` rounds of a pattern.
local function rep(pattern, min, max)
  local result = max > min and pattern^(min - max) or P(true)
  while min > 0 do
    if min % 2 == 1 then result = pattern * result end
    min = min // 2
    if min > 0 then pattern = pattern * pattern end
  end
  return result
end
