-- For each name, reads NAME.lua and NAME.inputs, whose lines are "ENTRY HEX".
-- Prints "accept" or "reject" for each input.
for _, name in ipairs(arg) do
  local grammar = dofile(name .. ".lua")
  for line in io.lines(name .. ".inputs") do
    local entry, hex = line:match("^(%S+) (%x*)$")
    local input = hex:gsub("..", function(byte) return string.char(tonumber(byte, 16)) end)
    print(grammar.accepts(input, entry) and "accept" or "reject")
  end
end
