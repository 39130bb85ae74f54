// For each name, reads NAME.peggy and NAME.inputs, whose lines are "ENTRY HEX".
// Prints "reject" for each input, or the tree's digest and a digest of its spans in bytes.
const { createHash } = require("crypto");
const { readFileSync } = require("fs");
const peggy = require("peggy");

const md5 = text => createHash("md5").update(text).digest("hex");

function flat(node) {
  const children = node.children.map(child => (child.label === null ? "" : "$" + child.label) + flat(child));
  return "#" + node.tag + (children.length > 0 ? children.join("") : node.text);
}

function spans(node, bytes) {
  return `${bytes[node.start]}-${bytes[node.end]}(${node.children.map(child => spans(child, bytes)).join("")})`;
}

// The byte offset of each UTF-16 offset.
function byteOffsets(input) {
  const bytes = [0];
  for (const character of input) {
    const end = bytes[bytes.length - 1] + Buffer.byteLength(character);
    for (let unit = 0; unit < character.length; unit++) bytes.push(end);
  }
  return bytes;
}

for (const name of process.argv.slice(2)) {
  const lines = readFileSync(`${name}.inputs`, "utf8").split("\n").slice(0, -1).map(line => line.split(" "));
  const allowedStartRules = [...new Set(lines.map(([entry]) => `parse_${entry}`))];
  const source = { source: `${name}.peggy`, text: readFileSync(`${name}.peggy`, "utf8") };
  const parser = peggy.generate([source], { allowedStartRules });
  const verdicts = lines.map(([entry, hex]) => {
    const input = Buffer.from(hex, "hex").toString("utf8");
    try {
      const tree = parser.parse(input, { startRule: `parse_${entry}` });
      return `${md5(flat(tree))} ${md5(spans(tree, byteOffsets(input)))}`;
    } catch (error) {
      if (error instanceof parser.SyntaxError) return "reject";
      throw error;
    }
  });
  console.log(verdicts.join("\n"));
}
