// Joins the two editors and the panels to the server.

import { byId, fill, say } from "./dom.js";
import { Editor } from "./editor.js";
import * as panels from "./panels.js";
import { ask, oneAtATime } from "./server.js";
import { TreeView } from "./tree.js";

/** What the server said at the start. Its `grammar` follows the file, as the page last knew it. */
let file = null;
/** The rule that the user chose. While the grammar lacks it, the start rule stands in. */
let chosen = null;
/** The latest answers, each with the `grammar` that it is for. */
let report = null;
let trial = null;

const grammar = new Editor(byId("grammar"), () => {
  say("notice", "", "");
  showFile();
  check();
  parse();
});
const input = new Editor(byId("input"), () => parse());
const tree = new TreeView(byId("tree"), (node) => {
  markNode(node);
  if (node) input.reveal(node.place[0]);
});

const markNode = (node) => input.mark("node", node ? [{ place: node.place, style: "m-pointed" }] : []);
const marks = (findings, severityOf) =>
  findings.map((it) => ({ place: it.place, style: `m-${severityOf(it)}`, severity: severityOf(it), note: it.message }));
const isEdited = () => file !== null && grammar.text !== file.grammar;
const complain = (error) => say("notice", "error", error.message);

const check = oneAtATime(async () => {
  const text = grammar.text;
  const answer = await ask("job", { task: "check", grammar: text }).catch((error) => say("summary", "error", error.message));
  if (!answer || text !== grammar.text) return;
  report = { ...answer, grammar: text };
  grammar.mark("colours", report.colours.map(([place, name]) => ({ place, style: `c-${name}` })));
  grammar.mark("findings", marks(report.findings, (it) => it.severity));
  panels.showFindings(report.findings, grammar, (edits) => text === grammar.text && grammar.edit(edits));
  if (report.rust !== null) panels.showRust(report.rust);
  if (report.examples) panels.showExamples(report.examples, tryExample);
  byId("tabs-pane").classList.toggle("stale", report.rust === null);
  fill(byId("rules"), report.rules.map(({ name }) => new Option(name, name)));
  showBoth();
});

const parse = oneAtATime(async () => {
  const job = { task: "parse", grammar: grammar.text, rule: chosen, input: input.text };
  let reason = "the grammar has errors";
  const answer = await ask("job", job).catch((error) => void (reason = error.message));
  if (job.grammar !== grammar.text || job.input !== input.text || job.rule !== chosen) return;
  for (const pane of ["tree-pane", "diagram-pane"]) byId(pane).classList.toggle("stale", !answer);
  input.mark("errors", marks(answer?.errors ?? [], () => "error"));
  input.mark("rest", answer?.rest ? [{ place: answer.rest, style: "m-rest" }] : []);
  markNode(null);
  if (!answer) return say("verdict", "error", reason);
  trial = { ...answer, grammar: job.grammar };
  tree.show(trial.nodes);
  panels.showVerdict(trial, input);
  panels.showDiagram(trial, followCall);
  showBoth();
});

/** What depends on both answers, which come in either order. */
function showBoth() {
  if (!report) return;
  const has = (name) => report.rules.some((rule) => rule.name === name);
  byId("rules").value = has(chosen) ? chosen : trial?.rule;
  if (report.grammar !== grammar.text) return;
  if (report.reach) panels.showReach(report.reach, new Set(trial?.grammar === report.grammar ? trial.reached : []), grammar);
  const missed = report.examples?.length ? (report.reach?.missed ?? []).filter((it) => !it.imported) : [];
  grammar.mark("missed", missed.map(({ place }) => ({ place, style: "m-missed" })));
}

function showFile() {
  byId("name").textContent = file.name + (isEdited() ? " (edited)" : "");
  byId("save").disabled = !isEdited();
  document.title = `${isEdited() ? "• " : ""}${file.name} · nez play`;
}

function choose(name) {
  chosen = byId("rules").value = name;
  const rule = report?.rules.find((it) => it.name === name);
  if (rule) grammar.reveal(rule.place[0]);
  parse();
}

function followCall(id) {
  const rule = report?.rules.find((it) => it.id === id);
  if (!rule) return say("notice", "faint", "A parse cannot start from a template, or from a rule that is not imported.");
  byId("diagram").focus();
  choose(rule.name);
}

function tryExample(example) {
  byId("crlf").checked = false;
  input.replace(example.input);
  choose(example.rule);
  grammar.reveal(example.place[0]);
}

async function keep(accepted, button) {
  const text = grammar.text;
  const addition = await ask("job", { task: "keep", grammar: text, rule: byId("rules").value, input: input.text, accepted });
  if (text !== grammar.text) throw new Error("the grammar changed meanwhile; try again");
  grammar.edit([[[text.length, text.length], addition]]);
  grammar.reveal(grammar.text.length);
  byId("examples-tab").click();
  button.focus();
  say("notice", "faint", file.hasFile ? "The example is added. Save writes it to the file." : "The example is added.");
}

const save = oneAtATime(async () => {
  try {
    file.grammar = await ask("save", { base: file.grammar, grammar: grammar.text });
    byId("reload").hidden = true;
    say("notice", "good", "Saved");
  } catch (error) {
    const isConflict = error.status === 409;
    byId("reload").hidden = !isConflict;
    say("notice", "error", `Not saved: ${error.message}${isConflict ? ". Download keeps your version." : ""}`);
  }
  showFile();
});

async function reload() {
  if (isEdited() && !confirm("Replace the grammar on this page with the file's?")) return;
  file = await ask("start");
  grammar.replace(file.grammar);
  byId("reload").hidden = true;
  showFile();
}

function download() {
  const href = URL.createObjectURL(new Blob([grammar.text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const withCrlf = (text) => text.replace(/\r?\n/g, "\r\n");

byId("rules").onchange = ({ target }) => choose(target.value);
byId("accept").onclick = ({ target }) => keep(true, target).catch(complain);
byId("reject").onclick = ({ target }) => keep(false, target).catch(complain);
byId("save").onclick = save;
byId("reload").onclick = () => reload().catch(complain);
byId("download").onclick = download;
byId("theme").onchange = ({ target }) => (document.documentElement.dataset.theme = target.value);
byId("crlf").onchange = ({ target }) => input.replace(target.checked ? withCrlf(input.text) : input.text.replaceAll("\r\n", "\n"));

const insertWithCrlf = (event, text) => {
  if (!byId("crlf").checked) return;
  event.preventDefault();
  input.edit([[[input.area.selectionStart, input.area.selectionEnd], withCrlf(text)]]);
};
input.area.onkeydown = (event) => void (event.key === "Enter" && !event.isComposing && insertWithCrlf(event, "\n"));
input.area.onpaste = (event) => insertWithCrlf(event, event.clipboardData.getData("text/plain"));
input.area.onpointermove = (event) => markNode(tree.pointAt(input.offsetAt(event)));
input.area.onpointerleave = () => markNode(tree.pointAt(null));
input.area.onkeyup = ({ key }) => {
  if (/^(Arrow|Page|Home|End)/.test(key)) markNode(tree.pointAt(input.area.selectionStart));
};

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== "s" || !file) return;
  event.preventDefault();
  (file.hasFile ? save : download)();
});
addEventListener("beforeunload", (event) => isEdited() && event.preventDefault());
// An import may have been saved in another window.
addEventListener("focus", () => file && grammar.text.includes("import") && (check(), parse()));

panels.setUpTabs();
try {
  file = await ask("start");
  chosen = file.rule;
  grammar.load(file.grammar);
  input.load(file.input);
  byId("crlf").checked = file.input.includes("\r\n");
  byId("save").hidden = !file.hasFile;
  byId("accept").disabled = byId("reject").disabled = !file.hasExamples;
  showFile();
  check();
  parse();
} catch (error) {
  complain(error);
}
