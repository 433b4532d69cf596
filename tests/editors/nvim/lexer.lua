local t = require('helpers')

--- Edits the lexer of a copy of the manual's example, and then its grammar.
---@return integer lexer the lexer's buffer
local function open_pair()
  local folder = vim.fn.tempname()
  t.equal(vim.system({ 'cp', '-r', 'docs/examples/lexer', folder }):wait().code, 0)
  vim.cmd.edit(vim.fs.joinpath(folder, 'scan.l'))
  t.await_status('bison with scan.l')
  local lexer = vim.api.nvim_get_current_buf()
  vim.cmd.split(vim.fs.joinpath(folder, 'gram.y'))
  t.await_status('bison with scan.l')
  return lexer
end

---@param bufnr integer
---@param expected string[]
local function await_codes(bufnr, expected)
  t.eventually(function()
    local codes = vim.iter(vim.diagnostic.get(bufnr)):map(function(diagnostic)
      return diagnostic.code
    end)
    t.equal(codes:totable(), expected)
  end)
end

t.test('a token is renamed in the grammar and its lexer', function()
  local lexer = open_pair()
  vim.fn.search('WHILE')
  vim.lsp.buf.rename('LOOP')
  t.eventually(function()
    t.contains(t.text(lexer), 'return LOOP;')
  end)
  t.contains(t.text(), "| LOOP '(' expr ')'")
end)

t.test('a sample breaks on an edit to the lexer, and recovers', function()
  local lexer, grammar = open_pair(), vim.api.nvim_get_current_buf()
  vim.cmd.sbuffer(lexer)
  vim.cmd('%s/"while"/"whilst"/')
  await_codes(grammar, { 'failed-sample' })
  local link = vim.diagnostic.get(grammar)[1].user_data.lsp.relatedInformation[1].location
  t.contains(link.uri, 'samples/good/count.txt')
  t.equal(link.range.start.line, 1)
  vim.cmd('silent undo')
  await_codes(grammar, {})
end)
