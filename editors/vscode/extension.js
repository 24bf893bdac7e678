// Starts `taktline lsp`, and again when the setting that names the program changes.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const SETTING = "taktline.command";
let client;

async function start(folder, watcher) {
  await deactivate();
  if (!vscode.workspace.isTrusted) return;
  const [command, ...args] = vscode.workspace.getConfiguration().get(SETTING);
  client = new LanguageClient(
    "taktline",
    "Taktline",
    // Not in the user's folder, where Windows and `python -m` would look for the program first.
    { command, args: [...args, "lsp"], options: { cwd: folder } },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "taktline" })),
      synchronize: { fileEvents: watcher },
    },
  );
  try {
    await client.start();
  } catch {
    const message = `Cannot run "${command}". Install Taktline, or give its full path in the setting ${SETTING}.`;
    vscode.window.showErrorMessage(message, "Open the setting").then((chosen) => {
      if (chosen) vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
    });
  }
}

function activate(context) {
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.line");
  let started = Promise.resolve();
  const restart = () => (started = started.then(() => start(context.extensionPath, watcher)));
  context.subscriptions.push(
    watcher,
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(SETTING) && restart()),
  );
  return restart();
}

async function deactivate() {
  const old = client;
  client = undefined;
  // A server that has died or hangs cannot be stopped politely, and must not keep the next from starting.
  if (old?.isRunning()) await old.dispose().catch(() => {});
}

module.exports = { activate, deactivate };
