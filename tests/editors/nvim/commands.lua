local t = require('helpers')

--- Runs a command that opens a view, and returns the view's text.
---@param command string
---@return string
local function view(command)
  local before = vim.api.nvim_get_current_buf()
  vim.cmd(command)
  return t.eventually(function()
    assert(vim.api.nvim_get_current_buf() ~= before, command .. ' opened no view')
    t.equal(vim.bo.buftype, 'nofile')
    return t.text()
  end)
end

t.test(':Grammar state shows items, and Enter jumps to their rule', function()
  t.open_sums()
  local grammar = vim.api.nvim_get_current_win()
  view('Grammar state 2')
  assert(vim.fn.search("'(' • expr ')'") > 0, t.text())
  t.press('<CR>')
  t.equal({ vim.api.nvim_get_current_win(), vim.fn.line('.') }, { grammar, 12 })
end)

t.test('views share one window, work from inside a view, and close with q', function()
  t.open_sums()
  for _, case in ipairs({
    { 'table', 'NUMBER' },
    { 'sets', 'FOLLOW' },
    { 'states', "expr '+' • expr" },
    { 'graph dot', 'digraph' },
    { 'classify', 'LALR(1)' },
    { 'merges', 'LR(1)' },
    { 'lookaheads', 'pontaneous' },
    { "trace NUMBER '+' NUMBER '\\n'", 'accept' },
    { "recover NUMBER NUMBER '\\n'", 'reports 1 syntax error' },
    { "parses NUMBER + NUMBER + NUMBER '\\n'", 'it has 2 parses' },
    { "why ')' expr", 'can follow expr' },
    { "why ')' 10", 'lookahead' },
    { 'explain all', "expr '+' expr • '+' expr" },
  }) do
    t.contains(view('Grammar ' .. case[1]), case[2])
    t.equal(vim.fn.winnr('$'), 2)
  end
  t.press('q')
  t.equal(vim.fn.winnr('$'), 1)
end)

t.test(':Grammar explain shows the conflict at the cursor', function()
  t.open_sums()
  t.contains(view('vertical Grammar explain'), "expr '+' expr • '+' expr")
  t.equal(vim.fn.winlayout()[1], 'row')
end)

t.test(':Grammar diff compares the buffer with the saved file', function()
  t.open_sums()
  vim.fn.setline(4, "%token NUMBER %left '+'")
  t.contains(view('Grammar diff'), "Grouped differently: `NUMBER '+' NUMBER '+' NUMBER")
end)

t.test(':Grammar conflicts fills the quickfix list', function()
  t.open_sums()
  vim.cmd('Grammar conflicts')
  local items = vim.fn.getqflist()
  t.equal({ #items, items[1].lnum, vim.bo.buftype }, { 1, 11, 'quickfix' })
end)

t.test(':Grammar explorer opens a page of the unsaved text', function()
  t.open_sums()
  vim.cmd('silent %substitute/NUMBER/UNSAVED/')
  local page
  local function browser(path)
    page = table.concat(vim.fn.readfile(path), '\n')
  end
  t.with(vim.ui, 'open', browser, function()
    vim.cmd('Grammar explorer')
    t.eventually(function()
      assert(page, 'no page was opened')
    end)
  end)
  t.contains(page, '<html')
  t.contains(page, 'UNSAVED')
  t.contains(page, ('data-line="%d"'):format(vim.fn.line('.')))
end)

t.test('a code lens appears by itself and opens its view', function()
  t.open_sums()
  local lens = t.eventually(function()
    return assert(vim.iter(vim.lsp.codelens.get(0)):find(function(candidate)
      return candidate.command.arguments[1].view == 'sets'
    end))
  end)
  vim.fn.cursor(lens.range.start.line + 1, 1)
  local function choose(options, _, on_choice)
    on_choice(vim.iter(options):find(function(option)
      return option.lens.command.title == lens.command.title
    end))
  end
  t.with(vim.ui, 'select', choose, function()
    t.contains(view('Grammar lens'), 'FOLLOW')
  end)
end)

t.test('code lenses are left to a Neovim that can enable them', function()
  local enabled = {}
  local function enable(is_on, filter)
    table.insert(enabled, { is_on, filter.bufnr })
  end
  t.with(vim.lsp.codelens, 'enable', enable, function()
    t.open_sums()
    t.await_status('1 conflict')
    t.equal(enabled, { { true, vim.api.nvim_get_current_buf() } })
  end)
end)

t.test(':Grammar method changes the tables', function()
  t.open_sums()
  vim.cmd('Grammar method lr1')
  t.await_status('· LR(1) ·')
  vim.cmd('Grammar method auto')
  t.await_status('· LALR(1) ·')
end)

t.test('a crash is reported, and :Grammar restart recovers', function()
  t.open_sums()
  local servers = vim.api.nvim_get_proc_children(vim.fn.getpid())
  t.equal(#servers, 1)
  vim.uv.kill(servers[1], 'sigkill')
  t.await_message('`:Grammar restart` starts it again')
  t.await_conflicts({})
  vim.cmd('Grammar restart')
  t.await_conflicts({ 11 })
end)

t.test(':Grammar restart replaces a running server quietly', function()
  t.open_sums()
  local old = vim.lsp.get_clients()[1].id
  vim.cmd('Grammar restart')
  t.eventually(function()
    assert(not vim.lsp.get_client_by_id(old) and vim.lsp.get_clients({ bufnr = 0 })[1])
  end)
  t.await_conflicts({ 11 })
  t.equal(t.messages, {})
end)

t.test('flags choose the ways of lectures, and a grammar is transformed and converted', function()
  t.open_sums()
  for command, text in pairs({
    ['trace --lecture-stack NUMBER + NUMBER'] = '«NUMBER ',
    ['trace --top-down NUMBER'] = 'LL(1)',
    ['ll1'] = 'Predict sets',
    ['transform remove-left-recursion'] = 'Checked',
    ['convert bnf'] = ' -> ',
  }) do
    vim.cmd('Grammar ' .. command)
    assert(vim.wait(30000, function()
      return t.text():find(text, 1, true) ~= nil and vim.b.grammar_lsp_source ~= nil
    end), command)
    vim.cmd.quit()
  end
  t.equal(vim.fn.getcompletion('Grammar table --m', 'cmdline'), { '--merged' })
end)

t.test('wrong calls are explained', function()
  vim.cmd('Grammar table')
  t.await_message('no server is attached')
  t.open_sums()
  for command, message in pairs({
    ['tabel'] = 'there is no `:Grammar tabel`',
    ['state'] = 'needs a state number',
    ['state x'] = '`x` is not a state number',
    ['state 999'] = '999',
    ['method glr'] = 'takes auto, lr0, slr, lalr, ielr, lr1, not `glr`',
  }) do
    vim.cmd('Grammar ' .. command)
    t.await_message(message)
  end
  t.equal(vim.fn.winnr('$'), 1)
end)

t.test('subcommands and their arguments complete', function()
  t.equal(vim.fn.getcompletion('Grammar ex', 'cmdline'), { 'explain', 'explorer' })
  t.equal(vim.fn.getcompletion('vertical Grammar table l', 'cmdline'), { 'latex' })
end)

t.test(':checkhealth names the server and its grammars', function()
  t.open_sums()
  t.await_status('bison')
  vim.cmd('silent checkhealth grammar-lsp')
  t.contains(t.text(), vim.env.GRAMMAR_LSP)
  t.contains(t.text(), 'sums.y: bison')
  assert(not t.text():find('ERROR'), t.text())
end)
