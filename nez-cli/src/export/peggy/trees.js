  // Trees. An action returns a step, which acts on the node that is open around it. Peggy gathers
  // steps in arrays, and drops them when it backtracks. Every other value is ignored.
  function perform(steps, open = { items: [], floor: 0, tag: "", text: null }) {
    if (typeof steps === "function") steps(open);
    else if (Array.isArray(steps)) for (const step of steps) perform(step, open);
    return open;
  }

  // An empty node does not stand before the start of its parent.
  function within(start, node) {
    if (node.start < node.end || node.start >= start) return node;
    return { ...node, start, end: start, children: node.children.map(child => within(start, child)) };
  }

  function close(inner, items, start, end) {
    const children = items.map(item => ({ ...within(start, item.node), label: item.label }));
    const text = inner.text ?? input.slice(start, end);
    const node = { tag: inner.tag, label: null, start, end, text, children };
    return { node, label: null, linked: false, origin: start };
  }

  function tag(name) {
    return open => { open.tag = name; };
  }

  function replace(text) {
    return open => { open.text = text; };
  }

  function node(...steps) {
    const inner = perform(steps);
    const item = close(inner, inner.items, range().start, range().end);
    return open => { open.items.push(item); };
  }

  // A node that takes the last node of its scope as its first child.
  function fold(label, ...steps) {
    const inner = perform(steps);
    const { start, end } = range();
    return open => {
      const left = open.items.length > open.floor ? open.items.pop() : null;
      const first = left ? [{ ...left, label: label ?? left.label }] : [];
      open.items.push(close(inner, first.concat(inner.items), left ? left.origin : start, end));
    };
  }

  function link(label, ...steps) {
    const items = perform(steps).items.map(item => ({ ...item, label: label ?? item.label, linked: true }));
    return open => { for (const item of items) open.items.push(item); };
  }

  // Hides earlier nodes from the folds among the steps.
  function scope(...steps) {
    return open => {
      const floor = open.floor;
      open.floor = open.items.length;
      perform(steps, open).floor = floor;
    };
  }

  // A fold over the node of these steps starts where their expression did.
  function operand(...steps) {
    const start = offset();
    return open => {
      const before = open.items.length;
      const added = perform(steps, open).items.length - before;
      if (added > 0) {
        const last = open.items.pop();
        open.items.push({ ...last, origin: added === 1 ? start : last.node.start });
      }
    };
  }

  // A lookahead has no value, so its steps are handed over here. It keeps only linked nodes.
  let seen;
  function ahead(steps) {
    return open => {
      const before = open.items.length;
      scope(steps)(open);
      for (const item of open.items.splice(before)) if (item.linked) open.items.push(item);
    };
  }

  function root(steps) {
    const inner = perform(steps);
    const start = input.startsWith("\uFEFF") ? 1 : 0;
    return (inner.items.length === 1 ? inner.items[0] : close(inner, inner.items, start, range().end)).node;
  }
