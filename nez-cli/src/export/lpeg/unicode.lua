-- One character outside ASCII, from sorted ranges: { first, last, first, last, ... }.
local function U(bounds)
  return lpeg.Cmt(R"\xC2\xF4" * R"\x80\xBF"^1, function(_, _, character)
    local code, low, high = utf8.codepoint(character), 1, #bounds // 2
    while low < high do
      local middle = (low + high) // 2
      if code > bounds[2 * middle] then low = middle + 1 else high = middle end
    end
    return bounds[2 * low - 1] <= code and code <= bounds[2 * low]
  end)
end
