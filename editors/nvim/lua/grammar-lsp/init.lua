local M = {}

local is_set_up = false

--- Registers the filetypes and `:Grammar`, and enables the server. Only a plugin manager that adds
--- this folder to 'runtimepath' too late for `plugin/` to be read needs to call it.
function M.setup()
  if is_set_up then
    return
  end
  is_set_up = true
  if vim.fn.has('nvim-0.11') == 0 then
    vim.notify('grammar-lsp needs Neovim 0.11 or later', vim.log.levels.ERROR)
    return
  end
  local filetypes = require('grammar-lsp.filetypes')
  filetypes.register()
  local group = vim.api.nvim_create_augroup('grammar-lsp', {})
  vim.api.nvim_create_autocmd('LspAttach', {
    group = group,
    callback = function(event)
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      -- Newer Neovim keeps the lenses up to date once it is told to.
      if vim.lsp.codelens.enable and client and client.name == 'grammar_lsp' then
        vim.lsp.codelens.enable(true, { bufnr = event.buf })
      end
    end,
  })
  vim.api.nvim_create_autocmd('FileType', {
    group = group,
    pattern = filetypes.served,
    callback = function(event)
      if filetypes.is_grammar(event.buf) then
        vim.schedule(require('grammar-lsp.server').warn_if_missing)
      end
    end,
  })
  vim.api.nvim_create_autocmd('BufWritePost', {
    group = group,
    pattern = '*.py',
    desc = 'Serve a Python file that has gained its first rule',
    callback = function(event)
      local is_served = #vim.lsp.get_clients({ bufnr = event.buf, name = 'grammar_lsp' }) > 0
      if not is_served and vim.bo[event.buf].filetype == 'python' and filetypes.is_grammar(event.buf) then
        vim.api.nvim_exec_autocmds('FileType', { buffer = event.buf, modeline = false })
      end
    end,
  })
  vim.api.nvim_create_user_command('Grammar', function(call)
    require('grammar-lsp.commands').run(call.args, call.smods)
  end, {
    nargs = '+',
    desc = 'Look into the grammar and its parser',
    complete = function(_, line, column)
      return require('grammar-lsp.commands').complete(line:sub(1, column))
    end,
  })
  vim.lsp.enable('grammar_lsp')
end

--- Dialect, method, states and conflicts for a status line; empty for other buffers.
---@param bufnr? integer the current buffer if omitted
---@return string
function M.status(bufnr)
  return require('grammar-lsp.status').describe(bufnr or 0)
end

return M
