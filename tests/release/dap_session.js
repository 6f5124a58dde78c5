// node dap_session.js CVM PROJECT: drives `cvm dap` through tests/debugged with Microsoft's own client.
const assert = require("assert");
const fs = require("fs");
const path = require("path");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

async function main(cvm, project) {
  const contract = fs.realpathSync(path.join(project, "Bank.cdc"));
  const line = fs.readFileSync(contract, "utf8").split("\n").findIndex((text) => text.endsWith("// subtract")) + 1;
  const client = new DebugClient(cvm, "dap", "cvm");
  client.defaultTimeout = 60000;
  let output = "";
  client.on("output", (event) => (output += event.body.output));
  const frames = async () => (await client.stackTraceRequest({ threadId: 1 })).body.stackFrames;
  const child = async (parent, name) =>
    (await client.variablesRequest(parent)).body.variables.find((variable) => variable.name === name);
  const evaluate = async (expression, frame) =>
    (await client.evaluateRequest({ expression, frameId: (await frames())[frame].id })).body.result;

  await client.start();
  await client.hitBreakpoint({ program: "bank_test.cdc", cwd: project, test: "testPaying" }, { path: contract, line });
  const names = (await frames()).map((frame) => frame.name);
  assert.deepStrictEqual(names.slice(0, 2), ["Bank.Purse.pay", "transaction"]);
  assert.deepStrictEqual(names.slice(-3), ["Test.executeTransaction", "pay", "testPaying"]);

  let variable = (await client.scopesRequest({ frameId: (await frames())[0].id })).body.scopes[0];
  for (const name of ["receipt", "notes", '["amounts"]', "[0]"]) variable = await child(variable, name);
  assert.strictEqual(variable.value, "2.50000000");

  await Promise.all([client.assertStoppedLocation("step", { path: contract, line: line + 1 }), client.nextRequest({ threadId: 1 })]);
  assert.strictEqual(await evaluate("self.balance", 0), "7.50000000");
  assert.strictEqual(await evaluate("amount * 2.0", names.length - 1), "5.00000000");

  const [exited] = await Promise.all([
    client.waitForEvent("exited"),
    client.waitForEvent("terminated"),
    client.continueRequest({ threadId: 1 }),
  ]);
  assert.strictEqual(exited.body.exitCode, 0);
  assert.match(output, /event Bank\.Paid[^]*- PASS: testPaying/);
  await client.stop();
}

main(...process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exit(1);
});
