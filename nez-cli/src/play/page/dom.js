// Elements are built from text nodes, so nothing of the user's is ever read as markup.

/** The height of a line, as `--row` in the style sheet. */
export const ROW = 20;

export const byId = (id) => document.getElementById(id);

/** A new element. A child that is `null` is left out. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== null));
  return made;
}

export const span = (className, text) => element("span", { className }, text);

/** Replaces the children of `parent`, however many there are. */
export function fill(parent, children) {
  const fragment = new DocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

/** Shows a short text in a colour. */
export function say(id, className, textContent) {
  Object.assign(byId(id), { className, textContent });
}

export const quantity = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** The first of `0..length` that passes `test`, if all after it pass too; or else `length`. */
export function search(length, test) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
