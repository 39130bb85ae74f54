-- Whether a match's text is among `words` must be as `wanted`.
local function spelled(wanted, pattern, words)
  local whole = P(false)
  for _, word in ipairs(words) do whole = word * -P(1) + whole end
  return guard(pattern, function(subject, first, last)
    return (whole:match(subject:sub(first, last)) ~= nil) == wanted
  end)
end

local function one_of(pattern, words) return spelled(true, pattern, words) end
local function none_of(pattern, words) return spelled(false, pattern, words) end
