// A text area with colours. Only the lines in view are drawn, behind it.

import { ROW, element, fill, search } from "./dom.js";

/** A text area cannot hold a CR, so the first of these that the text lacks stands for it. */
const CR_SIGNS = ["␍", "⏎", "↵", "\u{F8F0}", "\u{FDD0}"];

export class Editor {
  /** By name, lists of `{place: [start, end], style, note, severity}`. The last two are optional. */
  #layers = new Map();
  #lines = element("div", { className: "lines", ariaHidden: "true" });
  /** Where each line starts. */
  #starts = [0];
  /** The text that the marks are for. */
  #shown = "";
  #cr = CR_SIGNS[0];

  constructor(area, onChange) {
    this.area = Object.assign(area, { spellcheck: false, wrap: "off", autocapitalize: "off", autocomplete: "off" });
    area.before(this.#lines);
    area.addEventListener("input", () => {
      this.#follow();
      onChange();
    });
    area.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(area);
  }

  get text() {
    return this.area.value.replaceAll(this.#cr, "\r");
  }

  /** Sets the first text. */
  load(text) {
    this.#cr = CR_SIGNS.find((sign) => !text.includes(sign)) ?? this.#cr;
    this.area.value = text.replaceAll("\r", this.#cr);
    this.area.setSelectionRange(0, 0);
    this.#follow();
  }

  /** Makes each of `[place, text]`, which are in order, as one step that can be undone. */
  edit(edits) {
    const [old, start, end] = [this.text, edits[0][0][0], edits.at(-1)[0][1]];
    const pieces = edits.map(([place, text], at) => old.slice(at ? edits[at - 1][0][1] : start, place[0]) + text);
    const text = pieces.join("").replaceAll("\r", this.#cr);
    if (text === this.area.value.slice(start, end)) return;
    this.area.focus();
    this.area.setSelectionRange(start, end);
    // Only this call keeps the browser's history, but it takes quadratic time over many lines.
    if (text.split("\n").length > 2000 || !document.execCommand(text ? "insertText" : "delete", false, text)) {
      this.area.setRangeText(text, start, end, "end");
      this.area.dispatchEvent(new Event("input"));
    }
  }

  replace(text) {
    this.edit([[[0, this.area.value.length], text]]);
  }

  mark(layer, marks) {
    this.#layers.set(layer, marks);
    this.#draw();
  }

  /** The line that holds an offset, from 0. */
  lineOf(offset) {
    return search(this.#starts.length, (line) => this.#starts[line] > offset) - 1;
  }

  /** Scrolls an offset into view. */
  reveal(offset) {
    const { area } = this;
    const top = this.lineOf(offset) * ROW;
    if (top < area.scrollTop || top + 2 * ROW > area.scrollTop + area.clientHeight) {
      area.scrollTop = top - area.clientHeight / 3;
    }
    this.#draw();
    const x = (this.#box(offset)?.left ?? this.#lines.getBoundingClientRect().left) - area.getBoundingClientRect().left;
    if (x < 0 || x > area.clientWidth - ROW) area.scrollLeft += x - area.clientWidth / 2;
  }

  select([start, end]) {
    this.area.focus();
    this.area.setSelectionRange(start, end);
    this.reveal(start);
  }

  /** The offset of the character under the pointer, if there is one. */
  offsetAt({ clientX, clientY }) {
    const line = this.#firstLine + Math.floor((clientY - this.#lines.getBoundingClientRect().top) / ROW);
    if (!(line in this.#starts)) return null;
    const [start, end] = this.#extent(line);
    const offset = start + search(end - start, (at) => this.#box(start + at)?.right > clientX);
    return this.#box(offset)?.left <= clientX && offset < end ? offset : null;
  }

  get #firstLine() {
    return Math.max(0, Math.floor(this.area.scrollTop / ROW) - 1);
  }

  #extent(line) {
    return [this.#starts[line], (this.#starts[line + 1] ?? this.#shown.length + 1) - 1];
  }

  /** Where a character is on the screen, if it is drawn. */
  #box(offset) {
    const line = this.lineOf(offset);
    let column = offset - this.#starts[line];
    for (const { firstChild: text } of this.#lines.children[line - this.#firstLine]?.children ?? []) {
      if (column < text.length) {
        const range = new Range();
        range.setStart(text, column);
        range.setEnd(text, column + 1);
        return range.getBoundingClientRect();
      }
      column -= text.length;
    }
    return null;
  }

  /** Moves the marks with the text, until the server sends new ones. */
  #follow() {
    const [old, now] = [this.#shown, this.area.value];
    const most = Math.min(old.length, now.length);
    let [head, tail] = [0, 0];
    while (head < most && old[head] === now[head]) head++;
    while (head + tail < most && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
    const move = (at) => (at >= old.length - tail ? at + now.length - old.length : Math.min(at, head));
    for (const marks of this.#layers.values()) marks.forEach((mark) => (mark.place = mark.place.map(move)));
    this.#shown = now;
    this.#starts = [0];
    for (let at = now.indexOf("\n"); at >= 0; at = now.indexOf("\n", at + 1)) this.#starts.push(at + 1);
    this.#draw();
  }

  #draw() {
    const { scrollLeft, scrollTop, clientHeight } = this.area;
    const first = Math.min(this.#firstLine, this.#starts.length - 1);
    const count = Math.min(Math.ceil(clientHeight / ROW) + 2, this.#starts.length - first);
    const touching = (marks, start, end) => marks.filter(({ place }) => place[0] <= end && place[1] >= start);
    const marks = touching([...this.#layers.values()].flat(), this.#starts[first], this.#extent(first + count - 1)[1]);
    const draw = (_, at) => this.#line(first + at, touching(marks, ...this.#extent(first + at)));
    fill(this.#lines, Array.from({ length: count }, draw));
    this.#lines.style.transform = `translate(${-scrollLeft}px, ${first * ROW - scrollTop}px)`;
  }

  #line(line, marks) {
    const [start, end] = this.#extent(line);
    const row = element("div", {});
    row.dataset.number = line + 1;
    const notes = marks.filter(({ note, place }) => note && place[0] >= start);
    const noted = notes.find(({ severity }) => severity === "error") ?? notes[0];
    if (noted) Object.assign(row.dataset, { note: noted.note, severity: noted.severity });
    // A finding with no text of its own marks the next character, or a space at the line's end.
    const stop = ({ place, note }) => (note ? Math.max(place[1], place[0] + 1) : place[1]);
    const inside = marks.flatMap((mark) => [mark.place[0], stop(mark)]).filter((at) => start < at && at < end);
    const cuts = [...new Set([start, ...inside, end])].sort((a, b) => a - b);
    cuts.forEach((from, at) => {
      const styles = marks.filter((mark) => mark.place[0] <= from && from < stop(mark)).map(({ style }) => style);
      const text = from < end ? this.#shown.slice(from, cuts[at + 1]) : "\u00A0";
      row.append(element("span", { className: styles.join(" ") }, text));
    });
    return row;
  }
}
