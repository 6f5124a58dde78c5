// A manifest can only name an adapter inside its own folder, so these lines point VS Code at the installed cvm.
const vscode = require("vscode");

exports.activate = (context) => {
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory("cvm", {
      createDebugAdapterDescriptor: (session) => {
        const program = vscode.workspace.getConfiguration("cvm").get("path");
        return new vscode.DebugAdapterExecutable(program, ["dap"], { cwd: session.workspaceFolder?.uri.fsPath });
      },
    }),
    vscode.debug.registerDebugConfigurationProvider("cvm", {
      // Without a launch.json, F5 debugs the file that is open.
      resolveDebugConfiguration: (_folder, configuration) =>
        configuration.type ? configuration : { type: "cvm", request: "launch", name: "Cadence", program: "${file}" },
    }),
  );
};
