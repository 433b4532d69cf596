--- The scratch buffer that shows a state, a table, an explanation or a trace.
local server = require('grammar-lsp.server')

local M = {}

---@class grammar_lsp.ViewParams
---@field view string
---@field format? string
---@field method? string
---@field state? integer
---@field token? string
---@field symbol? string
---@field input? string
---@field recover? boolean
---@field parses? integer
---@field fragment? boolean
---@field merged? boolean
---@field epsilon? boolean
---@field topDown? boolean
---@field leftmost? boolean
---@field lectureStack? boolean
---@field transformation? string
---@field to? string
---@field position? lsp.Position

---@class grammar_lsp.View
---@field text string
---@field links { line: integer, range: lsp.Range, uri: string }[]

local FILETYPES = { markdown = 'markdown', json = 'json', csv = 'csv', latex = 'tex', dot = 'dot' }
local NOTATIONS = { bison = 'yacc', bnf = 'bnf' }

--- The grammar that the current buffer is or, in a view, is about.
---@return integer bufnr
function M.grammar_buffer()
  local source = vim.b.grammar_lsp_source
  return source and vim.api.nvim_buf_is_valid(source) and source or vim.api.nvim_get_current_buf()
end

--- Enters the tab page's view window, opening one if there is none.
---@param modifiers? table as `:vertical` and the like give them
local function enter_window(modifiers)
  for _, window in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    if vim.b[vim.api.nvim_win_get_buf(window)].grammar_lsp_source then
      vim.api.nvim_set_current_win(window)
      return
    end
  end
  vim.cmd.split({ mods = modifiers })
end

---@param source integer
---@param view grammar_lsp.View
---@param encoding string
local function jump_to_rule(source, view, encoding)
  local line = vim.fn.line('.') - 1
  local link = vim.iter(view.links):find(function(candidate)
    return candidate.line == line
  end)
  if not link then
    server.notify('this line shows no rule', vim.log.levels.INFO)
  elseif not vim.api.nvim_buf_is_valid(source) then
    server.notify('the grammar has been closed')
  else
    local location = { uri = link.uri, range = link.range }
    vim.lsp.util.show_document(location, encoding, { reuse_win = true, focus = true })
  end
end

---@param source integer
---@param params grammar_lsp.ViewParams
---@param text string
---@return integer bufnr
local function open_buffer(source, params, text)
  local bufnr = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(bufnr, 0, -1, false, vim.split(text:gsub('\n$', ''), '\n'))
  vim.b[bufnr].grammar_lsp_source = source
  vim.bo[bufnr].bufhidden = 'wipe'
  vim.bo[bufnr].modifiable = false
  vim.api.nvim_win_set_buf(0, bufnr)
  local file = vim.fs.basename(vim.api.nvim_buf_get_name(source))
  local title = params.view == 'state' and 'state ' .. params.state or params.view
  vim.api.nvim_buf_set_name(bufnr, ('grammar://%d/%s/%s'):format(bufnr, file, title))
  vim.wo[0][0].wrap = false
  vim.bo[bufnr].filetype = FILETYPES[params.format] or NOTATIONS[params.to] or 'grammarview'
  return bufnr
end

---@param source integer the grammar's buffer
---@param params grammar_lsp.ViewParams
---@param modifiers? table
function M.show(source, params, modifiers)
  server.request(source, 'grammar/view', params, function(view, client)
    enter_window(modifiers)
    local bufnr = open_buffer(source, params, view.text)
    vim.keymap.set('n', '<CR>', function()
      jump_to_rule(source, view, client.offset_encoding)
    end, { buffer = bufnr, desc = 'Go to the rule on this line' })
    vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = bufnr, nowait = true, desc = 'Close the view' })
  end)
end

return M
