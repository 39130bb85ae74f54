  // Symbols: a list of { kind, text, older }, latest first. A null text hides the older ones.
  // Peggy undoes nothing, so `(_try e &{ … } / _undo)` stands wherever they may have to go back.
  let symbols = null;
  const saved = [];

  function save(hidden) {
    saved.push({ symbols, start: offset() });
    if (hidden) symbols = { kind: hidden, text: null, older: symbols };
    return true;
  }

  // What has been matched since the last save.
  function matched() {
    return input.slice(saved[saved.length - 1].start, offset());
  }

  function keep() {
    saved.pop();
    return true;
  }

  function restore() {
    symbols = saved.pop().symbols;
    return true;
  }

  function define(kind) {
    symbols = { kind, text: matched(), older: symbols };
    return keep();
  }

  // The latest symbol of a kind, or the latest that equals `text`; null if there is none.
  function find(kind, text) {
    for (let symbol = symbols; symbol; symbol = symbol.older) {
      if (symbol.kind !== kind) continue;
      if (symbol.text === null || text === undefined || symbol.text === text) return symbol.text;
    }
    return null;
  }

  function latest(kind) {
    return find(kind) ?? "";
  }
