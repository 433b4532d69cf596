--- `:checkhealth grammar-lsp`
local server = require('grammar-lsp.server')

local M = {}

local function check_program()
  local program = server.program()
  if not program then
    return vim.health.info('`cmd` is a function, so the program is not checked')
  elseif vim.fn.executable(program) == 0 then
    return vim.health.error(('cannot run `%s`'):format(program), server.INSTALL_ADVICE)
  end
  local result = vim.system({ program, '--version' }, { text = true }):wait(10000)
  local version = result.code == 0 and result.stdout:match('^grammar%-lsp %S+')
  if version then
    vim.health.ok(('%s at %s'):format(version, vim.fn.exepath(program)))
  else
    vim.health.error(('`%s --version` does not answer as grammar-lsp does'):format(program), server.INSTALL_ADVICE)
  end
end

local function check_buffers()
  local clients = server.clients()
  if #clients == 0 then
    vim.health.info('not running; it starts when a grammar is opened')
  end
  for _, client in ipairs(clients) do
    for bufnr in pairs(client.attached_buffers) do
      vim.health.ok(('%s: %s'):format(vim.fn.bufname(bufnr), require('grammar-lsp').status(bufnr)))
    end
  end
end

function M.check()
  vim.health.start('grammar-lsp')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('Neovim 0.11 or later is needed')
  end
  check_program()
  check_buffers()
  vim.health.info('log: ' .. vim.lsp.get_log_path())
end

return M
