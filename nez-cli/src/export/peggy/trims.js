  // A span holds no leading layout. Where its start depends on the input, a trim stands around its
  // expression, and each way to begin notes a lead. The first lead that consumes is the start.
  let firstLead = null;
  let trimmedStart = 0;
  const outerLeads = [];

  function lead() {
    const { start } = saved.pop();
    if (offset() > start) firstLead ??= start;
    return true;
  }

  function openTrim() {
    outerLeads.push(firstLead);
    firstLead = null;
    return true;
  }

  // A shared start is also a lead for the trim around this one.
  function closeTrim(shared) {
    trimmedStart = firstLead ?? offset();
    firstLead = outerLeads.pop() ?? (shared ? firstLead : null);
    return true;
  }

  // Makes a step as if the action's expression began at the start of the trim that has just closed.
  function trimmed(make, ...values) {
    peg$savedPos = trimmedStart;
    return make(...values);
  }

  // The same for `matched()`.
  function trimMatched() {
    saved[saved.length - 1].start = trimmedStart;
    return true;
  }
