local M = {}

-- Long enough for a loaded machine; after one failure the run is lost, and should end soon.
local patience_ms = 60000

M.plugin = vim.fs.abspath('editors/nvim')
M.grammars = vim.fs.abspath('tests/editors/grammars')

---@type { name: string, body: fun() }[]
M.tests = {}

--- What `vim.notify` has shown during this test.
---@type string[]
M.messages = {}

---@diagnostic disable-next-line: duplicate-set-field
vim.notify = function(message)
  table.insert(M.messages, message)
end

---@param name string
---@param body fun()
function M.test(name, body)
  table.insert(M.tests, { name = name, body = body })
end

function M.reset()
  vim.cmd('silent! tabonly! | silent! only! | silent! %bwipeout!')
  M.messages = {}
end

function M.equal(actual, expected)
  assert(vim.deep_equal(actual, expected), ('expected %s, got %s'):format(vim.inspect(expected), vim.inspect(actual)))
end

---@param text string
---@param part string
function M.contains(text, part)
  assert(text:find(part, 1, true), ('expected %q in:\n%s'):format(part, text))
end

--- Runs `assertion` until it passes.
---@generic T
---@param assertion fun(): T
---@return T
function M.eventually(assertion)
  local ok, result
  vim.wait(patience_ms, function()
    ok, result = pcall(assertion)
    return ok
  end, 20)
  patience_ms = ok and patience_ms or 5000
  assert(ok, result)
  return result
end

---@param part string
function M.await_message(part)
  M.eventually(function()
    M.contains(table.concat(M.messages, '\n'), part)
  end)
end

---@param part string
function M.await_status(part)
  M.eventually(function()
    M.contains(require('grammar-lsp').status(), part)
  end)
end

---@param bufnr? integer
---@return string
function M.text(bufnr)
  return table.concat(vim.api.nvim_buf_get_lines(bufnr or 0, 0, -1, false), '\n')
end

--- Waits until the conflicts are on these lines, counted from 1.
---@param lines integer[]
function M.await_conflicts(lines)
  M.eventually(function()
    local found = vim.iter(vim.diagnostic.get(0)):map(function(diagnostic)
      return diagnostic.code == 'shift-reduce' and diagnostic.lnum + 1 or nil
    end)
    M.equal(found:totable(), lines)
  end)
end

--- Edits a copy of a test grammar.
---@param name string
---@param copy? string the copy's name
function M.edit(name, copy)
  local path = vim.fs.joinpath(vim.fn.tempname(), copy or name)
  vim.fn.mkdir(vim.fs.dirname(path))
  assert(vim.uv.fs_copyfile(vim.fs.joinpath(M.grammars, name), path))
  vim.cmd.edit(vim.fn.fnameescape(path))
end

--- Opens `sums.y` with the cursor on its conflict.
function M.open_sums()
  M.edit('sums.y')
  M.await_conflicts({ 11 })
  vim.fn.cursor(11, 12)
end

---@param keys string
function M.press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'mx', false)
end

--- Replaces a field while `body` runs.
---@param object table
---@param key string
---@param value any
---@param body fun()
function M.with(object, key, value, body)
  local original = object[key]
  object[key] = value
  local ok, problem = xpcall(body, debug.traceback)
  object[key] = original
  assert(ok, problem)
end

return M
