--- Which buffers hold grammars. `.mly` keeps the filetype that the OCaml tools expect, and `.ly`
--- stays LilyPond's unless its text is a literate Happy grammar. Python is served only where it
--- holds rules of PLY or SLY.
local M = {}

M.served = {
  'yacc',
  'bison',
  'bnf',
  'cup',
  'happy',
  'jison',
  'lalrpop',
  'lemon',
  'lex',
  'menhir',
  'ocaml',
  'python',
  'racc',
  'yecc',
}

--- A `p_` function whose docstring starts as a rule does, or a parser class with SLY's decorator.
---@param bufnr integer
---@return boolean
local function has_python_rules(bufnr)
  local code = '\n' .. table.concat(vim.api.nvim_buf_get_lines(bufnr, 0, -1, false), '\n'):gsub('#[^\n]*', '')
  local is_ply = code:find('\n[ \t]*def p_[%w_]+%s*%b()[^:\n]*:%s*[ru]?[\'"]+[%s\\]*[%w_-]+%s*:')
  local is_sly = code:find('\n[ \t]*@_%(') and code:find('\n[ \t]*class [%w_]+%([^\n]*[Pp]arse')
  return (is_ply or is_sly) ~= nil
end

---@param bufnr integer
---@return boolean
function M.is_grammar(bufnr)
  if vim.bo[bufnr].filetype == 'python' then
    return has_python_rules(bufnr)
  end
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

--- LLVM and LifeLines use `.ll` too.
---@param bufnr? integer
---@return string? filetype nil leaves the choice to Neovim
local function cpp_lexer(_, bufnr)
  for _, line in ipairs(bufnr and vim.api.nvim_buf_get_lines(bufnr, 0, -1, false) or {}) do
    if line:find('^%%%%%s*$') then
      return 'lex'
    end
  end
end

function M.register()
  vim.filetype.add({
    extension = {
      bnf = 'bnf',
      cup = 'cup',
      ebnf = 'bnf',
      gbnf = 'bnf',
      jison = 'jison',
      lalrpop = 'lalrpop',
      lemon = 'lemon',
      lpp = 'lex',
      racc = 'racc',
      ry = 'racc',
      yacc = 'yacc',
      ypp = 'yacc',
      yrl = 'yecc',
    },
    pattern = { ['.*%.ll'] = cpp_lexer, ['.*%.ly'] = literate_happy },
  })
end

return M
