-- Settings for nvim-dap: debug the Cadence file in the current buffer with cvm.
local dap = require("dap")

vim.filetype.add({ extension = { cdc = "cadence" } })

local function ask(prompt)
  return function() return vim.fn.input(prompt) end
end

local function ask_for_words(prompt)
  return function() return vim.split(vim.fn.input(prompt), " +", { trimempty = true }) end
end

local function launch(name, settings)
  local common = { type = "cvm", request = "launch", name = name, program = "${file}", cwd = "${workspaceFolder}" }
  return vim.tbl_extend("force", common, settings)
end

dap.adapters.cvm = { type = "executable", command = "cvm", args = { "dap" } }
dap.configurations.cadence = {
  launch("This file", {}),
  launch("One test of this file", { test = ask("Test: ") }),
  launch("This file, with arguments", {
    args = ask_for_words("Arguments: "),
    signers = ask_for_words("Signers: "),
    state = ask("Ledger file: "),
  }),
}
