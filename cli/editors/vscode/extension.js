// Starts `pslint server` for Haskell files. The server does all the rest.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const documentSelector = ["haskell", "literate haskell"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

let client;

async function restart(outputChannel) {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("pslint");
  const server = { command: settings.get("path"), args: ["server", ...settings.get("arguments")] };
  client = new LanguageClient("pslint", "pslint", server, { documentSelector, outputChannel });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot start "${server.command}". Install pslint, or set pslint.path.`);
  }
}

async function activate(context) {
  const output = vscode.window.createOutputChannel("pslint");
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("pslint.restart", () => restart(output)),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("pslint") && restart(output)),
  );
  await restart(output);
}

async function deactivate() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

module.exports = { activate, deactivate };
