// The tree, as rows that fold. Only the rows in view are drawn.

import { ROW, element, fill, span } from "./dom.js";

/** Deeper rows are indented no further, and show their depth. */
const DEEPEST = 40;

export class TreeView {
  /** Each before its children, with its `parent`, and whether it `isFolded`. */
  #nodes = [];
  /** The nodes that are not inside a folded one. */
  #rows = [];
  #current = null;
  #canvas = element("div", { role: "none" });

  /** `onPoint` is told of the node that the pointer or the keyboard is at, or of `null`. */
  constructor(box, onPoint) {
    this.box = box;
    box.append(this.#canvas);
    const under = (event) => this.#rows[Math.floor((event.clientY - this.#canvas.getBoundingClientRect().top) / ROW)];
    const point = (node = null) => {
      if (node === this.#current) return;
      this.#select(node);
      onPoint(node);
    };
    box.addEventListener("pointermove", (event) => point(under(event)));
    box.addEventListener("pointerleave", () => document.activeElement === box || point(null));
    box.addEventListener("click", (event) => this.#fold(under(event), !under(event)?.isFolded));
    box.addEventListener("focus", () => point(this.#current ?? this.#rows[0]));
    box.addEventListener("keydown", (event) => {
      const next = this.#rows.length && this.#step(event.key);
      if (!next) return;
      event.preventDefault();
      point(next);
      this.#reveal();
    });
    box.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(box);
  }

  show(nodes) {
    const path = [];
    for (const node of nodes) {
      node.parent = path[node.depth - 1];
      path[node.depth] = node;
    }
    this.#nodes = nodes;
    this.#current = null;
    this.#layOut();
  }

  /** Selects and gives the innermost node whose text has the character at `offset`, which may be `null`. */
  pointAt(offset) {
    let found = null;
    for (const node of offset === null ? [] : this.#nodes) {
      if (node.place[0] <= offset && offset < node.place[1] && !(found?.depth > node.depth)) found = node;
    }
    for (let outer = found?.parent; outer; outer = outer.parent) this.#fold(outer, false);
    if (found !== this.#current) {
      this.#select(found);
      this.#reveal();
    }
    return found;
  }

  /** The node that a key leads to, if it is one of ours. */
  #step(key) {
    const node = this.#current ?? this.#rows[0];
    const [at, page] = [this.#rows.indexOf(node), Math.floor(this.box.clientHeight / ROW)];
    const row = (index) => this.#rows[Math.max(0, Math.min(index, this.#rows.length - 1))];
    const steps = {
      ArrowUp: () => row(at - 1),
      ArrowDown: () => row(at + 1),
      PageUp: () => row(at - page),
      PageDown: () => row(at + page),
      Home: () => row(0),
      End: () => row(Infinity),
      ArrowLeft: () => (this.#fold(node, true) ? node : (node.parent ?? node)),
      ArrowRight: () => (this.#fold(node, false) || node.text !== null ? node : row(at + 1)),
    };
    return steps[key]?.();
  }

  /** Whether that changed anything. */
  #fold(node, isFolded) {
    if (!node || node.text !== null || Boolean(node.isFolded) === isFolded) return false;
    node.isFolded = isFolded;
    this.#layOut();
    return true;
  }

  #layOut() {
    let hiddenBelow = Infinity;
    this.#rows = this.#nodes.filter((node) => {
      if (node.depth > hiddenBelow) return false;
      hiddenBelow = node.isFolded ? node.depth : Infinity;
      return true;
    });
    this.#canvas.style.height = `${this.#rows.length * ROW}px`;
    this.#draw();
  }

  #select(node) {
    this.#current = node;
    // The rows stay, so that a click which has begun on one still ends on it.
    this.box.removeAttribute("aria-activedescendant");
    for (const row of this.#canvas.children) {
      row.ariaSelected = row.node === node;
      if (row.node === node) this.box.setAttribute("aria-activedescendant", row.id);
    }
  }

  #reveal() {
    if (!this.#current) return;
    const top = this.#rows.indexOf(this.#current) * ROW;
    this.box.scrollTop = Math.min(top, Math.max(this.box.scrollTop, top + ROW - this.box.clientHeight));
    this.#draw();
  }

  #draw() {
    const first = Math.max(0, Math.floor(this.box.scrollTop / ROW));
    const shown = this.#rows.slice(first, first + Math.ceil(this.box.clientHeight / ROW) + 1);
    fill(this.#canvas, shown.map((node, at) => this.#row(node, first + at)));
    this.#select(this.#current);
  }

  #row(node, at) {
    const row = element(
      "div",
      { id: `node-${at}`, role: "treeitem", ariaLevel: node.depth + 1, node },
      node.depth > DEEPEST ? span("faint", `[${node.depth}] `) : null,
      node.label === null ? null : span("c-label", `$${node.label}=`),
      span("c-tag", `#${node.tag}`),
      node.text === null ? null : span("c-text", ` ${node.text}`),
    );
    if (node.text === null) row.ariaExpanded = !node.isFolded;
    row.style.top = `${at * ROW}px`;
    row.style.paddingLeft = `${2 * Math.min(node.depth, DEEPEST) + 1}ch`;
    return row;
  }
}
