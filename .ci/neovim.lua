-- Opens the demo, sees a finding, applies its action and sees the finding go. The argument is pslint's folder.

vim.env.PATH = arg[1] .. ":" .. vim.env.PATH
vim.cmd("filetype on")

local function find(rule)
  return vim.iter(vim.diagnostic.get(0)):find(function(diagnostic)
    return diagnostic.code == rule
  end)
end

local function wait_until(what, condition)
  assert(vim.wait(30000, condition, 20), "gave up waiting until " .. what)
end

local function mend(file, rule, title)
  vim.cmd.edit(file)
  wait_until(rule .. " is shown", function()
    return find(rule) ~= nil
  end)
  local finding, before = find(rule), vim.b.changedtick
  vim.api.nvim_win_set_cursor(0, { finding.lnum + 1, finding.col })
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, title)
    end,
  })
  wait_until("the action has mended " .. rule, function()
    return vim.b.changedtick ~= before and find(rule) == nil
  end)
end

mend("src/Billing/Money.hs", "missing-pattern-synonym-signatures", "Add")
assert(vim.fn.search("^pattern Free :: Money$") > 0, "the signature is not there")
mend("src/Billing/Invoice.hs", "incomplete-patterns", "Add the missing")
assert(vim.fn.search("^ *Overdue _ -> ") > 0, "the alternative is not there")
print("The findings went.")
