// Fills the lists and the tabs from the server's answers.

import { byId, element, fill, quantity, say, span } from "./dom.js";

const link = (className, onclick, ...children) => element("button", { className: `link ${className}`, onclick }, ...children);
const code = (className, text) => element("code", { className }, text);
const note = (className, text) => element("p", { className }, text);

export function setUpTabs() {
  const tabs = [...document.querySelectorAll("[role=tab]")];
  const open = (chosen) => {
    for (const tab of tabs) {
      Object.assign(tab, { ariaSelected: tab === chosen, tabIndex: tab === chosen ? 0 : -1 });
      byId(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
    }
  };
  tabs.forEach((tab, at) => {
    tab.onclick = () => open(tab);
    tab.onkeydown = ({ key }) => {
      const next = tabs[{ ArrowLeft: (at || tabs.length) - 1, ArrowRight: (at + 1) % tabs.length }[key]];
      next?.focus();
      next?.click();
    };
  });
  open(tabs[0]);
}

/** `onFix` is given the edits of the fix that was chosen. */
export function showFindings(findings, editor, onFix) {
  const item = ({ place, severity, message, rendered, fixes }) =>
    element(
      "li",
      {},
      link(severity, () => editor.select(place), `line ${editor.lineOf(place[0]) + 1}: ${severity}: ${message}`),
      ...fixes.map(([title, edits]) => element("button", { onclick: () => onFix(edits) }, title)),
      element("details", {}, element("summary", {}, "Details"), element("pre", {}, rendered)),
    );
  fill(byId("findings"), findings.map(item));
  const errors = findings.filter(({ severity }) => severity === "error").length;
  if (errors) say("summary", "error", quantity(errors, "error"));
  else if (findings.length) say("summary", "warning", quantity(findings.length, "warning"));
  else say("summary", "good", "no problems");
}

export function showRust(text) {
  const colour = (piece, at) => (at % 2 ? span(/^[a-z]/.test(piece) ? "c-keyword" : "c-tag", piece) : piece);
  const pieces = text.split(/(\bpub(?: struct| enum| type)?\b|\b[A-Z]\w*)/).map(colour);
  fill(byId("rust"), text ? pieces : ["No rule builds a node."]);
}

/** `onPick` is given the example that was chosen. */
export function showExamples(examples, onPick) {
  const item = (example) => {
    const { rule, input, accepted, failure } = example;
    const verdict = failure === null ? span("good", "passed") : span("error", "failed");
    const text = code("", input.replaceAll("\n", "↵").slice(0, 300));
    const button = link("item", () => onPick(example), verdict, code("c-rule", rule), accepted ? "must accept" : "must reject", text);
    return element("div", {}, button, failure === null ? null : note("error", failure));
  };
  const passed = examples.filter(({ failure }) => failure === null).length;
  fill(byId("examples"), examples.length ? examples.map(item) : [note("faint", "The grammar has no examples.")]);
  say("passed", passed < examples.length ? "error" : "good", examples.length ? `${passed}/${examples.length}` : "");
}

/** `byInput` has the keys of the alternatives that the input matched. */
export function showReach({ reached, all, rate, missed }, byInput, editor) {
  const item = ({ key, place, rule, text }) => {
    const remark = byInput.has(key) ? span("good", "the input reaches it") : null;
    return link("item", () => editor.select(place), code("c-rule", rule), code("", text || "''"), remark);
  };
  const summary = `The examples reach ${reached} of ${quantity(all, "alternative")}.${missed.length ? " Never reached:" : ""}`;
  fill(byId("reach"), [note("faint", summary), ...missed.map(item)]);
  say("rate", missed.length ? "faint" : "good", rate);
}

/** `onCall` is given the id of the rule whose box was chosen. */
export function showDiagram({ diagram, shape }, onCall) {
  Object.assign(byId("shape"), { textContent: shape, title: shape });
  // The server has escaped every text in it, and the page's policy lets no script in.
  const picture = diagram && new DOMParser().parseFromString(diagram, "image/svg+xml").documentElement;
  if (picture?.isEqualNode(byId("diagram").firstChild)) return;
  fill(byId("diagram"), picture ? [picture] : []);
  byId("diagram").onclick = (event) => {
    const call = event.target.closest("a");
    if (!call) return;
    event.preventDefault();
    onCall(call.href.baseVal.slice(1));
  };
}

export function showVerdict({ rule, nodes, count, rest, errors }, editor) {
  const item = ({ place, message }) => element("li", {}, link("error", () => editor.select(place), message));
  fill(byId("mistakes"), errors.map(item));
  const size = quantity(count, "node") + (nodes.length < count ? `, of which ${nodes.length.toLocaleString("en")} are shown` : "");
  if (errors.length) say("verdict", "error", `${rule} rejects the input${count ? `; recovery gives ${size}` : ""}`);
  else say("verdict", "good", `${rule} accepts ${rest ? "a prefix of " : ""}the input: ${size}`);
}
