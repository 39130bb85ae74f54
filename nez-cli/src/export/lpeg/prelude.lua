local lpeg = require "lpeg"
local P, R, S, V = lpeg.P, lpeg.R, lpeg.S, lpeg.V

-- LPeg matches bytes. This is one character of valid UTF-8.
local any = P(1) * R"\x80\xBF"^0
