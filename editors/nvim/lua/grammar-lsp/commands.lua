--- The subcommands of `:Grammar`.
local server = require('grammar-lsp.server')
local view = require('grammar-lsp.view')

local M = {}

---@class grammar_lsp.Call
---@field bufnr integer the grammar
---@field argument string the rest of the command line
---@field options table<string, boolean> the parameters that its flags set
---@field modifiers table

---@class grammar_lsp.Subcommand
---@field run fun(call: grammar_lsp.Call)
---@field choices? string[] the only arguments allowed
---@field needs? string what the argument is, if it cannot be left out

local FORMATS = { 'text', 'markdown', 'json', 'csv', 'latex', 'dot' }
local TRANSFORMATIONS = {
  'expand-ebnf',
  'layer-operators',
  'left-factor',
  'remove-empty-rules',
  'remove-left-recursion',
  'remove-unit-rules',
  'remove-useless-rules',
}
--- As on the command line, each with its parameter.
local FLAGS = {
  ['--epsilon'] = 'epsilon',
  ['--fragment'] = 'fragment',
  ['--lecture-stack'] = 'lectureStack',
  ['--leftmost'] = 'leftmost',
  ['--merged'] = 'merged',
  ['--top-down'] = 'topDown',
}
local METHODS = { 'auto', 'lr0', 'slr', 'lalr', 'ielr', 'lr1' }
local MOST_PARSES = 10

---@param call grammar_lsp.Call
---@param params grammar_lsp.ViewParams
local function show(call, params)
  view.show(call.bufnr, vim.tbl_extend('error', params, call.options), call.modifiers)
end

--- A view whose one argument is the parameter `key`.
---@param name string
---@param key string
---@param choices string[]
---@return grammar_lsp.Subcommand
local function rewriting(name, key, choices)
  return {
    choices = choices,
    needs = 'one of ' .. table.concat(choices, ', '),
    run = function(call)
      show(call, { view = name, [key] = call.argument })
    end,
  }
end

---@param name string
---@return grammar_lsp.Subcommand
local function whole_grammar_view(name)
  return {
    choices = FORMATS,
    run = function(call)
      show(call, { view = name, format = call.argument ~= '' and call.argument or nil })
    end,
  }
end

---@param call grammar_lsp.Call
local function state(call)
  if not call.argument:find('^%d+$') then
    return server.notify(('`%s` is not a state number'):format(call.argument))
  end
  show(call, { view = 'state', state = tonumber(call.argument) })
end

---@param options { recover?: boolean, parses?: integer }
---@return grammar_lsp.Subcommand
local function trace(options)
  return {
    run = function(call)
      show(call, vim.tbl_extend('error', { view = 'trace', input = call.argument }, options))
    end,
  }
end

---@param call grammar_lsp.Call
local function why(call)
  local token, place = call.argument:match('^(%S+)%s*(.*)$')
  local number = place:find('^%d+$') and tonumber(place) or nil
  local symbol = not number and place ~= '' and place or nil
  view.show(call.bufnr, { view = 'why', token = token, state = number, symbol = symbol }, call.modifiers)
end

---@param call grammar_lsp.Call
---@param client vim.lsp.Client
---@return lsp.Position? cursor unless it is in a view
local function cursor(call, client)
  local is_in_grammar = call.bufnr == vim.api.nvim_get_current_buf()
  return is_in_grammar and vim.lsp.util.make_position_params(0, client.offset_encoding).position or nil
end

---@param call grammar_lsp.Call
local function explain(call)
  local client = server.client(call.bufnr)
  if client then
    local position = call.argument ~= 'all' and cursor(call, client) or nil
    view.show(call.bufnr, { view = 'explain', position = position }, call.modifiers)
  end
end

---@param call grammar_lsp.Call
local function conflicts(call)
  if not server.client(call.bufnr) then
    return
  end
  local found = vim.tbl_filter(function(diagnostic)
    return diagnostic.code == 'shift-reduce' or diagnostic.code == 'reduce-reduce'
  end, vim.diagnostic.get(call.bufnr))
  vim.fn.setqflist({}, ' ', { title = 'Grammar conflicts', items = vim.diagnostic.toqflist(found) })
  vim.cmd.cwindow({ mods = { split = 'botright' } })
  if #found == 0 then
    server.notify('no conflicts', vim.log.levels.INFO)
  end
end

---@param call grammar_lsp.Call
local function explorer(call)
  local client = server.client(call.bufnr)
  if not client then
    return
  end
  server.request(call.bufnr, 'grammar/report', { position = cursor(call, client) }, function(report)
    local path = vim.fn.tempname() .. '.html'
    vim.fn.writefile(vim.split(report.html, '\n'), path, 'b')
    local _, problem = vim.ui.open(path)
    if problem then
      server.notify(('could not start a browser (%s); the page is %s'):format(problem, path), vim.log.levels.WARN)
    end
  end)
end

---@param call grammar_lsp.Call
local function fix(call)
  if server.client(call.bufnr) then
    vim.api.nvim_buf_call(call.bufnr, function()
      vim.lsp.buf.code_action({ context = { only = { 'source.fixAll' }, diagnostics = {} }, apply = true })
    end)
  end
end

---@param call grammar_lsp.Call
local function method(call)
  server.configure(call.bufnr, 'method', call.argument)
end

---@type table<string, grammar_lsp.Subcommand>
local SUBCOMMANDS = {
  conflicts = { run = conflicts, choices = {} },
  convert = rewriting('convert', 'to', { 'bison', 'bnf' }),
  explain = { run = explain, choices = { 'all' } },
  explorer = { run = explorer, choices = {} },
  fix = { run = fix, choices = {} },
  lens = { run = vim.lsp.codelens.run, choices = {} },
  method = { run = method, choices = METHODS, needs = 'one of ' .. table.concat(METHODS, ', ') },
  parses = trace({ parses = MOST_PARSES }),
  recover = trace({ recover = true }),
  restart = { run = server.restart, choices = {} },
  state = { run = state, needs = 'a state number' },
  trace = trace({}),
  transform = rewriting('transform', 'transformation', TRANSFORMATIONS),
  why = { run = why, needs = 'a token, and then a nonterminal or a state' },
}
local VIEWS = { 'classify', 'closure', 'diff', 'graph', 'll1', 'lookaheads', 'merges', 'sets', 'states', 'table' }
for _, name in ipairs(VIEWS) do
  SUBCOMMANDS[name] = whole_grammar_view(name)
end

local NAMES = vim.tbl_keys(SUBCOMMANDS)
table.sort(NAMES)

---@param name string
---@param argument string
---@return string? problem
local function check(name, argument)
  local subcommand = SUBCOMMANDS[name]
  if not subcommand then
    return ('there is no `:Grammar %s`; try %s'):format(name, table.concat(NAMES, ', '))
  elseif argument == '' then
    return subcommand.needs and ('`:Grammar %s` needs %s'):format(name, subcommand.needs)
  elseif subcommand.choices and not vim.list_contains(subcommand.choices, argument) then
    local allowed = #subcommand.choices == 0 and 'no argument' or table.concat(subcommand.choices, ', ')
    return ('`:Grammar %s` takes %s, not `%s`'):format(name, allowed, argument)
  end
end

---@param line string what follows `:Grammar`
---@param modifiers table
function M.run(line, modifiers)
  local name, argument = vim.trim(line):match('^(%S*)%s*(.*)$')
  local options = {}
  while FLAGS[argument:match('^%S*')] do
    options[FLAGS[argument:match('^%S*')]] = true
    argument = argument:match('^%S*%s*(.*)$')
  end
  local problem = check(name, argument)
  if problem then
    return server.notify(problem)
  end
  local bufnr = view.grammar_buffer()
  SUBCOMMANDS[name].run({ bufnr = bufnr, argument = argument, options = options, modifiers = modifiers })
end

---@param line string the command line up to the cursor
---@return string[]
function M.complete(line)
  local words = vim.split(line:match('G%a*%s+(.*)$') or '', '%s+')
  local subcommand = #words == 2 and SUBCOMMANDS[words[1]] or {}
  local candidates = #words == 1 and NAMES or subcommand.choices or {}
  if #words > 1 and vim.startswith(words[#words], '--') then
    candidates = vim.fn.sort(vim.tbl_keys(FLAGS))
  end
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, words[#words])
  end, candidates)
end

return M
