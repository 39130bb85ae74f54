-- A symbol or a word holds no leading layout. Where its start depends on the input, a trim stands
-- around its pattern, and each way to begin is a lead. The first lead that consumes is the start.
local first_lead, trimmed_start, trims

local function lead(pattern)
  return guard(pattern, function(_, first, last)
    if last >= first then first_lead = first_lead or first end
    return true
  end)
end

-- A shared start is also a lead for the trim around this one.
local function trim(pattern, shared)
  local function open()
    first_lead, trims = nil, { lead = first_lead, outer = trims }
    return true
  end
  local function close(_, position)
    trimmed_start = first_lead or position
    first_lead, trims = trims.lead or shared and first_lead or nil, trims.outer
    return true
  end
  local function undo()
    first_lead, trims = trims.lead, trims.outer
    return false
  end
  return P(open) * pattern * P(close) + P(undo) * P(false)
end

-- Gives the start of a trim to the guard around it.
local function trimmed(pattern)
  return pattern * P(function() saved.start = trimmed_start; return true end)
end
