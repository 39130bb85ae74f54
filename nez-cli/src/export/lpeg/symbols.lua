-- Symbols: a list of { kind, text, older }, latest first. One without a text hides the older ones.
local symbols, saved

-- The latest symbol of a kind, or the latest that equals `text`.
local function find(kind, text)
  local symbol = symbols
  while symbol do
    if symbol.kind == kind and not (text and symbol.text and symbol.text ~= text) then
      return symbol.text
    end
    symbol = symbol.older
  end
end

-- Matches a pattern, then asks `accept`. LPeg undoes nothing, so a failure restores the symbols here.
local function guard(pattern, accept, hidden)
  local function save(_, position)
    saved = { symbols = symbols, start = position, outer = saved }
    if hidden then symbols = { kind = hidden, older = symbols } end
    return true
  end
  local function keep(subject, position)
    if not accept(subject, saved.start, position - 1) then return false end
    saved = saved.outer
    return true
  end
  local function undo()
    symbols, saved = saved.symbols, saved.outer
    return false
  end
  return P(save) * pattern * P(keep) + P(undo) * P(false)
end

local function attempt(pattern)
  return guard(pattern, function() return true end)
end

-- Drops the symbols that a pattern pushes; while it runs, the earlier ones of kind `hidden` are hidden.
local function block(pattern, hidden)
  return guard(pattern, function() symbols = saved.symbols; return true end, hidden)
end

local function symbol(kind, pattern)
  return guard(pattern, function(subject, first, last)
    symbols = { kind = kind, text = subject:sub(first, last), older = symbols }
    return true
  end)
end

local function is(kind, pattern)
  return guard(pattern, function(subject, first, last) return find(kind) == subject:sub(first, last) end)
end

local function isa(kind, pattern)
  return guard(pattern, function(subject, first, last) return find(kind, subject:sub(first, last)) end)
end

local function exists(kind, text)
  return P(function() return find(kind, text) ~= nil end)
end

local function match(kind)
  return P(function(subject, position)
    local text = find(kind) or ""
    return subject:sub(position, position + #text - 1) == text and position + #text
  end)
end

-- A match that is not empty. LPeg loops only over what it can see to consume a byte, so this looks
-- ahead, takes one, and jumps to where the pattern ended.
local function advance(pattern)
  local goal
  local function moved(_, first, last)
    goal = last + 1
    return last >= first
  end
  return #guard(pattern, moved) * P(1) * P(function() return goal end)
end
