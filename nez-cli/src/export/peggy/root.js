  // The root's node, without the layout around it.
  function whole(...steps) {
    const inner = perform(steps);
    const item = inner.items.length === 1 ? inner.items[0] : close(inner, inner.items, range().start, range().end);
    return open => { open.items.push(item); };
  }
