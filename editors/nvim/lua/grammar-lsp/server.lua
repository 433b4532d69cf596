--- Finding the server, talking to it and saying what to do when it is missing or gone.
local M = {}

local NAME = 'grammar_lsp'

M.INSTALL_ADVICE = 'Run `cargo install --locked --path server` in a checkout of grammar-lsp, '
  .. "or give its path: vim.lsp.config('grammar_lsp', { cmd = { '/path/to/grammar-lsp' } })"

---@param message string
---@param level? integer an error if omitted
function M.notify(message, level)
  vim.notify('grammar-lsp: ' .. message, level or vim.log.levels.ERROR)
end

--- The binary that a plugin manager built in this checkout, or else the one on PATH.
---@return string?
function M.find()
  local this_file = debug.getinfo(1, 'S').source:sub(2)
  local checkout = vim.fn.fnamemodify(vim.uv.fs_realpath(this_file) or this_file, ':h:h:h:h:h')
  return vim.iter({ checkout .. '/target/release/grammar-lsp', 'grammar-lsp' }):find(function(path)
    return vim.fn.executable(path) == 1
  end)
end

--- The configured program, unless the user starts the server with a function.
---@return string?
function M.program()
  local cmd = vim.lsp.config[NAME].cmd
  return type(cmd) == 'table' and cmd[1] or nil
end

--- Neovim itself reports a missing program only in its log.
function M.warn_if_missing()
  local program = M.program()
  if program and vim.fn.executable(program) == 0 then
    vim.notify_once(('grammar-lsp: cannot run `%s`. %s'):format(program, M.INSTALL_ADVICE), vim.log.levels.WARN)
  end
end

---@param code integer
---@param signal integer
function M.on_exit(code, signal)
  local SIGTERM = 15 -- How Neovim stops a server.
  if code ~= 0 or (signal ~= 0 and signal ~= SIGTERM) then
    vim.schedule(function()
      local cause = signal ~= 0 and 'signal ' .. signal or 'exit code ' .. code
      local advice = '`:Grammar restart` starts it again; its log is ' .. vim.lsp.log.get_filename()
      M.notify(('the server stopped (%s). %s'):format(cause, advice))
    end)
  end
end

---@return vim.lsp.Client[]
function M.clients()
  return vim.lsp.get_clients({ name = NAME })
end

--- The buffer's client; tells the user if there is none.
---@param bufnr integer
---@return vim.lsp.Client?
function M.client(bufnr)
  local client = vim.lsp.get_clients({ name = NAME, bufnr = bufnr })[1]
  if not client then
    M.notify('no server is attached to this buffer; see `:checkhealth grammar-lsp`')
  end
  return client
end

--- Sends a request about a buffer, and shows the server's message if it is refused.
---@param bufnr integer
---@param method string
---@param params table without `textDocument`
---@param on_result fun(result: any, client: vim.lsp.Client)
function M.request(bufnr, method, params, on_result)
  local client = M.client(bufnr)
  if not client then
    return
  end
  params = vim.tbl_extend('force', params, { textDocument = vim.lsp.util.make_text_document_params(bufnr) })
  client:request(method, params, function(err, result)
    if err then
      M.notify(err.message)
    else
      on_result(result, client)
    end
  end, bufnr)
end

--- Changes one setting of the running server.
---@param bufnr integer
---@param name string
---@param value any
function M.configure(bufnr, name, value)
  local client = M.client(bufnr)
  if client then
    client.settings = vim.tbl_deep_extend('force', client.settings, { grammarLsp = { [name] = value } })
    client:notify('workspace/didChangeConfiguration', { settings = client.settings })
  end
end

function M.restart()
  for _, client in ipairs(M.clients()) do
    client:stop(true)
  end
  -- A stopped client is not reused, so this attaches every grammar to a new one.
  vim.lsp.enable(NAME)
end

return M
