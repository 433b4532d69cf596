--- Each test starts a new Neovim on a copy of the plugin, set up as a plugin manager would.
local t = require('helpers')

--- A checkout that holds the plugin and, if `built`, the server where Cargo leaves it.
---@param built boolean
---@return string
local function checkout(built)
  local root = vim.fn.tempname()
  vim.fn.mkdir(root .. '/editors', 'p')
  t.equal(vim.system({ 'cp', '-r', t.plugin, root .. '/editors/nvim' }):wait().code, 0)
  if built then
    vim.fn.mkdir(root .. '/target/release', 'p')
    assert(vim.uv.fs_symlink(vim.env.GRAMMAR_LSP, root .. '/target/release/grammar-lsp'))
  end
  return root
end

--- Starts Neovim on `sums.y` with an init.lua and an empty PATH, and waits for each expectation.
---@param init string
---@param expectations [string, string][] pairs of a Lua expression and a part of its value
local function check(init, expectations)
  local file = vim.fn.tempname() .. '.lua'
  vim.fn.writefile(vim.split(init, '\n'), file)
  local command = { vim.v.progpath, '--embed', '--headless', '-n', '-i', 'NONE', '-u', file, t.grammars .. '/sums.y' }
  local child = vim.fn.jobstart(command, { rpc = true, env = { PATH = vim.fn.tempname() } })
  local ok, problem = pcall(function()
    for _, expectation in ipairs(expectations) do
      t.eventually(function()
        t.contains(vim.rpcrequest(child, 'nvim_exec_lua', 'return ' .. expectation[1], {}), expectation[2])
      end)
    end
  end)
  vim.fn.jobstop(child)
  assert(ok, problem)
end

local STATUS = "require('grammar-lsp').status()"
local WORKS = {
  { STATUS, '1 conflict' },
  { "vim.fn.execute('help :Grammar-trace') .. vim.fn.getline('.')", ':Grammar trace {tokens}' },
}

t.test("installs by 'runtimepath', as with vim-plug's rtp", function()
  check(('vim.opt.rtp:append(%q)'):format(checkout(true) .. '/editors/nvim'), WORKS)
end)

t.test("installs after startup, as with lazy.nvim's config", function()
  local init = "vim.schedule(function() vim.opt.rtp:append(%q); require('grammar-lsp').setup() end)"
  check(init:format(checkout(true) .. '/editors/nvim'), WORKS)
end)

t.test('installs as a link among the packages', function()
  local site = vim.fn.tempname()
  vim.fn.mkdir(site .. '/pack/grammar/start', 'p')
  assert(vim.uv.fs_symlink(checkout(true) .. '/editors/nvim', site .. '/pack/grammar/start/grammar-lsp'))
  check(('vim.opt.packpath:append(%q)'):format(site), WORKS)
end)

t.test('settings in init.lua reach the server', function()
  local init = [[
    vim.opt.rtp:append(%q)
    vim.lsp.config('grammar_lsp', { settings = { grammarLsp = { method = 'slr' } } })
  ]]
  check(init:format(checkout(true) .. '/editors/nvim'), { { STATUS, 'SLR(1)' } })
end)

t.test('a missing server gets advice', function()
  check(('vim.opt.rtp:append(%q)'):format(checkout(false) .. '/editors/nvim'), {
    { "vim.fn.execute('messages')", 'cannot run `grammar-lsp`. Run `cargo install' },
    { "vim.fn.execute('checkhealth grammar-lsp') .. vim.fn.join(vim.fn.getline(1, '$'))", 'ERROR cannot run' },
  })
end)

t.test('the help tags are up to date and cover each subcommand', function()
  local doc = checkout(false) .. '/editors/nvim/doc'
  vim.cmd.helptags(doc)
  local tags = vim.fn.readfile(doc .. '/tags')
  t.equal(vim.fn.readfile(t.plugin .. '/doc/tags'), tags)
  for _, name in ipairs(vim.fn.getcompletion('Grammar ', 'cmdline')) do
    t.contains(table.concat(tags, '\n'), ':Grammar-' .. name .. '\t')
  end
end)
