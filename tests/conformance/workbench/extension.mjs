// Packages the extension into the current folder, and runs its TextMate grammar on VS Code's engine.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import test from "node:test";
import { fileURLToPath } from "node:url";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const extension = join(root, "editors/vscode");
const read = (...path) => readFileSync(join(...path), "utf8");

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new textmate.Registry({
  onigLib: { createOnigScanner: oniguruma.createOnigScanner, createOnigString: oniguruma.createOnigString },
  loadGrammar: () => JSON.parse(read(extension, "nez.tmLanguage.json")),
}).loadGrammar("source.nez");

/** Each token but the signs, as its innermost scope and its text. */
function tokens(text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    const show = ({ scopes, startIndex, endIndex }) => `${scopes.at(-1).slice(0, -4)} ${line.slice(startIndex, endIndex)}`;
    return result.tokens.map(show).filter((token) => !/^(source|keyword\.operator) /.test(token));
  });
}

test("vsce packages all that the extension needs", () => {
  const file = resolve("nez.vsix");
  execFileSync("npm", ["run", "package", "--", "--out", file], { cwd: extension });
  const [archive, manifest] = [readFileSync(file), JSON.parse(read(extension, "package.json"))];
  const { languages, grammars } = manifest.contributes;
  const own = [manifest.main, ...languages.map((it) => it.configuration), ...grammars.map((it) => it.path)];
  for (const path of [...own, "node_modules/vscode-languageclient/node.js"]) {
    assert(archive.includes(join("extension", path)), path);
  }
  assert(archive.includes("node_modules/minimatch/package.json"), "the client's own dependencies");
});

test("a rule has its scopes", () => {
  assert.deepEqual(tokens("token A = { $b(B) <is word> 0x41 #T } // '"), [
    "storage.modifier token",
    "entity.name.function A",
    "variable.other.property $b",
    "variable.other.rule B",
    "keyword.control <is",
    "variable.other.rule word",
    "keyword.control >",
    "constant.numeric 0x41",
    "entity.name.type #T",
    "comment.line.double-slash // '",
  ]);
  assert(tokens("A = '\\'//' [\\]'] B").includes("variable.other.rule B"));
  assert(tokens("A = 'unclosed\nB = C").includes("entity.name.function B"));
});

test("an example's input is text, whatever it holds", () => {
  assert.deepEqual(tokens("example !A /* '\nexample A ~51adead '''\nB = [\n'''\n=> [#A\n  [#B]]\nC = D"), [
    "keyword.other.example example",
    "entity.name.function A",
    "string.unquoted.input /* '",
    "keyword.other.example example",
    "entity.name.function A",
    "constant.numeric.digest ~51adead",
    "string.unquoted.fence '''",
    "string.unquoted.input B = [",
    "string.unquoted.fence '''",
    "entity.name.type #A",
    "entity.name.type #B",
    "entity.name.function C",
    "variable.other.rule D",
  ]);
});

test("no grammar of the checkout leaves a scope open", () => {
  for (const name of readdirSync(join(root, "grammars")).filter((it) => it.endsWith(".nez"))) {
    const last = tokens(`${read(root, "grammars", name)}\nLast = [a]`).slice(-4);
    assert.deepEqual(last, ["entity.name.function Last", ...[..."[a]"].map((it) => `string.regexp ${it}`)], name);
  }
});
