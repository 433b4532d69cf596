local filetypes = require('grammar-lsp.filetypes')
local server = require('grammar-lsp.server')

---@type vim.lsp.Config
return {
  cmd = { server.find() or 'grammar-lsp', '--stdio' },
  filetypes = filetypes.served,

  -- A grammar stands alone, so there is no root and one server takes every buffer.
  root_dir = function(bufnr, on_dir)
    if filetypes.is_grammar(bufnr) then
      on_dir(nil)
    end
  end,

  capabilities = { experimental = { grammarStatus = true } },

  -- Neovim sends `settings` only after initialization; this spares an analysis with the defaults.
  before_init = function(params, config)
    params.initializationOptions = params.initializationOptions or (config.settings or {}).grammarLsp
  end,

  handlers = {
    ['grammar/status'] = function(_, status, context)
      require('grammar-lsp.status').receive(status, context.client_id)
    end,
  },

  commands = {
    ['grammarLsp.showView'] = function(command, context)
      require('grammar-lsp.view').show(context.bufnr, command.arguments[1])
    end,
    ['grammarLsp.openExplorer'] = function()
      require('grammar-lsp.commands').run('explorer', {})
    end,
  },

  on_exit = server.on_exit,
}
