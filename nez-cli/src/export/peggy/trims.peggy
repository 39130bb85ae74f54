_trim = &{ return openTrim(); }

// Always fails, as `_undo` does.
_untrim = !{ return closeTrim(false); } .
