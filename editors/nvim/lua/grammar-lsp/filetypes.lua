--- Which buffers hold grammars. `.mly` keeps the filetype that the OCaml tools expect, and `.ly`
--- stays LilyPond's unless its text is a literate Happy grammar.
local M = {}

M.served = { 'yacc', 'bison', 'bnf', 'happy', 'jison', 'lemon', 'menhir', 'ocaml', 'racc' }

---@param bufnr integer
---@return boolean
function M.is_grammar(bufnr)
  return vim.bo[bufnr].filetype ~= 'ocaml' or vim.endswith(vim.api.nvim_buf_get_name(bufnr), '.mly')
end

---@param bufnr? integer
---@return string? filetype nil leaves the choice to Neovim
local function literate_happy(_, bufnr)
  for _, line in ipairs(bufnr and vim.api.nvim_buf_get_lines(bufnr, 0, -1, false) or {}) do
    if line:find('^>%s*%%%%%s*$') or line:find('^>%s*%%tokentype') then
      return 'happy'
    end
  end
end

function M.register()
  vim.filetype.add({
    extension = {
      bnf = 'bnf',
      jison = 'jison',
      lemon = 'lemon',
      racc = 'racc',
      yacc = 'yacc',
      ypp = 'yacc',
    },
    pattern = { ['.*%.ly'] = literate_happy },
  })
end

return M
