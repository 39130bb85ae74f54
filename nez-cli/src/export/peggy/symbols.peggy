_try = &{ return save(); }

_keep = &{ return keep(); }

_restore = &{ return restore(); }

// Always fails. The dot tells Peggy that it cannot match the empty text.
_undo = !{ return restore(); } .
