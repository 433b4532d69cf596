--- What the server last said about each buffer.
local M = {}

---@class grammar_lsp.Status
---@field uri string
---@field version integer
---@field dialect string
---@field method string
---@field lexer? string
---@field states? integer
---@field shiftReduce? integer
---@field reduceReduce? integer

local METHOD_NAMES = { lr0 = 'LR(0)', slr = 'SLR(1)', lalr = 'LALR(1)', ielr = 'IELR(1)', lr1 = 'LR(1)' }

---@param status grammar_lsp.Status
---@param client_id integer
function M.receive(status, client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  local bufnr = vim.uri_to_bufnr(status.uri)
  if not client or not client.attached_buffers[bufnr] then
    return
  end
  vim.b[bufnr].grammar_lsp_status = status
  -- Without `enable`, Neovim never asks for lenses by itself, and `vim.lsp.codelens.refresh` drops a
  -- call made while an earlier one is under way.
  if not vim.lsp.codelens.enable and client:supports_method('textDocument/codeLens') then
    client:request('textDocument/codeLens', { textDocument = { uri = status.uri } }, nil, bufnr)
  end
  vim.api.nvim_exec_autocmds('User', { pattern = 'GrammarLspStatus', data = { buf = bufnr }, modeline = false })
  vim.cmd.redrawstatus({ bang = true })
end

---@param number integer
---@param noun string
---@return string
local function count(number, noun)
  return ('%s %s%s'):format(number == 0 and 'no' or number, noun, number == 1 and '' or 's')
end

---@param bufnr integer
---@return string
function M.describe(bufnr)
  local status = vim.b[bufnr].grammar_lsp_status --[[@as grammar_lsp.Status?]]
  if not status then
    return ''
  elseif status.dialect == 'flex' then
    return 'flex · no grammar'
  elseif not status.states then
    return status.dialect .. ' · no tables'
  end
  return table.concat({
    status.lexer and ('%s with %s'):format(status.dialect, status.lexer) or status.dialect,
    METHOD_NAMES[status.method] or status.method,
    count(status.states, 'state'),
    count((status.shiftReduce or 0) + (status.reduceReduce or 0), 'conflict'),
  }, ' · ')
end

return M
