const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function deactivate() {
  const old = client;
  client = undefined;
  if (old?.isRunning()) await old.stop();
}

async function restart() {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("nez");
  const server = { command: settings.get("path"), args: ["lsp", ...settings.get("arguments")] };
  const documentSelector = ["nez", "nez-dialect"].flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  client = new LanguageClient("nez", "nez", server, { documentSelector });
  await client.start().catch(() => void complain(server.command));
}

/** A message with a button stays until it is closed. */
async function complain(command) {
  const message = `Cannot run "${command} lsp". Install the nez command, or set nez.path.`;
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "nez.path");
  }
}

function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("nez.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("nez") && restart()),
  );
  return restart();
}

module.exports = { activate, deactivate };
